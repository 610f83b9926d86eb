import { planScenarios } from '../assurance/scenarios/plan.ts';
import type { Compilation } from '../dsl/compile.ts';
import type { Diagnostic } from '../dsl/diagnostics/diagnostic.ts';

/** The faults in a crossing's scenario actions, which the simulator knows and the compiler does not. */
export function scenarioFaults({ program, scenarios }: Compilation): readonly Diagnostic[] {
  return program === undefined ? [] : planScenarios(program, scenarios).diagnostics;
}
