import { readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import type { Command } from 'commander';
import { Abandoned, Diagnostics, wholeFile } from '../../dsl/diagnostics/diagnostic.ts';
import { renderDiagnostics } from '../../dsl/diagnostics/render.ts';
import { format } from '../../dsl/format.ts';
import type { SourceText } from '../../dsl/program.ts';
import { Files } from '../../dsl/source/files.ts';
import { messageOf, Problem } from '../../runtime/problem.ts';

function read(file: string): SourceText {
  const diagnostics = new Diagnostics();
  try {
    const source = new Files(diagnostics).read(file, wholeFile(file));
    if (source !== undefined) return source;
  } catch (error) {
    if (!(error instanceof Abandoned)) throw error;
  }
  throw new Problem(renderDiagnostics(diagnostics.list, []));
}

/** Through a second file, so that a full disk cannot leave half a crossing. */
function replace(file: string, text: string): void {
  const path = realpathSync(file);
  const draft = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(draft, text, { mode: statSync(path).mode });
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw new Problem(`Cannot write ${file}, which is unchanged: ${messageOf(error)}`);
  }
}

function formatFile(file: string, checkOnly: boolean): void {
  const source = read(file);
  const formatted = format(source);
  if ('diagnostics' in formatted) throw new Problem(renderDiagnostics(formatted.diagnostics, [source]));
  if (formatted.text === source.text) return;
  if (checkOnly) {
    process.stdout.write(`${file}: not formatted\n`);
    process.exitCode = 1;
    return;
  }
  replace(file, readFileSync(file).includes('\r') ? formatted.text.replaceAll('\n', '\r\n') : formatted.text);
  process.stdout.write(`${file}: formatted\n`);
}

export function define(command: Command): void {
  command
    .argument('<file...>', 'crossing, library or scenario files')
    .option('--check', 'change nothing: list the files that would change, and exit 1 if there are any')
    .addHelpText('after', '\nComments, line breaks and CRLF line ends are kept. A file that changes is saved as UTF-8.')
    .action((files: string[], { check }: { check?: boolean }) => {
      for (const file of files) {
        try {
          formatFile(file, check === true);
        } catch (error) {
          if (!(error instanceof Problem)) throw error;
          process.stderr.write(`${error.message}\n`);
          process.exitCode = 1;
        }
      }
    });
}
