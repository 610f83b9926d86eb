import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import { DEFAULT_TIME_LIMIT_MS } from '../../assurance/prover/prove.ts';
import type { Progress } from '../../assurance/prover/result.ts';
import { gatherEvidence } from '../../assurance/report/evidence.ts';
import { failuresOf } from '../../assurance/report/findings.ts';
import { renderReport } from '../../assurance/report/report.ts';
import { planScenarios } from '../../assurance/scenarios/plan.ts';
import { renderDiagnostics } from '../../dsl/diagnostics/render.ts';
import { counted } from '../../dsl/drawing/wording.ts';
import { Problem } from '../../runtime/problem.ts';
import { loadCrossing } from '../load.ts';
import { parseCount, parseDuration } from '../options.ts';
import { outputTo } from '../output.ts';
import { plain } from '../record/printer.ts';
import { addRangeOptions, rangeOf } from '../record/times.ts';

interface Options {
  readonly output?: string;
  readonly proof: boolean;
  readonly timeLimit: number;
  readonly runs: number;
  readonly stateDir?: string;
  readonly quiet?: boolean;
}

const USUAL_RUNS = 24;

const HELP = `
It proves the clauses and runs the scenarios itself. The report is written
whatever they show, and the exit status is 1 if it lists any failure.

Examples:
  wigwag report crossings/eglinton.xing -o eglinton.html
  wigwag report mine.xing -o draft.html --no-proof
  wigwag report mine.xing -o march.html --state-dir .wigwag/Mine --since 30d`;

export function define(command: Command): void {
  command
    .description('Write the evidence for a crossing, clause by clause, as one printable HTML file.')
    .argument('<file>', 'the crossing file')
    .option('-o, --output <file>', 'the .html file to write (default: standard output)')
    .option('--no-proof', 'leave the proof out; the report says so')
    .addOption(
      new Option('--time-limit <time>', 'for the proof; what is open by then is undecided')
        .argParser(parseDuration)
        .default(DEFAULT_TIME_LIMIT_MS, `${DEFAULT_TIME_LIMIT_MS / 1000}s`),
    )
    .option('--runs <count>', 'how many random runs', parseCount, USUAL_RUNS)
    .option('--quiet', 'show no progress')
    .option('--state-dir <dir>', "add what this folder's event record measured in service");
  addRangeOptions(command)
    .addHelpText('after', HELP)
    .action((file: string, options: Options) => report(file, options, command));
}

async function report(file: string, options: Options, command: Command): Promise<void> {
  const { output, stateDir } = options;
  const range = rangeOf(command);
  if (stateDir === undefined && (range.fromMs ?? range.toMs) !== undefined) {
    command.error('error: a period is a part of the event record, so it needs --state-dir.');
  }
  if (extname(output ?? '').toLowerCase() === '.pdf') {
    command.error('error: a report is written as .html. A browser prints that as PDF.');
  }
  const { program, scenarios, sources } = loadCrossing(file, { scenarios: true });
  const { plans, diagnostics } = planScenarios(program, scenarios);
  if (diagnostics.length > 0) throw new Problem(renderDiagnostics(diagnostics, sources));
  const write = outputTo(output, sources);
  const tell = (line: string): void => void (options.quiet || process.stderr.write(`${plain(line)}\n`));
  const onProgress = ({ done, total, cite, check }: Progress): void =>
    tell(`${done}/${total} ${check.verdict}: ${cite}`);
  tell(`Running ${counted(plans.length, 'scenario')} and ${counted(options.runs, 'random run')}`);
  const evidence = await gatherEvidence(program, {
    plans,
    sources,
    randomRuns: options.runs,
    proof: options.proof ? { timeLimitMs: options.timeLimit, onProgress } : undefined,
    record: stateDir === undefined ? undefined : { stateDir, range },
  });
  write(renderReport(evidence));
  const failures = failuresOf(evidence).map(({ text }) => `\n  ${plain(text)}`);
  if (failures.length > 0)
    throw new Problem(`The report lists ${counted(failures.length, 'failure')}:${failures.join('')}`);
  tell(`The report lists no failure${options.proof ? '' : ', but the proof was left out'}.`);
}
