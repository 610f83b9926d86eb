/** `npm run soak:year`: a simulated year of each crossing, with seeded faults and every clause watched. */
import { Command, Option } from 'commander';
import { runRandom } from '../assurance/scenarios/random-run.ts';
import { loadCrossing } from '../cli/load.ts';
import { parseCount, parseDuration } from '../cli/options.ts';
import { describePlace } from '../dsl/diagnostics/render.ts';
import { Problem } from '../runtime/problem.ts';
import { ownCpuMs } from './support/processes.ts';
import { shippedCrossings } from './support/release.ts';
import { runScript } from './support/script.ts';

const DAY_MS = 86_400_000;
/** The longest wait between one random event and the next. Most are far shorter. */
const LULL_MS = 3_600_000;
const STORY_LINES = 40;

interface Options {
  readonly duration: number;
  readonly seed: number;
}

/** One unbroken run, so that the clock, the timers and whatever is latched all get as old as they would on site. */
function soak(file: string, { duration: durationMs, seed }: Options): boolean {
  const { program } = loadCrossing(file);
  const fromMs = ownCpuMs();
  const options = { durationMs, lullMs: LULL_MS };
  const { failure, elapsedMs, triggered, tally } = runRandom(program, seed, options);
  const days = elapsedMs / DAY_MS;
  const checks = program.clauses.flatMap((clause) => clause.checks).length;
  console.log(
    `${failure ? 'FAIL' : 'ok  '}  ${program.name}: ${days.toFixed(1)} days, ${tally.trains} trains, ` +
      `${tally.closures} closures, ${tally.troubles} troubles, ${triggered.size} of ${checks} checks triggered, ` +
      `in ${((ownCpuMs() - fromMs) / 1000).toFixed(0)} s of CPU`,
  );
  if (failure === undefined) return true;
  console.log(`${failure.place ? `${describePlace(failure.place)}: ` : ''}${failure.message}`);
  const { timeline } = runRandom(program, seed, { ...options, timeline: true });
  for (const { atMs, text } of timeline.slice(-STORY_LINES)) console.log(`  ${(atMs / 1000).toFixed(3)} s  ${text}`);
  return false;
}

await runScript(
  new Command('npm run soak:year --')
    .description('Run crossings in virtual time with random traffic and faults. It fails if a logic clause is broken.')
    .argument('[files...]', 'crossing files (default: the shipped ones)')
    .addOption(new Option('--duration <time>', 'how long').argParser(parseDuration).default(365 * DAY_MS, '365d'))
    .option('--seed <number>', 'decides all that happens; one that divides by three has no faults', parseCount, 1)
    .action((files: string[], options: Options) => {
      const passed = (files.length > 0 ? files : shippedCrossings()).map((file) => soak(file, options));
      if (passed.includes(false)) throw new Problem('The soak failed.');
    }),
);
