import { type Command, Option } from 'commander';
import { type Compilation, compileFile } from '../../dsl/compile.ts';
import { notesOf, renderDiagnostics } from '../../dsl/diagnostics/render.ts';
import type { Place } from '../../dsl/program.ts';
import { scenarioFaults } from '../scenario-faults.ts';

function check(file: string): Compilation {
  const compilation = compileFile(file, { scenarios: true });
  const faults = scenarioFaults(compilation);
  const failed = faults.some(({ severity }) => severity === 'error');
  return {
    ...compilation,
    program: failed ? undefined : compilation.program,
    diagnostics: [...compilation.diagnostics, ...faults],
  };
}

function located({ file, line, column, length }: Place): Omit<Place, 'via'> {
  return { file, line, column, length };
}

function asJson({ diagnostics }: Compilation): object[] {
  return diagnostics.map((diagnostic) => {
    const { code, severity, message, place } = diagnostic;
    const notes = notesOf(diagnostic).map((note) => ({ message: note.message, ...located(note.place) }));
    return { code, severity, message, ...located(place), notes };
  });
}

function asText(file: string, { program, diagnostics, sources }: Compilation): string {
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const verdict =
    program === undefined
      ? `${errors} ${errors === 1 ? 'error' : 'errors'}`
      : `good (${program.points.length} points, ${program.clauses.length} clauses, fingerprint ${program.fingerprint.slice(0, 12)})`;
  return `${diagnostics.length > 0 ? `${renderDiagnostics(diagnostics, sources)}\n\n` : ''}${file}: ${verdict}\n`;
}

export function define(command: Command): void {
  command
    .argument('<file...>', 'crossing files')
    .addOption(new Option('--format <format>', 'how to print the faults').choices(['text', 'json']).default('text'))
    .addHelpText(
      'after',
      '\nExits 1 if there is an error; warnings alone exit 0. Each code is explained in docs/diagnostics.md.',
    )
    .action((files: string[], { format }: { format: 'text' | 'json' }) => {
      const results = files.map((file) => ({ file, compilation: check(file) }));
      const json = (): string =>
        `${JSON.stringify(
          results.flatMap(({ compilation }) => asJson(compilation)),
          null,
          2,
        )}\n`;
      process.stdout.write(
        format === 'json' ? json() : results.map(({ file, compilation }) => asText(file, compilation)).join(''),
      );
      if (results.some(({ compilation }) => compilation.program === undefined)) process.exitCode = 1;
    });
}
