/** Compiles a crossing in a process of its own, so that a controller does not carry the compiler for the rest of its life. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { extname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import type { Program } from '../dsl/program.ts';
import { messageOf, Problem } from '../runtime/problem.ts';

const ENTRY = join(import.meta.dirname, `load-child${extname(import.meta.filename)}`);

export type Loaded = { readonly program: Program } | { readonly problem: string };

/** As `loadCrossing`: warnings go to standard error, and errors end the command. */
export async function loadCrossingApart(file: string): Promise<Program> {
  const loaded = await runCompiler(file).catch((error: unknown): Loaded => {
    return { problem: `Cannot compile ${file}: ${messageOf(error)}` };
  });
  if ('problem' in loaded) throw new Problem(loaded.problem);
  return loaded.program;
}

async function runCompiler(file: string): Promise<Loaded> {
  // Sharing standard error would make it blocking again, and the log must never wait for its reader.
  const child = spawn(process.execPath, [ENTRY, file], { stdio: ['inherit', 'pipe', 'pipe'] });
  await once(child, 'spawn');
  const ended = once(child, 'exit');
  const [json, warnings, [status, signal]] = await Promise.all([text(child.stdout), text(child.stderr), ended]);
  process.stderr.write(warnings);
  if (status !== 0) throw new Error(`the compiler's process ended with ${signal ?? `status ${status}`}`);
  return JSON.parse(json) as Loaded;
}
