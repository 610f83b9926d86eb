/** Makes the history that breaks a check as easy as it can be to believe, and to mend. */
import type { Check, Clause } from '../../dsl/program.ts';
import { not } from './circuit.ts';
import { minimise } from './minimise.ts';
import type { Refutation } from './result.ts';
import { scenarioOf } from './scenario-text.ts';
import type { Budget } from './search/budget.ts';
import { searchFor } from './search/search.ts';
import type { Step } from './step.ts';
import { timelineOf } from './timeline.ts';
import type { Trace } from './trace.ts';

export function refutationOf(step: Step, clause: Clause, check: Check, found: Trace, budget: Budget): Refutation {
  const { program } = step;
  const { late, stopping, recorderFault, retainedFault } = program.system;
  const healthy = step.circuit.and(
    step.assumed,
    ...program.devices.map(({ ok }) => step.value(ok)),
    ...[late, stopping, recorderFault, retainedFault].map((signal) => not(step.value(signal))),
  );
  const plainer = searchFor(step, check.breach, healthy, [], budget.part(budget.leftMs / 2));
  const trace = minimise(program, plainer.kind === 'reached' ? plainer.trace : found, check.breach, budget);
  return {
    retained: trace.retained.map((signal) => program.signals[signal]?.name ?? ''),
    timeline: timelineOf(program, check, trace),
    scenario: scenarioOf(program, clause, check, trace),
  };
}
