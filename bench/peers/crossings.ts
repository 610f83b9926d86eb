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

export interface Change {
  /** On the clock that processes share. */
  readonly atMs: number;
  readonly value: boolean;
}

export interface ServedCrossing {
  readonly name: string;
  readonly url: string;
  /** The changes of the flipped input since the last question. */
  readonly flips: Change[];
}

/** As often as a controller speaks to its service process. */
const TICK_MS = 200;
const FLIP_EVERY_MS = 1000;

const { stateDir, count } = peerSettings<CrossingsSettings>();
const original = cullybackey();

async function serve(name: string, port: number): Promise<ServedCrossing> {
  const program = { ...original, name, title: name };
  const stage = new Stage(program, {});
  const { cabinet, rig } = stage;
  stage.comeToRest();
  const state = (): LiveState => {
    const scans = Math.floor(performance.now() / DEFAULT_SCAN_MS);
    const health = { periodMs: DEFAULT_SCAN_MS, scans, overruns: 0, longestGapMs: 0, devices: [] };
    return { alive: true, wallMs: Date.now(), values: rig.values.slice(), timers: [], health };
  };
  const state$ = new BehaviorSubject(state());
  const command = (): Promise<never> => Promise.reject(new Error('The box only watches'));
  const options = { listen: { host: LOOPBACK, port }, stateDir, log: silentLog };
  const { url } = await startOpcuaServer({ program, state$, command }, options);
  const flips: Change[] = [];
  const point = cabinet.pointOf(FLIPPED) as Point;
  const flip = (): void => {
    flips.push({ atMs: sharedClockMs(), value: !cabinet.isOn(point) });
    cabinet.turn(point, !cabinet.isOn(point));
    stage.runFor(DEFAULT_SCAN_MS);
    state$.next(state());
    setTimeout(flip, FLIP_EVERY_MS * (0.5 + Math.random()));
  };
  flip();
  setInterval(() => state$.next(state()), TICK_MS);
  return { name, url, flips };
}

const crossings: ServedCrossing[] = [];
for (const port of await freePorts(count)) crossings.push(await serve(`Crossing${crossings.length + 1}`, port));
answerWith(() => crossings.map((crossing) => ({ ...crossing, flips: crossing.flips.splice(0) })));
