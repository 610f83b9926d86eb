/** What is known of one closure of the road. Times in it count from its start, on the scan's own clock. */
import type { Program } from '../../dsl/program.ts';

export interface BarrierTimes {
  readonly name: string;
  /** When it was first ordered down. */
  readonly orderedDownMs?: number;
  /** From then until it was proved lowered. */
  readonly lowerMs?: number;
  /** From the last order to rise until it was proved raised. */
  readonly raiseMs?: number;
}

/** One wait of an `after ... expect` check, with the window that its clause allows. */
export interface MeasuredTiming {
  /** `Clause.id`, and the check's place in `Clause.checks`. */
  readonly clause: string;
  readonly check: number;
  readonly cite: string;
  readonly text: string;
  /** Below zero if the trigger came before the lights. */
  readonly fromMs: number;
  readonly toMs: number;
  /** Whether what it waited for came, in the window or not; otherwise it was excused or ran out. */
  readonly met: boolean;
  readonly earliestMs?: number | undefined;
  readonly latestMs?: number | undefined;
}

/** One recorded signal through a closure. */
export interface Trace {
  readonly name: string;
  /** Its value just before the closure. */
  readonly initial: boolean;
  /** It changes over at each of these times. */
  readonly changesMs: readonly number[];
}

export interface Closure {
  /** Where in the record it begins. It rises from one closure to the next, whatever the wall clock did. */
  readonly id: number;
  /** The wall-clock time at which the first road light showed. */
  readonly startedMs: number;
  /** The program that was running, which may not be today's. */
  readonly program: Program;
  /** `opened`; `reclosed` by a new amber before the barriers were up; `cut` by a stop or gap; or `unfinished`. */
  readonly ending: 'opened' | 'reclosed' | 'cut' | 'unfinished';
  /** Until the lights were out and every barrier was proved raised, or for as long as the record goes. */
  readonly closedMs: number;
  /** When the reds first showed, which is how long the amber did. */
  readonly redsMs?: number;
  /** When each train reached the island. The first is the warning time. */
  readonly arrivalsMs: readonly number[];
  readonly barriers: readonly BarrierTimes[];
  /** The names of the alarms raised during it. */
  readonly alarms: readonly string[];
  /** What was out of the ordinary, such as `start-up` or `I/O lost`. */
  readonly remarks: readonly string[];
  readonly timings: readonly MeasuredTiming[];
  /** Every point, indication, alarm and system signal; empty unless traces were asked for. */
  readonly traces: readonly Trace[];
}
