/** The fast module and the bare loop, both wired as Cullybackey's cabinet is. */
import { join } from 'node:path';
import { Cabinet } from '../../assurance/simulator/cabinet.ts';
import type { Point } from '../../dsl/program.ts';
import type { Flip, Flips, ModuleReport, ModuleSettings } from '../peers/module.ts';
import { Started, startPeer, until } from './processes.ts';
import { cullybackey } from './release.ts';

export const DEFAULT_SCAN_MS = 5;
/** The one input of the crossing that an output answers every time, in the same scan, and with no other effect. */
export const FLIPPED = 'daylight';
const ANSWER = 'floodlights';

const program = cullybackey();
const addressOf = (role: string): number => (program.points.find((point) => point.role === role) as Point).address;
const pair = { input: addressOf(FLIPPED), coil: addressOf(ANSWER) };
const inputs = program.points.filter(({ direction }) => direction === 'input');

export interface FastModule {
  readonly port: number;
  /** Waits for it, and gives its time on the clock that processes share. */
  firstWriteMs(): Promise<number>;
  flip(flips: Flips): Promise<readonly Flip[]>;
}

export async function startModule(): Promise<FastModule> {
  const cabinet = new Cabinet(program);
  const settings: ModuleSettings = {
    ...pair,
    inputs: inputs.toSorted((a, b) => a.address - b.address).map((point) => cabinet.read(point)),
  };
  const module = startPeer('module', settings);
  const ask = (flips: Partial<Flips> = {}): Promise<ModuleReport> => module.ask<ModuleReport>(flips);
  return {
    port: (await ask()).port,
    async firstWriteMs() {
      await until('the module is written to', async () => (await ask()).firstWriteMs !== undefined);
      return (await ask()).firstWriteMs as number;
    },
    flip: async (flips) => (await ask(flips)).flips,
  };
}

export function startBareLoop(port: number, periodMs: number): Started {
  const counts = { inputCount: inputs.length, coilCount: program.points.length - inputs.length };
  const settings = JSON.stringify({ port, periodMs, ...counts, ...pair });
  return new Started(join(import.meta.dirname, '..', 'peers', 'bare-loop.js'), [settings]);
}
