/** What a chart needs to know of one closure. Times count from the first road light. The event record's closures fit. */
import type { Program } from '../program.ts';

export interface ChartTrace {
  readonly name: string;
  readonly initial: boolean;
  /** It changes over at each of these times. */
  readonly changesMs: readonly number[];
}

/** One wait of an `after ... expect` check. */
export interface ChartTiming {
  /** `Clause.id`, and the check's place in `Clause.checks`. */
  readonly clause: string;
  readonly check: number;
  readonly fromMs: number;
  readonly toMs: number;
  readonly met: boolean;
}

export interface ChartClosure {
  readonly program: Program;
  readonly closedMs: number;
  /** When each train reached the island. */
  readonly arrivalsMs: readonly number[];
  readonly traces: readonly ChartTrace[];
  readonly timings: readonly ChartTiming[];
}
