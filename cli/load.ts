import { compileFile, type Compilation, type CompileOptions } from '../dsl/compile.ts';
import { renderDiagnostics } from '../dsl/diagnostics/render.ts';
import type { Program } from '../dsl/program.ts';
import { Problem } from '../runtime/problem.ts';

/** Compiles a crossing for a command. Warnings go to standard error; errors end the command. */
export function loadCrossing(file: string, options: CompileOptions = {}): Compilation & { readonly program: Program } {
  const compilation = compileFile(file, options);
  const { program, diagnostics, sources } = compilation;
  if (program === undefined) throw new Problem(renderDiagnostics(diagnostics, sources));
  if (diagnostics.length > 0) process.stderr.write(`${renderDiagnostics(diagnostics, sources)}\n`);
  return { ...compilation, program };
}
