import { compileFile } from '../../dsl/compile.ts';
import { renderDiagnostics } from '../../dsl/diagnostics/render.ts';
import type { Program } from '../../dsl/program.ts';
import { Problem } from '../../runtime/problem.ts';
import { planScenarios } from '../scenarios/plan.ts';
import { runRandom } from '../scenarios/random-run.ts';
import { runScenario } from '../scenarios/run.ts';
import type { RunOptions, RunResult } from '../scenarios/watch.ts';
import { type Mutant, mutantsOf, mutate } from './mutants.ts';
import { Sightings } from './sightings.ts';

interface Run {
  readonly id: number;
  readonly play: (subject: Program, options?: RunOptions) => RunResult;
}

/** One crossing, its mutants, and the runs that may catch them. */
export class Hunter {
  readonly program: Program;
  readonly mutants: readonly Mutant[];
  /** The first run that fails on the program as it is. It would catch every mutant. */
  readonly failure: RunResult | undefined;
  readonly #runs: Run[];
  readonly #sightings: Sightings;

  constructor(file: string, randomRuns: number) {
    const { program, diagnostics, sources, scenarios } = compileFile(file, { scenarios: true });
    if (program === undefined) throw new Problem(renderDiagnostics(diagnostics, sources));
    const planned = planScenarios(program, scenarios);
    if (planned.diagnostics.length > 0) throw new Problem(renderDiagnostics(planned.diagnostics, sources));
    this.program = program;
    this.mutants = mutantsOf(program);
    this.#sightings = new Sightings(program);
    const plays: Run['play'][] = [
      ...planned.plans.map(
        (plan): Run['play'] =>
          (subject, options) =>
            runScenario(subject, plan, options),
      ),
      ...Array.from(
        { length: randomRuns },
        (_, at): Run['play'] =>
          (subject, options) =>
            runRandom(subject, at + 1, options),
      ),
    ];
    const results = plays.map((play, id) => ({
      id,
      play,
      result: play(program, { onScan: this.#sightings.follow(id) }),
    }));
    this.failure = results.find(({ result }) => result.failure !== undefined)?.result;
    this.#runs = results.sort((left, right) => left.result.elapsedMs - right.result.elapsedMs);
  }

  catches(mutant: Mutant): boolean {
    const subject = mutate(this.program, mutant);
    const touched = this.#sightings.runsTouchedBy(mutant);
    const at = this.#runs.findIndex(({ id, play }) => touched.has(id) && play(subject).failure !== undefined);
    // The next mutant is of the same rule or one near it, so the same run is the likeliest to catch it.
    if (at >= 0) this.#runs.unshift(...this.#runs.splice(at, 1));
    return at >= 0;
  }
}
