import { compileFile } from '../../dsl/compile.ts';
import { renderDiagnostics } from '../../dsl/diagnostics/render.ts';
import type { Program } from '../../dsl/program.ts';
import { Problem } from '../../runtime/problem.ts';
import { planScenarios } from '../scenarios/plan.ts';
import { runRandom } from '../scenarios/random-run.ts';
import { runScenario } from '../scenarios/run.ts';
import type { RunResult } from '../scenarios/watch.ts';
import { type Mutant, mutantsOf, mutate } from './mutants.ts';

/** One crossing, its mutants, and the runs that may catch them. */
export class Hunter {
  readonly program: Program;
  readonly mutants: readonly Mutant[];
  readonly #runs: ((program: Program) => RunResult)[];

  constructor(file: string, randomRuns: number) {
    const { program, diagnostics, sources, scenarios } = compileFile(file, { scenarios: true });
    if (program === undefined) throw new Problem(renderDiagnostics(diagnostics, sources));
    const planned = planScenarios(program, scenarios);
    if (planned.diagnostics.length > 0) throw new Problem(renderDiagnostics(planned.diagnostics, sources));
    this.program = program;
    this.mutants = mutantsOf(program);
    this.#runs = [
      ...planned.plans.map((plan) => (subject: Program) => runScenario(subject, plan)),
      ...Array.from({ length: randomRuns }, (_, at) => (subject: Program) => runRandom(subject, at + 1)),
    ];
  }

  /** The first run that fails on the program as it is, or with a mutant in it. */
  firstFailure(mutant?: Mutant): RunResult | undefined {
    const subject = mutant === undefined ? this.program : mutate(this.program, mutant);
    for (const [at, run] of this.#runs.entries()) {
      const result = run(subject);
      if (result.failure === undefined) continue;
      // The next mutant is of the same rule or one near it, so the same run is the likeliest to catch it.
      this.#runs.unshift(...this.#runs.splice(at, 1));
      return result;
    }
    return undefined;
  }
}
