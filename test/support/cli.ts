import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packageRoot } from '../../dsl/package-root.ts';

const main = join(packageRoot, 'cli', 'main.ts');
const scratch = mkdtempSync(join(tmpdir(), 'wigwag-test-'));
const children = new Set();

process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
  rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
});

/** The path of a shipped crossing. */
export const crossing = (name) => join(packageRoot, 'crossings', `${name}.xing`);

/** A new empty folder, removed when the tests end. */
export const tempDir = () => mkdtempSync(join(scratch, 'dir-'));

/** Runs a command to its end. */
export function wigwag(args, options = {}) {
  return spawnSync(process.execPath, [main, ...args], { encoding: 'utf8', maxBuffer: 1 << 28, ...options });
}

/** Starts a command that runs until it is stopped. */
export function startWigwag(args, options = {}) {
  const child = spawn(process.execPath, [main, ...args], options);
  children.add(child);
  const running = {
    child,
    stdout: '',
    stderr: '',
    /** Resolves to the exit status, or to the signal that ended it. */
    ended: once(child, 'exit').then(([status, signal]) => (children.delete(child), status ?? signal)),
    stop: (signal = 'SIGKILL') => (child.kill(signal), running.ended),
  };
  child.stdout.setEncoding('utf8').on('data', (text) => (running.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (running.stderr += text));
  return running;
}

/** A loopback port that was free a moment ago. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Waits until `probe` gives something true, and returns it. */
export async function until(what, probe, timeoutMs = 30_000) {
  for (const deadline = performance.now() + timeoutMs; performance.now() < deadline; await sleep(10)) {
    const found = await probe();
    if (found) return found;
  }
  throw new Error(`Gave up waiting until ${what}`);
}
