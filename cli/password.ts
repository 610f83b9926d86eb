import { createInterface } from 'node:readline';
import { Problem } from '../runtime/problem.ts';

/** Asks twice at a terminal, or takes the first line of standard input. An argument would show in `ps`. */
export async function readPassword(name: string): Promise<string> {
  const terminal = process.stdin.isTTY === true;
  // With no output stream, nothing that is typed is echoed.
  const reader = createInterface({ input: process.stdin, terminal, historySize: 0 });
  const lines = reader[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    if (terminal) process.stderr.write(prompt);
    const line = await lines.next();
    if (terminal) process.stderr.write('\n');
    if (line.done) throw new Problem('No password was given. Type it when asked, or send it to standard input.');
    return line.value.replace(/^\uFEFF/, '');
  };
  try {
    const password = await ask(`Password for ${name}: `);
    if (terminal && password !== (await ask('Again: '))) throw new Problem('The two passwords differ.');
    return password;
  } finally {
    reader.close();
  }
}
