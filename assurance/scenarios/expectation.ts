import type { Expr, Program } from '../../dsl/program.ts';
import type { Expectation } from '../../dsl/scenario.ts';
import { formatDuration } from '../../dsl/syntax/units.ts';
import { compileCondition, operandsOf } from '../../runtime/evaluate.ts';
import { Problem } from '../../runtime/problem.ts';
import type { Stage } from './stage.ts';

const MOST_NAMED = 8;

/** A problem with a condition, and the state of what it reads. */
export function unmet(what: string, condition: Expr, program: Program, values: Readonly<Uint8Array>): Problem {
  const states = [...operandsOf({ kind: 'rung', when: condition }).now]
    .slice(0, MOST_NAMED)
    .map(
      (signal) => `${program.signals[signal]?.name.replace(/^term:/, '')} is ${values[signal] === 1 ? 'on' : 'off'}`,
    );
  return new Problem(states.length === 0 ? `${what}.` : `${what}: ${states.join(', ')}.`);
}

/** Lets time run as an expectation says. Throws `Problem` if it is not met. */
export function meet({ condition, window }: Expectation, stage: Stage): void {
  const { rig } = stage;
  const holds = compileCondition(condition, rig.values, rig.values);
  const beganMs = rig.nowMs;
  const takenMs = (): number => rig.nowMs - beganMs;
  const fail = (what: string): never => {
    throw unmet(what, condition, rig.program, rig.values);
  };
  stage.catchUp();
  if (window.kind === 'now') {
    if (!holds()) fail('It is not true');
  } else if (window.kind === 'throughout') {
    const broken = stage.runUntil(() => !holds(), Math.max(0, window.durationMs - takenMs()));
    if (broken) fail(`It is not true after ${formatDuration(takenMs())}`);
  } else if (!stage.runUntil(holds, Math.max(0, window.latestMs - takenMs()))) {
    fail(`It has not come true in ${formatDuration(window.latestMs)}`);
  } else if (takenMs() < window.earliestMs) {
    fail(`It is true too soon, after ${formatDuration(takenMs())}`);
  }
}
