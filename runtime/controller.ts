import { type Observable, Subject } from 'rxjs';
import type { Program, SignalId } from '../dsl/program.ts';
import type { Clock } from './clock.ts';
import type { FieldIo } from './field-io.ts';
import type { RetainedValues } from './graph.ts';
import type { CommandRequest, ControlView, Health, RunningTimer, ScanResult } from './ports.ts';
import { Scanner } from './scanner.ts';
import { isInWindow, localMinutes } from './time-of-day.ts';

/** How long the first scan waits for every device, so that an ordinary start raises no alarm for lost I/O. */
const FIRST_INPUTS_WAIT_MS = 250;
export const LONGEST_STOP_MS = 40_000;

export interface ControllerOptions {
  readonly io: FieldIo;
  readonly clock: Clock;
  readonly periodMs: number;
  readonly retained?: RetainedValues;
}

/** Why an orderly stop came to its end. */
export type StopReason = 'complete' | 'io_lost' | 'tripped' | 'too_long';

/**
 * The real-time loop. Each period it asks for the inputs; it scans as each device's arrive, or at a short deadline if
 * none do, and offers the outputs at once.
 */
export class Controller implements ControlView {
  readonly program: Program;
  readonly #io: FieldIo;
  readonly #clock: Clock;
  readonly #periodMs: number;
  readonly #scanner: Scanner;
  readonly #inputsByDevice: readonly (readonly SignalId[])[];
  readonly #minutesAt: ((wallMs: number) => number) | undefined;
  readonly #results = new Subject<ScanResult>();
  /** Results and answers wait here until the outputs are on their way, so that no subscriber adds to the reaction. */
  readonly #untold: (() => void)[] = [];
  #cancelTicks: (() => void) | undefined;
  #cancelDeadline: (() => void) | undefined;
  #scanOwed = false;
  #startedMs = 0;
  #lastScanMs = 0;
  #scans = 0;
  #overruns = 0;
  #longestGapMs = 0;
  #stop: { readonly byMs: number; readonly end: (reason: StopReason) => void } | undefined;

  constructor(program: Program, { io, clock, periodMs, retained }: ControllerOptions) {
    this.program = program;
    this.#io = io;
    this.#clock = clock;
    this.#periodMs = periodMs;
    this.#scanner = new Scanner(program, retained);
    this.#scanner.scans$.subscribe((result) => this.#untold.push(() => this.#results.next(result)));
    this.#inputsByDevice = program.devices.map(({ name }) =>
      program.points
        .filter((point) => point.device === name && point.direction === 'input')
        .map(({ signal }) => signal),
    );
    // Time zones cost megabytes, which a crossing with no window need not pay.
    this.#minutesAt = program.windows.length > 0 ? localMinutes(program.timeZone) : undefined;
  }

  get scans$(): Observable<ScanResult> {
    return this.#results;
  }

  get values(): Readonly<Uint8Array> {
    return this.#scanner.values;
  }

  nowMs(): number {
    return Math.floor(this.#clock.nowMs());
  }

  runningTimers(): RunningTimer[] {
    return this.#scanner.runningTimers(this.nowMs());
  }

  health(): Health {
    return {
      periodMs: this.#periodMs,
      scans: this.#scans,
      overruns: this.#overruns,
      longestGapMs: this.#longestGapMs,
      devices: this.#io.health(),
    };
  }

  submit(request: CommandRequest): void {
    this.#scanner.submit({
      ...request,
      answer: (outcome) => {
        this.#untold.push(() => request.answer?.(outcome));
        this.#clock.soon(this.#tell);
      },
    });
  }

  /** Sets or clears a fault of the controller's own, from the next scan. */
  setFault(fault: 'recorderFault' | 'retainedFault', present: boolean): void {
    this.#scanner.setInput(this.program.system[fault], present);
  }

  start(): void {
    this.#startedMs = this.nowMs();
    this.#io.listen(this.#scan);
    this.#cancelTicks = this.#clock.every(this.#periodMs, this.#tick);
    this.#tick();
  }

  /** Asks the logic for an orderly stop, and scans until it is over. The caller then closes the I/O. */
  stop(): Promise<StopReason> {
    this.#scanner.setInput(this.program.system.stopping, true);
    return new Promise((end) => (this.#stop = { byMs: this.nowMs() + LONGEST_STOP_MS, end }));
  }

  /** Ends the scans now, and with them the writes. */
  halt(): void {
    this.#cancelTicks?.();
    this.#cancelTicks = undefined;
    this.#cancelDeadline?.();
  }

  readonly #tick = (): void => {
    if (this.#scanOwed) this.#scan();
    if (this.#cancelTicks === undefined) return;
    this.#scanOwed = true;
    // At short periods the next tick is deadline enough, and saves waking the process twice.
    const deadlineMs = this.program.longestScanMs / 10;
    if (deadlineMs < this.#periodMs) this.#cancelDeadline = this.#clock.after(deadlineMs, this.#scan);
    this.#io.poll();
  };

  readonly #scan = (): void => {
    if (this.#cancelTicks === undefined) return;
    this.#tell();
    const nowMs = this.nowMs();
    if (this.#scans === 0 && this.#isAwaitingFirstInputs(nowMs)) return;
    this.#scanOwed = false;
    this.#cancelDeadline?.();
    const gapMs = this.#scans === 0 ? 0 : nowMs - this.#lastScanMs;
    this.#lastScanMs = nowMs;
    this.#scans += 1;
    this.#setLateness(gapMs);
    this.#setFieldInputs(gapMs);
    this.#setWindows();
    this.#scanner.scan(nowMs);
    this.#io.write(this.#scanner.values);
    if (this.#untold.length > 0) this.#clock.soon(this.#tell);
    if (this.#stop === undefined) return;
    const reason = this.#stopReason(nowMs >= this.#stop.byMs);
    if (reason === undefined) return;
    this.halt();
    this.#stop.end(reason);
  };

  readonly #tell = (): void => {
    while (this.#untold.length > 0) this.#untold.shift()?.();
  };

  #isAwaitingFirstInputs(nowMs: number): boolean {
    return nowMs - this.#startedMs < FIRST_INPUTS_WAIT_MS && !this.#io.health().every(({ ok }) => ok);
  }

  #setLateness(gapMs: number): void {
    const late = gapMs > this.program.longestScanMs;
    if (late) this.#overruns += 1;
    if (gapMs > this.#longestGapMs) this.#longestGapMs = gapMs;
    this.#scanner.setInput(this.program.system.late, late);
  }

  #setFieldInputs(gapMs: number): void {
    this.program.devices.forEach(({ ok, staleMs }, device) => {
      const sample = this.#io.sample(device);
      // Whatever happened during a gap of our own was missed, however fresh the inputs are now.
      const image = gapMs > staleMs ? undefined : sample;
      this.#scanner.setInput(ok, image !== undefined);
      for (const signal of this.#inputsByDevice[device] ?? []) this.#scanner.setInput(signal, image?.[signal] === 1);
    });
  }

  #setWindows(): void {
    if (this.#minutesAt === undefined) return;
    const minutes = this.#minutesAt(this.#clock.wallMs());
    for (const window of this.program.windows) this.#scanner.setInput(window.signal, isInWindow(window, minutes));
  }

  #stopReason(overdue: boolean): StopReason | undefined {
    const { ioOk, tripped, stopped } = this.program.system;
    if (this.values[tripped] === 1) return 'tripped';
    if (this.values[ioOk] === 0) return 'io_lost';
    if (this.values[stopped] === 1) return 'complete';
    return overdue ? 'too_long' : undefined;
  }
}
