/** `npm run mutate`: how much of the logic the clauses and scenarios would miss if it were wrong. */
import { availableParallelism } from 'node:os';
import { relative } from 'node:path';
import { Command } from 'commander';
import { hunt, type Score } from '../assurance/mutation/hunt.ts';
import { parseCount } from '../cli/options.ts';
import { describePlace } from '../dsl/diagnostics/render.ts';
import { Problem } from '../runtime/problem.ts';
import { shippedCrossings } from './support/release.ts';

interface Options {
  readonly only?: string;
  readonly runs: number;
  readonly threads: number;
  readonly least: number;
}

function percentCaught({ mutants, survivors }: Score): number {
  return (100 * (mutants - survivors.length)) / mutants;
}

function showProgress(done: number, total: number): void {
  if (done % 250 === 0) process.stderr.write(`${done} of ${total} mutants tried\n`);
}

async function run(given: string[], { only, runs, threads, least }: Options): Promise<void> {
  const files = given.length > 0 ? given : shippedCrossings().map((file) => relative('.', file));
  const scores = await hunt({ files, randomRuns: runs, threads: Math.max(1, threads), only, onProgress: showProgress });
  if (scores.length === 0) throw new Problem('There is no mutant to try.');
  for (const { type, survivors } of scores) {
    if (survivors.length > 0) console.log(`Survivors in ${type}:`);
    const inOrder = survivors.toSorted(
      ({ place: left }, { place: right }) => left.file.localeCompare(right.file) || left.line - right.line,
    );
    for (const { place, description } of inOrder) console.log(`  ${describePlace(place)}: ${description}`);
  }
  for (const score of scores) {
    const { type, mutants, survivors } = score;
    const percent = (Math.floor(percentCaught(score) * 10) / 10).toFixed(1);
    console.log(`${type}: ${mutants - survivors.length} of ${mutants} mutants caught, ${percent}%`);
  }
  if (scores.some((score) => percentCaught(score) < least)) throw new Problem(`A score is below ${least}%.`);
}

try {
  await new Command('npm run mutate --')
    .description(
      'Change the logic one contact, operator or preset at a time, and see what the clauses and scenarios catch.',
    )
    .argument('[files...]', 'crossing files (default: the shipped ones)')
    .option('--only <text>', 'only mutants whose type, place or description holds this')
    .option('--runs <count>', 'random runs to try when every scenario has missed', parseCount, 0)
    .option('--threads <count>', 'how many mutants to try at once', parseCount, availableParallelism())
    .option('--least <percent>', 'fail if a type scores less', parseCount, 90)
    .action(run)
    .parseAsync();
} catch (error) {
  if (!(error instanceof Problem)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
