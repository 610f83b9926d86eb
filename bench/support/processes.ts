/** The processes that a measurement starts, and what Linux says of them. None outlives the script. */
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Problem } from '../../runtime/problem.ts';

const STDERR_KEPT = 2000;
const running = new Set<Started>();

process.on('exit', () => running.forEach(({ child }) => child.kill('SIGKILL')));

/** A Node process with a message channel. */
export class Started {
  readonly child: ChildProcess;
  readonly #ended: Promise<unknown>;
  #stderr = '';

  constructor(file: string, args: readonly string[]) {
    this.child = spawn(process.execPath, [file, ...args], { stdio: ['ignore', 'ignore', 'pipe', 'ipc'] });
    this.child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.#stderr = (this.#stderr + text).slice(-STDERR_KEPT);
    });
    running.add(this);
    this.#ended = once(this.child, 'close').then(() => running.delete(this));
  }

  get pid(): number {
    return this.child.pid as number;
  }

  /** Throws if it has ended, since nothing measured after that would mean anything. */
  insistAlive(): void {
    if (!running.has(this)) throw new Problem(`${this.child.spawnargs.join(' ')} has ended:\n${this.#stderr}`);
  }

  /** Sends a peer a question, and gives its answer. */
  async ask<Answer>(question: object): Promise<Answer> {
    this.child.send(question, () => undefined);
    const [answer] = await Promise.race([once(this.child, 'message'), this.#ended.then(() => [])]);
    this.insistAlive();
    return answer as Answer;
  }

  async stop(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.#ended;
  }
}

export async function stopAll(): Promise<void> {
  await Promise.all([...running].map((started) => started.stop()));
}

/** Starts a file of bench/peers/. */
export function startPeer(name: string, settings: object): Started {
  return new Started(join(import.meta.dirname, '..', 'peers', `${name}.ts`), [JSON.stringify(settings)]);
}

/** Resident memory, now and at its peak. A megabyte is a million bytes. */
export function memoryOf(pid: number): { nowMb: number; peakMb: number } {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  const mb = (field: string): number => (Number(new RegExp(`${field}:\\s+(\\d+)`).exec(status)?.[1]) * 1024) / 1e6;
  return { nowMb: mb('VmRSS'), peakMb: mb('VmHWM') };
}

export function threadsOf(pid: number): number[] {
  return readdirSync(`/proc/${pid}/task`).map(Number);
}

/** The time that all of its threads have spent on a core. */
export function cpuMsOf(pid: number): number {
  return threadsOf(pid).reduce(
    (ms, id) => ms + parseInt(readFileSync(`/proc/${pid}/task/${id}/schedstat`, 'utf8')) / 1e6,
    0,
  );
}

export function ownCpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

export function childOf(pid: number): number | undefined {
  return parseInt(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8')) || undefined;
}

export async function until(what: string, holds: () => boolean | Promise<boolean>, mostMs = 180_000): Promise<void> {
  for (const dueMs = performance.now() + mostMs; !(await holds()); await sleep(20)) {
    if (performance.now() > dueMs) throw new Problem(`Gave up waiting until ${what}.`);
  }
}
