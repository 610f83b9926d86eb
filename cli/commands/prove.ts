import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { DEFAULT_TIME_LIMIT_MS, prove } from '../../assurance/prover/prove.ts';
import { renderProof } from '../../assurance/prover/render.ts';
import type { CheckProof, Progress, Proof } from '../../assurance/prover/result.ts';
import { messageOf } from '../../runtime/problem.ts';
import { loadCrossing } from '../load.ts';
import { parseDuration } from '../options.ts';

interface Options {
  readonly clause?: string;
  readonly timeLimit: number;
  readonly format: 'text' | 'json';
  readonly saveDir?: string;
  readonly save: boolean;
  readonly quiet?: boolean;
}

const HELP = `
Each clause comes out as proved, refuted, vacuous (its trigger can never happen)
or undecided. The exit status is 0 only if every one is proved.

Examples:
  wigwag prove crossings/eglinton.xing
  wigwag prove crossings/*.xing --format json
  wigwag prove mine.xing --clause "Sch. 2 para. 9" --time-limit 10min`;

export function define(command: Command): void {
  command
    .description("Prove a crossing's logic clauses for every history of its inputs, or show one that breaks them.")
    .argument('<file...>', 'crossing files')
    .option('--clause <cite>', 'only the clauses whose citation is or starts with this')
    .addOption(
      new Option('--time-limit <time>', 'for each crossing; what is open by then is undecided')
        .argParser(parseDuration)
        .default(DEFAULT_TIME_LIMIT_MS, `${DEFAULT_TIME_LIMIT_MS / 1000}s`),
    )
    .addOption(new Option('--format <format>', 'how to print the results').choices(['text', 'json']).default('text'))
    .option('--save-dir <dir>', 'where refutations are saved as scenarios (default: .wigwag/<crossing>/refutations)')
    .option('--no-save', 'do not save refutations')
    .option('--quiet', 'show no progress')
    .addHelpText('after', HELP)
    .action(proveFiles);
}

async function proveFiles(files: readonly string[], options: Options): Promise<void> {
  const programs = files.map((file) => loadCrossing(file).program);
  const proofs: Proof[] = [];
  for (const program of programs) {
    const onProgress = options.quiet ? undefined : (progress: Progress): void => showProgress(program.name, progress);
    const proof = await prove(program, { clause: options.clause, timeLimitMs: options.timeLimit, onProgress });
    if (!proof.allProved) process.exitCode = 1;
    const savedAs = options.save ? save(proof, options.saveDir) : new Map<CheckProof, string>();
    if (proof.clauses.length === 0)
      process.stderr.write(`${program.name} has no logic clause, so nothing is proved.\n`);
    else if (options.format === 'text')
      process.stdout.write(`${proofs.length > 0 ? '\n' : ''}${renderProof(proof, savedAs)}`);
    proofs.push(proof);
  }
  if (options.format === 'json') process.stdout.write(`${JSON.stringify(proofs, null, 2)}\n`);
}

function showProgress(crossing: string, { done, total, cite, check }: Progress): void {
  process.stderr.write(
    `${crossing} ${done}/${total} ${check.verdict} in ${check.elapsedMs} ms: ${cite}: ${check.text}\n`,
  );
}

/** A folder that cannot be written is reported, but does not cost the user the results. */
function save({ crossing, clauses }: Proof, dir = join('.wigwag', crossing, 'refutations')): Map<CheckProof, string> {
  const savedAs = new Map<CheckProof, string>();
  try {
    for (const { id, checks } of clauses) {
      for (const [index, check] of checks.entries()) {
        if (check.refutation === undefined) continue;
        const file = join(dir, `${crossing}-${id}-${index + 1}.xing`);
        mkdirSync(dir, { recursive: true });
        writeFileSync(file, check.refutation.scenario);
        savedAs.set(check, file);
      }
    }
  } catch (error) {
    process.stderr.write(`Cannot save the refutations in ${dir}: ${messageOf(error)}\n`);
  }
  return savedAs;
}
