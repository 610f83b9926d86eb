/** Holds what a closure took against the windows that its clauses allow. */
import { duration } from '../drawing/wording.ts';
import type { ChartClosure } from './closure.ts';

/** The end of a check's text. Its times are shown beside it, and it was not excused. */
const TIMES_AND_EXCUSES = / (?:(?:in|within|not before) \d|unless ).*/i;

export interface Allowed {
  readonly earliestMs?: number | undefined;
  readonly latestMs?: number | undefined;
}

export interface Wait {
  readonly fromMs: number;
  readonly toMs: number;
  readonly verdict: 'within' | 'too soon' | 'too late';
}

export interface TimedWindow extends Allowed {
  /** The same in every closure of one program. */
  readonly key: string;
  readonly cite: string;
  readonly text: string;
  readonly waits: readonly Wait[];
}

export function allowedText({ earliestMs, latestMs }: Allowed): string {
  if (latestMs === undefined) return `at least ${duration(earliestMs ?? 0)}`;
  return earliestMs ? `${duration(earliestMs)} to ${duration(latestMs)}` : `within ${duration(latestMs)}`;
}

/** The least and the most, to a hundredth of a second. */
export function spanText(leastMs: number, mostMs: number): string {
  const [least, most] = [leastMs, mostMs].map((ms) => (ms / 1000).toFixed(2));
  return least === most ? `${least} s` : `${least} to ${most} s`;
}

export function faultOf({ waits }: TimedWindow): Wait['verdict'] | undefined {
  return waits.find(({ verdict }) => verdict !== 'within')?.verdict;
}

/** In the order in which they opened. A wait that was excused in good time measures nothing, and is left out. */
export function windowsOf(closure: ChartClosure): TimedWindow[] {
  const timings = Map.groupBy(closure.timings, ({ clause, check }) => `${clause}/${check}`);
  const windows = closure.program.clauses
    .filter(({ kind }) => kind !== 'lemma')
    .flatMap(({ id, cite, checks }) =>
      checks.flatMap(({ text, timing }, index): TimedWindow[] => {
        const { earliestMs, latestMs } = timing ?? {};
        const key = `${id}/${index}`;
        const waits = (timings.get(key) ?? [])
          .filter(({ met, fromMs, toMs }) => met || toMs - fromMs >= (latestMs ?? Infinity))
          .map(({ met, fromMs, toMs }) => judged(fromMs, toMs, met, { earliestMs, latestMs }));
        const isTimed = earliestMs !== undefined || latestMs !== undefined;
        return isTimed && waits.length > 0
          ? [{ key, cite, text: text.replace(TIMES_AND_EXCUSES, ''), earliestMs, latestMs, waits }]
          : [];
      }),
    );
  const opens = ({ waits: [first] }: TimedWindow): number => first?.fromMs ?? 0;
  return [...windows, ...warningWindows(closure)].sort((a, b) => opens(a) - opens(b));
}

function warningWindows({ program, arrivalsMs: [arrivalMs] }: ChartClosure): TimedWindow[] {
  return program.clauses.flatMap(({ id, cite, warnings: [sum], checks }) => {
    // A clause that times the warning itself needs no second row.
    if (sum === undefined || arrivalMs === undefined) return [];
    if (checks.some(({ timing }) => timing?.earliestMs === sum.requiredMs)) return [];
    const allowed = { earliestMs: sum.requiredMs };
    const text = 'from the first road light until the train reaches the island';
    return [{ key: `${id}/warning`, cite, text, ...allowed, waits: [judged(0, arrivalMs, true, allowed)] }];
  });
}

function judged(fromMs: number, toMs: number, met: boolean, { earliestMs = 0, latestMs = Infinity }: Allowed): Wait {
  // Rounding to a microsecond undoes the error of the subtraction.
  const tookMs = Math.round((toMs - fromMs) * 1000) / 1000;
  return {
    fromMs,
    toMs,
    verdict: !met || tookMs > latestMs ? 'too late' : tookMs < earliestMs ? 'too soon' : 'within',
  };
}
