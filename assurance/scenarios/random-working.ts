/** Ordinary working, at random: trains that keep the rules, and a signaller who may press anything at any time. */
import type { Point } from '../../dsl/program.ts';
import type { Track } from '../simulator/track.ts';
import type { Train } from '../simulator/train.ts';
import type { Dice } from './dice.ts';
import type { Stage } from './stage.ts';

/** Things that may happen next, each with its weight. */
export type Chances = readonly (readonly [weight: number, happen: () => void])[];

export interface Table {
  readonly stage: Stage;
  readonly dice: Dice;
  /** Has something done a while from now. */
  readonly later: (delayMs: number, deed: () => void) => void;
}

/** The least time between one train leaving a line and another entering from the other end. */
const TURNROUND_MS = 3000;
const MODE_SWITCH = /^(box\.auto_|daylight$|local\.selected$)/;

export function ordinaryWorking(table: Table): Chances {
  const { stage, dice } = table;
  const { cabinet, rig } = stage;
  const controls = cabinet.switches.filter(({ role }) => role.startsWith('box.') || role === 'daylight');
  const routes = cabinet.switches.filter(({ role }) => role.endsWith('.route_set'));
  const local = new Set(cabinet.switches.filter(({ role }) => role.startsWith('local.')).map(({ signal }) => signal));
  const commands = rig.program.commands.filter(({ button }) => button === undefined || !local.has(button));
  const cancelRoute = (): void => {
    const route = routes.find((point) => cabinet.isOn(point));
    if (route !== undefined) cabinet.turn(route, false);
  };
  const setClock = (): void => {
    const window = dice.pick(rig.program.windows);
    if (window === undefined) return;
    cabinet.tell('The clock is set to a minute before a time-of-day window opens or closes');
    rig.setClock(dice.pick([window.fromMin, window.toMin]) + 24 * 60 - 1);
  };
  return [
    ...cabinet.tracks.map((track) => [10 / cabinet.tracks.length, traffic(table, track)] as const),
    ...controls.map((point) => [3 / controls.length, () => work(table, point)] as const),
    ...commands.map(({ name }) => [2 / commands.length, () => rig.send(name, 'a client')] as const),
    [routes.length > 0 ? 0.5 : 0, cancelRoute],
    [0.2, setClock],
  ];
}

/** Turns a switch over, or presses a button, now and then for a long time. */
export function work({ stage: { cabinet }, dice, later }: Table, point: Point): void {
  if (MODE_SWITCH.test(point.role) || cabinet.isOn(point)) return cabinet.turn(point, !cabinet.isOn(point));
  if (dice.chance(0.85)) return cabinet.press(point);
  cabinet.turn(point, true, `${point.name} is held in`);
  later(dice.spread(500, 60_000), () => cabinet.turn(point, false, `${point.name} is let go`));
}

/** Starts a train if the line can take one: when it is empty, or behind a train that is running clear of the road. */
function traffic({ stage: { cabinet }, dice, later }: Table, track: Track): () => void {
  const { line, island } = track;
  // If every train could be followed the line would never empty, and all would run one way, ever slower.
  let mayFollow = false;
  let emptySinceMs: number | undefined = -Infinity;
  const moveOff = (train: Train): void => {
    if (!cabinet.trains.includes(train)) return;
    if (train.moving) later(dice.spread(1000, 60_000), () => moveOff(train));
    else cabinet.alter(() => train.goOn());
  };
  return () => {
    const ahead = cabinet.trains.findLast((train) => train.track === track);
    if (ahead === undefined) emptySinceMs ??= cabinet.nowMs;
    const free = ahead
      ? mayFollow && ahead.moving && ahead.hasCleared(island)
      : cabinet.nowMs - (emptySinceMs ?? 0) >= TURNROUND_MS;
    if (!free) return;
    mayFollow = dice.chance(0.3);
    emptySinceMs = undefined;
    const stops = dice.chance(0.15);
    const train = cabinet.addTrain({
      line: line.name,
      from: ahead?.from ?? dice.pick(['a', 'b']),
      speedMps: Math.min(ahead?.speedMps ?? Infinity, line.speedMps * Math.min(1, dice.between(0.4, 1.3))),
      lengthM: dice.spread(20, 300),
      stop: stops ? { kind: 'out', distanceM: dice.between(1, line.strikeInM / 2) } : undefined,
    });
    if (stops) later(dice.spread(1000, 60_000), () => moveOff(train));
  };
}
