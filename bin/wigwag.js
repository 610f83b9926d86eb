#!/usr/bin/env node
// Starts the command on Node 24: this one if it will do, and otherwise the one installed with the package.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Socket } from 'node:net';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const NEEDED_MAJOR = 24;
const LIFELINE_FD = 3;

function bundledNode() {
  const platform = process.platform === 'win32' ? 'win' : process.platform;
  const require = createRequire(import.meta.url);
  for (const name of [`node-${platform}-${process.arch}`, `node-bin-${platform}-${process.arch}`]) {
    for (const folder of require.resolve.paths(name) ?? []) {
      const node = join(folder, name, 'bin', platform === 'win' ? 'node.exe' : 'node');
      if (existsSync(node)) return node;
    }
  }
  return undefined;
}

function handOver() {
  const node = process.env.WIGWAG_LIFELINE === undefined ? bundledNode() : undefined;
  if (node === undefined) {
    console.error(`wigwag needs Node ${NEEDED_MAJOR} or later. This is ${process.version}, and none came with it.`);
    process.exit(1);
  }
  const child = spawn(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'pipe'],
    env: { ...process.env, WIGWAG_LIFELINE: '1' },
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  child.on('error', (error) => {
    console.error(`wigwag could not start ${node}: ${error.message}`);
    process.exit(1);
  });
  child.on('exit', (status, signal) => process.exit(status ?? 128 + constants.signals[signal]));
}

/** Killing the launcher must kill the command too, or a controller would run on with nobody knowing its id. */
function holdLifeline() {
  delete process.env.WIGWAG_LIFELINE;
  const die = () => process.kill(process.pid, 'SIGKILL');
  new Socket({ fd: LIFELINE_FD, writable: false }).on('error', die).on('end', die).resume().unref();
}

if (Number.parseInt(process.versions.node, 10) < NEEDED_MAJOR) {
  handOver();
} else {
  if (process.env.WIGWAG_LIFELINE !== undefined) holdLifeline();
  const root = dirname(import.meta.dirname);
  const built = existsSync(join(root, 'dist', 'cli', 'main.js'));
  await import(built ? '../dist/cli/main.js' : '../cli/main.ts');
}
