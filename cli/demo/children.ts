/** The demo's child processes. Each ends itself when its channel to the demo closes, so none outlives a `kill -9`. */
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { extname, join } from 'node:path';

const STDERR_KEPT = 2000;
const LONGEST_STOP_MS = 1500;

export interface Child {
  readonly process: ChildProcess;
  /** Resolves to the last of what it wrote to standard error. */
  readonly ended: Promise<string>;
  stop(): Promise<void>;
}

/** `entry` is counted from this folder, and has no extension. */
export function startChild(entry: string, args: readonly string[]): Child {
  const file = join(import.meta.dirname, entry + extname(import.meta.filename));
  // Out of reach of the terminal's Ctrl-C, which a controller would answer by closing the road first.
  const child = spawn(process.execPath, [file, ...args], {
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    detached: process.platform !== 'win32',
  });
  let stderr = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => (stderr = (stderr + text).slice(-STDERR_KEPT)));
  const ended = once(child, 'exit').then(
    () => stderr.trim(),
    (error: Error) => error.message,
  );
  return {
    process: child,
    ended,
    async stop() {
      const impatience = setTimeout(() => child.kill('SIGKILL'), LONGEST_STOP_MS);
      if (child.connected) child.disconnect();
      await ended;
      clearTimeout(impatience);
    },
  };
}
