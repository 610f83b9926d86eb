import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { type Command, Option } from 'commander';
import { coverageOf } from '../../assurance/scenarios/coverage.ts';
import { describeCoverage, describeFailure } from '../../assurance/scenarios/describe.ts';
import { junitXml, type TestCase, type TestSuite } from '../../assurance/scenarios/junit.ts';
import { planScenarios } from '../../assurance/scenarios/plan.ts';
import { RANDOM_RUN_MS } from '../../assurance/scenarios/random-run.ts';
import { MOST_RANDOM_FAILURES, type Outcome, runSuite } from '../../assurance/scenarios/suite.ts';
import { formatTimeline } from '../../assurance/simulator/timeline.ts';
import { renderDiagnostics } from '../../dsl/diagnostics/render.ts';
import type { Program, SourceText } from '../../dsl/program.ts';
import { messageOf, Problem } from '../../runtime/problem.ts';
import { loadCrossing } from '../load.ts';
import { parseCount, parseDuration } from '../options.ts';

interface Options {
  readonly seed: number;
  readonly runs: number;
  readonly duration: number;
  readonly only?: string;
  readonly scenarios?: readonly string[];
  readonly junit?: string;
  readonly timeline?: boolean;
}

const USUAL_RUNS = 24;

const help = `
Every clause is watched in every run. One random run in three has no faults.

Examples:
  wigwag test crossings/*.xing
  wigwag test site.xing --only "second train" --timeline
  wigwag test site.xing --only "random run" --seed 5000 --runs 300
  wigwag test site.xing --scenarios incident.xing --junit results.xml`;

export function define(command: Command): void {
  const collect = (file: string, earlier: readonly string[] = []): string[] => [...earlier, file];
  command
    .description("Run a crossing's scenarios, then seeded random runs of traffic and faults, in virtual time.")
    .argument('<files...>', 'crossing files')
    .option('--only <text>', 'only the scenarios whose title holds this; "random run" for the random runs')
    .option('--scenarios <file>', 'also run the scenarios in this file; may be repeated', collect)
    .option('--timeline', 'print the whole timeline of each scenario, or of a single random run')
    .option('--seed <number>', 'the seed of the first random run', parseCount, 1)
    .option('--runs <count>', 'how many random runs', parseCount, USUAL_RUNS)
    .addOption(
      new Option('--duration <time>', 'virtual time for each random run')
        .argParser(parseDuration)
        .default(RANDOM_RUN_MS, '10min'),
    )
    .option('--junit <file>', 'write the results as JUnit XML')
    .addHelpText('after', help)
    .action(test);
}

function test(files: readonly string[], options: Options): void {
  const suites = files.map((file): TestSuite => {
    try {
      return testCrossing(file, options);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      process.stderr.write(`${error.message}\n`);
      return { name: file, file, cases: [], error: error.message };
    }
  });
  if (options.junit !== undefined) save(options.junit, junitXml(suites));
  if (suites.some(({ error, cases }) => error !== undefined || cases.some(({ failure }) => failure)))
    process.exitCode = 1;
  else if (suites.every(({ cases }) => cases.length === 0)) {
    throw new Problem(options.only === undefined ? 'Nothing was run.' : `No run has "${options.only}" in its title.`);
  }
}

function save(file: string, text: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  } catch (error) {
    throw new Problem(`Cannot write ${file}: ${messageOf(error)}`);
  }
}

/** A file's own control characters must not reach the terminal. */
function print(lines: readonly string[], indent = ''): void {
  for (const line of lines) process.stdout.write(`${(indent + line.replace(/\p{Cc}/gu, ' ')).trimEnd()}\n`);
}

function testCrossing(file: string, options: Options): TestSuite {
  const { program, scenarios, sources } = loadCrossing(file, { scenarios: true, scenarioFiles: options.scenarios });
  const { plans, diagnostics } = planScenarios(program, scenarios);
  if (diagnostics.length > 0) throw new Problem(renderDiagnostics(diagnostics, sources));
  print([`${program.title} (${file})`]);
  const outcomes: Outcome[] = [];
  const cases: TestCase[] = [];
  for (const outcome of runSuite(program, plans, { ...options, durationMs: options.duration })) {
    outcomes.push(outcome);
    cases.push(show(outcome, file, sources, options));
  }
  print(['', ...summary(program, outcomes, options)], '  ');
  print(['']);
  return { name: program.name, file, cases };
}

function show(outcome: Outcome, file: string, sources: readonly SourceText[], options: Options): TestCase {
  const { result, tookMs } = outcome;
  const { title, failure, timeline } = result;
  if (failure === undefined) {
    if (outcome.kind === 'scenario' || timeline.length > 0) print([`ok    ${title}`], '  ');
    if (options.timeline) print(formatTimeline(timeline), '      ');
    return { title, tookMs };
  }
  const kind = outcome.kind === 'random' ? `, ${outcome.result.faultFree ? 'with no faults' : 'with faults'}` : '';
  const detail = [
    ...describeFailure(result, failure, sources, options.timeline === true),
    '',
    `To repeat it: ${repeatCommand(outcome, file, options)}`,
  ];
  print([`FAIL  ${title}${kind}`], '  ');
  print([...detail, ''], '        ');
  return { title, tookMs, failure: { message: failure.message, detail: detail.join('\n') } };
}

function repeatCommand({ kind, result }: Outcome, file: string, { scenarios = [], duration }: Options): string {
  const longer = duration === RANDOM_RUN_MS ? [] : ['--duration', `${duration}ms`];
  const choice =
    kind === 'random'
      ? ['--only', 'random run', '--seed', String(result.seed), '--runs', '1', ...longer]
      : [...scenarios.flatMap((extra) => ['--scenarios', extra]), '--only', result.title];
  return ['wigwag', 'test', file, ...choice].map(quoted).join(' ');
}

/** Double quotes suit every shell, so single ones are kept for text that a POSIX shell would expand. */
function quoted(word: string): string {
  if (/^[\w./:@+-]+$/.test(word)) return word;
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", String.raw`'\''`)}'` : `"${word}"`;
}

function summary(program: Program, outcomes: readonly Outcome[], { only }: Options): string[] {
  const scenarios = outcomes.flatMap(({ kind, result }) => (kind === 'scenario' ? [result] : []));
  const randoms = outcomes.flatMap(({ kind, result }) => (kind === 'random' ? [result] : []));
  const passed = (results: typeof scenarios): number => results.filter(({ failure }) => failure === undefined).length;
  const lines = [`Scenarios: ${passed(scenarios)} of ${scenarios.length} passed.`];
  if (randoms.length > 0) {
    const arrivals = randoms.reduce((sum, run) => sum + run.arrivals, 0);
    const cut = randoms.length - passed(randoms) >= MOST_RANDOM_FAILURES ? ' No more were tried.' : '';
    lines.push(
      `Random runs: ${passed(randoms)} of ${randoms.length} passed, from seed ${randoms[0]?.seed}.${cut}`,
      `Trains judged at the road in fault-free runs: ${arrivals}.`,
    );
  }
  return only === undefined ? [...lines, ...describeCoverage(coverageOf(program, scenarios, randoms))] : lines;
}
