/** What the maintainer's page is sent. */
import type { SignalId } from '../../../dsl/program.ts';
import type { Health, RunningTimer } from '../../../runtime/ports.ts';

export interface RungView {
  readonly number: string;
  /** Its coil, and those of its lettered parts. */
  readonly signals: readonly SignalId[];
  /** Its coil's name and comment and the names of its contacts, in lower case, to search. */
  readonly words: string;
  readonly svg: string;
}

export interface PointView {
  readonly signal: SignalId;
  readonly name: string;
  readonly description: string;
  readonly direction: 'input' | 'output';
  readonly address: string;
  /** True while its device is answering. */
  readonly deviceOk: SignalId;
}

export interface AnnunciationView {
  readonly signal: SignalId;
  readonly name: string;
  readonly label: string;
  readonly requiredBy?: string | undefined;
}

/** `GET /crossing`: all that stays the same while the controller runs. */
export interface Description {
  /** Changes with anything else here, so that a page left open never lights one program with another's values. */
  readonly edition: string;
  readonly title: string;
  readonly order: string;
  readonly fingerprint: string;
  readonly timeZone: string;
  readonly longestScanMs: number;
  readonly tripped: SignalId;
  readonly stopping: SignalId;
  readonly ioOk: SignalId;
  readonly key: string;
  readonly blocks: readonly { readonly title: string; readonly rungs: readonly RungView[] }[];
  readonly points: readonly PointView[];
  readonly alarms: readonly AnnunciationView[];
  readonly indications: readonly AnnunciationView[];
}

/** `GET /events`: several a second. */
export interface State {
  readonly edition: string;
  readonly alive: boolean;
  readonly wallMs: number;
  /** A `0` or a `1` for each signal. */
  readonly values: string;
  readonly timers: readonly RunningTimer[];
  readonly health: Health;
}

export interface ClosureView {
  readonly startedMs: number;
  readonly closedMs: number;
  readonly warningMs?: number | undefined;
  /** How many of the clauses' windows it met, and the citations of those that it missed. */
  readonly met: number;
  readonly missed: readonly string[];
  readonly remarks: readonly string[];
  readonly svg: string;
}

/** `GET /closures`: newest first. */
export interface Closures {
  readonly closures: readonly ClosureView[];
  /** Why the record cannot be read; empty if it can. */
  readonly problem: string;
}
