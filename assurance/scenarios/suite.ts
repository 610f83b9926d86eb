/** One crossing's scenarios and random runs, as `wigwag test` runs them. */
import type { Program } from '../../dsl/program.ts';
import type { Plan } from './plan.ts';
import { type RandomResult, randomTitle, runRandom } from './random-run.ts';
import { runScenario } from './run.ts';
import type { RunResult } from './watch.ts';

export interface SuiteOptions {
  /** Of the first random run; each later run has the next. */
  readonly seed: number;
  readonly runs: number;
  readonly durationMs: number;
  /** Only the runs whose title holds this, in any case. */
  readonly only?: string;
  /** Keep the timeline of a scenario that passes. A failure always has one. */
  readonly timeline?: boolean;
}

export type Outcome = { readonly tookMs: number } & (
  { readonly kind: 'scenario'; readonly result: RunResult } | { readonly kind: 'random'; readonly result: RandomResult }
);

/** Random runs that fail tend to fail alike, so this many is enough to see. */
export const MOST_RANDOM_FAILURES = 3;

/** Gives each outcome as it is known. */
export function* runSuite(program: Program, plans: readonly Plan[], options: SuiteOptions): Generator<Outcome> {
  const { seed: firstSeed, runs, durationMs, only = '', timeline = false } = options;
  const wanted = (title: string): boolean => title.toLowerCase().includes(only.toLowerCase());
  for (const plan of plans.filter(({ title }) => wanted(title))) {
    yield { kind: 'scenario', ...timed((told) => runScenario(program, plan, { timeline: told }), timeline) };
  }
  let failures = 0;
  for (let seed = firstSeed; seed < firstSeed + runs && failures < MOST_RANDOM_FAILURES; seed += 1) {
    if (!wanted(randomTitle(seed))) continue;
    const outcome = timed((told) => runRandom(program, seed, { durationMs, timeline: told }), timeline && runs === 1);
    if (outcome.result.failure !== undefined) failures += 1;
    yield { kind: 'random', ...outcome };
  }
}

/** Telling a run costs time, so it is told only if that was asked for or if, having failed, it is run again. */
function timed<Result extends RunResult>(
  run: (told: boolean) => Result,
  told: boolean,
): { result: Result; tookMs: number } {
  const beganMs = performance.now();
  const first = run(told);
  const tookMs = performance.now() - beganMs;
  return { result: told || first.failure === undefined ? first : run(true), tookMs };
}
