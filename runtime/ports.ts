/** What the scan offers to the rest of the product, and what it needs from it. */
import type { Observable } from 'rxjs';
import type { Program, SignalId } from '../dsl/program.ts';

export interface Log {
  info(message: string): void;
  warn(message: string): void;
  error(message: string): void;
}

export interface CommandOutcome {
  readonly command: string;
  /** A user's name, or `button <point>` for a wired press. */
  readonly by: string;
  /** `expired` means that it could not be put to the logic in time, and was dropped. */
  readonly result: 'accepted' | 'refused' | 'expired';
  /** Why it was not accepted; empty if it was. */
  readonly reason: string;
}

export interface CommandRequest {
  readonly command: string;
  readonly by: string;
  /** On the scan's clock. A scan after this drops the command. */
  readonly expiresMs: number;
  readonly answer?: (outcome: CommandOutcome) => void;
}

/** A scan that has settled. */
export interface ScanResult {
  /** The monotonic time that the scan ran with. */
  readonly nowMs: number;
  /** The signals that differ from the last scan. */
  readonly changed: readonly SignalId[];
  /** Every signal, as 0 or 1. The next scan writes over it, so copy what must be kept. */
  readonly values: Readonly<Uint8Array>;
  readonly commands: readonly CommandOutcome[];
}

export interface DeviceHealth {
  readonly name: string;
  readonly url: string;
  /** Its inputs are fresh. */
  readonly ok: boolean;
  /** The last thing that went wrong, in plain words; empty if nothing has. */
  readonly problem: string;
  readonly requests: number;
  readonly errors: number;
  readonly reconnects: number;
  readonly roundTripMs: number;
}

export interface Health {
  readonly periodMs: number;
  readonly scans: number;
  /** Scans that began more than the program's `longestScanMs` after the one before. */
  readonly overruns: number;
  readonly longestGapMs: number;
  readonly devices: readonly DeviceHealth[];
}

/** A timer that is counting, and for how long it has been. */
export interface RunningTimer {
  readonly signal: SignalId;
  readonly elapsedMs: number;
}

/** A running controller, as its subscribers in the control process see it. None of them may delay a scan. */
export interface ControlView {
  readonly program: Program;
  /** The first scan, and each later one in which a rule ran or a command was answered. */
  readonly scans$: Observable<ScanResult>;
  /** Every signal as the last scan left it. */
  readonly values: Readonly<Uint8Array>;
  /** The scan's monotonic clock. */
  nowMs(): number;
  runningTimers(): RunningTimer[];
  health(): Health;
  submit(request: CommandRequest): void;
}

export interface LiveState {
  /** False when the control process has gone quiet: the rest is then only the last that was known. */
  readonly alive: boolean;
  /** The wall-clock time of the scan. */
  readonly wallMs: number;
  readonly values: Readonly<Uint8Array>;
  readonly timers: readonly RunningTimer[];
  readonly health: Health;
}

/** A running controller, as the servers in its child process see it. */
export interface LiveCrossing {
  readonly program: Program;
  /** Gives the latest state at once, then every change, and at least four states a second. */
  readonly state$: Observable<LiveState>;
  command(name: string, by: string): Promise<CommandOutcome>;
}

export interface Listen {
  readonly host: string;
  readonly port: number;
}
