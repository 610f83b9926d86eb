import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { freePorts, LOOPBACK } from '../../cli/demo/free-ports.ts';
import { sharedClockMs } from '../../io/service/messages.ts';
import { newStateDir } from './access.ts';
import { Started, until } from './processes.ts';
import { CULLYBACKEY, releasedCommand } from './release.ts';

/** The released `wigwag run` on Cullybackey, with its recorder, its clauses and its OPC UA server. */
export interface RunningController {
  readonly process: Started;
  readonly stateDir: string;
  readonly opcuaUrl: string;
  /** On the clock that processes share. */
  readonly launchedMs: number;
  /** The lines of its log. */
  readonly log: readonly string[];
  /** OPC UA is up. */
  isServing(): boolean;
  serving(): Promise<void>;
  /** The lines that tell of a broken logic clause. */
  breaches(): string[];
}

export async function startController(modulePort: number, periodMs?: number): Promise<RunningController> {
  const command = releasedCommand();
  const stateDir = await newStateDir();
  const address = `${LOOPBACK}:${(await freePorts(1))[0]}`;
  const args = ['run', CULLYBACKEY, '--device', `cabinet=tcp://${LOOPBACK}:${modulePort}`];
  args.push('--state-dir', stateDir, '--opcua', address, ...(periodMs ? ['--scan', `${periodMs}ms`] : []));
  const launchedMs = sharedClockMs();
  const started = new Started(command, args);
  const log: string[] = [];
  createInterface(started.child.stderr as Readable).on('line', (line) => log.push(line));
  const isServing = (): boolean => (started.insistAlive(), log.some((line) => line.includes('OPC UA is at')));
  return {
    process: started,
    stateDir,
    opcuaUrl: `opc.tcp://${address}`,
    launchedMs,
    log,
    isServing,
    serving: () => until('OPC UA is up', isServing),
    breaches: () => log.filter((line) => line.includes('Logic clause')),
  };
}
