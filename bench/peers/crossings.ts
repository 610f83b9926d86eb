/**
 * Many crossings in one process, since fifty controllers would need 15 GB. Each is the real OPC UA server in front of
 * Cullybackey's logic and simulated equipment, kept in step with the real clock.
 */
import { BehaviorSubject } from 'rxjs';
import { Stage } from '../../assurance/scenarios/stage.ts';
import { freePorts, LOOPBACK } from '../../cli/demo/free-ports.ts';
import type { Point } from '../../dsl/program.ts';
import { startOpcuaServer } from '../../io/opcua/server.ts';
import { sharedClockMs } from '../../io/service/messages.ts';
import type { LiveState } from '../../runtime/ports.ts';
import { silentLog } from '../support/cabinet.ts';
import { DEFAULT_SCAN_MS, FLIPPED } from '../support/field.ts';
import { answerWith, peerSettings } from '../support/peer.ts';
import { cullybackey } from '../support/release.ts';

export interface CrossingsSettings {
  readonly stateDir: string;
  readonly count: number;
}

export interface ServedCrossing {
  readonly name: string;
  readonly url: string;
  /** The changes of the flipped input since the last question, on the clock that processes share. */
  readonly flipsMs: number[];
}

/** As often as a controller speaks to its service process. */
const TICK_MS = 200;
const FLIP_EVERY_MS = 500;

const { stateDir, count } = peerSettings<CrossingsSettings>();
const original = cullybackey();

async function serve(name: string, port: number): Promise<ServedCrossing> {
  const program = { ...original, name, title: name };
  const stage = new Stage(program, {});
  const { cabinet, rig } = stage;
  stage.comeToRest();
  const health = { periodMs: DEFAULT_SCAN_MS, scans: 0, overruns: 0, longestGapMs: 0, devices: [] };
  const state = (): LiveState => ({ alive: true, wallMs: Date.now(), values: rig.values.slice(), timers: [], health });
  const state$ = new BehaviorSubject(state());
  const command = (): Promise<never> => Promise.reject(new Error('The box only watches'));
  const options = { listen: { host: LOOPBACK, port }, stateDir, log: silentLog };
  const { url } = await startOpcuaServer({ program, state$, command }, options);
  const flipsMs: number[] = [];
  const point = cabinet.pointOf(FLIPPED) as Point;
  const flip = (): void => {
    flipsMs.push(sharedClockMs());
    cabinet.turn(point, !cabinet.isOn(point));
    stage.runFor(DEFAULT_SCAN_MS);
    state$.next(state());
    setTimeout(flip, FLIP_EVERY_MS * (0.5 + Math.random()));
  };
  flip();
  setInterval(() => state$.next(state()), TICK_MS);
  return { name, url, flipsMs };
}

const crossings: ServedCrossing[] = [];
for (const port of await freePorts(count)) crossings.push(await serve(`Crossing${crossings.length + 1}`, port));
answerWith(() => crossings.map((crossing) => ({ ...crossing, flipsMs: crossing.flipsMs.splice(0) })));
