import type { Program } from '../../dsl/program.ts';
import { Problem } from '../../runtime/problem.ts';
import type { Plan, PlannedStep } from './plan.ts';
import { RawBench } from './raw.ts';
import { Stage } from './stage.ts';
import { Failure, type RunOptions, type RunResult, type Watch } from './watch.ts';

/** Runs a scenario in virtual time, with every clause watched. The same plan always gives the same result. */
export function runScenario(program: Program, plan: Plan, options: RunOptions = {}): RunResult {
  if (plan.kind === 'raw') return runRaw(program, plan, options);
  const stage = new Stage(program, options, plan.given);
  return stage.play(plan.title, () => {
    if (plan.cold === undefined) {
      stage.comeToRest();
    } else {
      stage.rig.start(plan.cold);
      stage.acted();
    }
    const unbroken = follow(plan.steps, stage.watch, stage, (text) => stage.cabinet.tell(text));
    stage.catchUp();
    unbroken();
  });
}

function runRaw(
  program: Program,
  { title, given, steps }: Extract<Plan, { kind: 'raw' }>,
  { onScan }: RunOptions,
): RunResult {
  const bench = new RawBench(program, given, onScan);
  const { watch, timeline } = bench;
  const failure = Failure.from(() =>
    follow(steps, watch, bench, (text) => timeline.push({ atMs: bench.nowMs, text }))(),
  );
  return { title, failure, elapsedMs: bench.nowMs, triggered: watch.triggered, timeline };
}

/** Takes each step in turn. It gives a last check, that every breach which was expected has come. */
function follow<On>(
  steps: readonly PlannedStep<(on: On) => void>[],
  watch: Watch,
  on: On,
  tell: (text: string) => void,
): () => void {
  const expected: (Extract<(typeof steps)[number], { breach: unknown }> & { came: boolean })[] = [];
  watch.excuses = ({ clause, check }) => {
    const matches = expected.filter(({ breach }) => breach.some(({ id }) => id === clause.id));
    for (const match of matches) match.came = true;
    if (matches.length > 0) tell(`Broken, as expected: "${clause.cite}", ${check.text}`);
    return matches.length > 0;
  };
  for (const planned of steps) {
    const { step } = planned;
    try {
      if ('breach' in planned) expected.push({ ...planned, came: false });
      else planned.move(on);
    } catch (thrown) {
      throw thrown instanceof Problem ? new Failure(thrown.message, step.place) : thrown;
    }
    if (step.kind === 'expect') tell(`Met: ${step.text}`);
  }
  return () => {
    const missed = expected.find(({ came }) => !came);
    if (missed !== undefined) throw new Failure('This clause was to be broken, and it never was.', missed.step.place);
  };
}
