/** Where a command's document goes: a file, or standard output. */
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { SourceText } from '../dsl/program.ts';
import { messageOf, Problem } from '../runtime/problem.ts';

/**
 * Gives a function that writes the document. The place is checked at once, so that long work is not wasted on one
 * that cannot be used, and a slip of the keyboard cannot write over one of the crossing's own `sources`.
 */
export function outputTo(file: string | undefined, sources: readonly SourceText[]): (text: string) => void {
  if (file === undefined || file === '-') return (text) => void process.stdout.write(text);
  const attempt = (action: () => void): void => {
    try {
      action();
    } catch (error) {
      throw new Problem(`Cannot write ${file}: ${messageOf(error)}`);
    }
  };
  attempt(() => {
    const target = statSync(file, { bigint: true, throwIfNoEntry: false });
    const isTarget = (source: SourceText): boolean => {
      const found = statSync(source.file, { bigint: true, throwIfNoEntry: false });
      return found !== undefined && found.ino === target?.ino && found.dev === target.dev;
    };
    if (target?.isDirectory()) throw new Error('it is a folder.');
    if (/\.xing$/i.test(file) || sources.some(isTarget)) throw new Error('that name is for a crossing’s own file.');
    mkdirSync(dirname(file), { recursive: true });
  });
  return (text) => attempt(() => writeFileSync(file, text));
}
