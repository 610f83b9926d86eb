/** What the control process and its service process say to each other. */
import type { CommandOutcome, Health, Listen, Log, RunningTimer } from '../../runtime/ports.ts';

export interface Addresses {
  readonly opcua: Listen | 'off';
  readonly http: Listen | 'off';
}

/** Every signal, as one scan left it. */
export interface Frame {
  readonly wallMs: number;
  readonly values: Uint8Array;
}

export interface Update {
  readonly kind: 'update';
  /** Oldest first, and never empty. */
  readonly frames: readonly Frame[];
  readonly timers: readonly RunningTimer[];
  readonly health: Health;
}

export interface Start extends Addresses {
  readonly kind: 'start';
  /** The program as JSON. It is encoded once, so that a restart takes no more of the scan's time than it must. */
  readonly program: Uint8Array;
  readonly stateDir: string;
  readonly first: Update;
}

export type ToChild =
  | Start
  | Update
  | { readonly kind: 'answer'; readonly id: number; readonly outcome: CommandOutcome }
  | { readonly kind: 'stop' };

export interface CommandMessage {
  readonly kind: 'command';
  readonly id: number;
  readonly command: string;
  readonly by: string;
  /** On `sharedClockMs`. */
  readonly expiresMs: number;
}

export type ToParent =
  | CommandMessage
  /** `ready` asks for the first update, and `received` for each later one. */
  | { readonly kind: 'ready' | 'received' }
  | { readonly kind: 'turned_away'; readonly outcome: CommandOutcome }
  | { readonly kind: 'failed'; readonly message: string }
  | { readonly kind: 'log'; readonly level: keyof Log; readonly message: string };

/** The machine's monotonic clock, which reads the same in both processes. */
export function sharedClockMs(): number {
  return Number(process.hrtime.bigint() / 1000n) / 1000;
}
