/** Independent Modbus peers, which come from the operating system's packages and may be missing. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir, until } from './cli.ts';

export const PYTHON = '/usr/bin/python3';

const probes = {
  socat: ['socat', '-V'],
  mbpoll: ['mbpoll', '-V'],
  pymodbus: [PYTHON, '-c', 'import pymodbus.server, serial_asyncio'],
};
const installed = new Map();
const children = new Set();
process.on('exit', () => children.forEach((child) => child.kill('SIGKILL')));

function isInstalled(peer) {
  const [command, ...args] = probes[peer];
  if (!installed.has(peer)) installed.set(peer, spawnSync(command, args).status === 0);
  return installed.get(peer);
}

/** Like `describe`, where the peers are installed. Otherwise it says what was left out, which in CI is a failure. */
export function describeWith(peers, title, body) {
  const missing = peers.filter((peer) => !isInstalled(peer)).join(' and ');
  if (missing === '') return void describe(title, body);
  const message = `Left out, because ${missing} is not installed: ${title}`;
  if (process.env.CI !== 'true') return void process.on('exit', () => console.log(message));
  it(title, () => {
    throw new Error(message);
  });
}

export function startPeer(command, args) {
  const child = spawn(command, args, { stdio: ['pipe', 'pipe', 'ignore'] });
  children.add(child);
  const ended = once(child, 'exit').then(() => children.delete(child));
  return { child, stop: (signal = 'SIGKILL') => (child.kill(signal), ended) };
}

/** Two serial ports joined by a cable. */
export async function serialPair(folder = tempDir()) {
  const [near, far] = [join(folder, 'near'), join(folder, 'far')];
  const socat = startPeer('socat', [`pty,raw,echo=0,link=${near}`, `pty,raw,echo=0,link=${far}`]);
  await until('socat has made its ports', () => existsSync(near) && existsSync(far));
  return { folder, near, far, stop: () => socat.stop('SIGTERM') };
}
