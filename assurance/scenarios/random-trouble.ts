/** Trouble, at random: faults, local control, trains that break the rules, and a controller that dies or stalls. */
import type { Point } from '../../dsl/program.ts';
import { UPRIGHT_DEGREES } from '../simulator/boom.ts';
import { type Fault, RED_LAMPS } from '../simulator/faults.ts';
import { restsOn } from '../simulator/sensors.ts';
import type { Dice } from './dice.ts';
import { type Chances, type Table, work } from './random-working.ts';

const MOST_TRAINS = 4;
/** No train stays longer than this, so that one left at a signal does not hold up the rest of the run. */
const LONGEST_STAY_MS = 300_000;

export function trouble(table: Table): Chances {
  const { cabinet } = table.stage;
  const byHand = cabinet.switches.filter(({ role }) => !role.startsWith('box.'));
  return [
    ...equipmentFaults(table).map(([weight, make]) => [weight, () => failFor(table, make())] as const),
    ...byHand.map((point) => [3 / byHand.length, () => handle(table, point)] as const),
    [1.5, () => attend(table)],
    [1.5, () => strayTrain(table)],
    [1.5, () => upsetTrain(table)],
    ...controllerTrouble(table),
  ];
}

/** Works a local control, a route or one of the site's own inputs, and puts it back to rest after a while. */
function handle(table: Table, point: Point): void {
  const { stage, dice, later } = table;
  const { cabinet } = stage;
  const usual = restsOn(point);
  work(table, point);
  later(dice.spread(1000, 120_000), () => cabinet.isOn(point) !== usual && cabinet.turn(point, usual));
}

/** A maintainer resets the cabinet. Without this, one latched failure would keep the road shut for most of a run. */
function attend({ stage: { cabinet }, later }: Table): void {
  const [key, reset] = [cabinet.pointOf('local.selected'), cabinet.pointOf('local.reset')];
  if (reset === undefined) return;
  later(1000, () => cabinet.press(reset));
  if (key === undefined) return;
  cabinet.turn(key, true);
  later(2000, () => cabinet.turn(key, false));
}

/** If the reds are flashing with no train moving, a maintainer resets the cabinet and the signaller presses Raise. */
export function reopenRoad(table: Table): void {
  const { cabinet } = table.stage;
  if (cabinet.trains.some(({ moving }) => moving) || !RED_LAMPS.some((lamp) => cabinet.isRedDriven(lamp))) return;
  attend(table);
  const raise = cabinet.pointOf('box.raise');
  if (raise !== undefined) table.later(3000, () => cabinet.press(raise));
}

function failFor({ stage: { cabinet }, dice, later }: Table, faults: readonly Fault[]): void {
  for (const fault of faults) cabinet.fail(fault);
  later(dice.spread(dice.chance(0.3) ? 5 : 2000, 240_000), () => faults.forEach((fault) => cabinet.mend(fault)));
}

function barrierFault(dice: Dice, barrier: string): Fault {
  const degrees = Math.round(dice.between(0, UPRIGHT_DEGREES));
  const part = { kind: 'barrier', barrier } as const;
  return dice.pick<Fault>([
    { ...part, how: 'stuck' },
    { ...part, how: 'stuck', degrees },
    { ...part, how: 'slow', travelMs: dice.spread(9000, 40_000) },
    { ...part, how: 'lifted', degrees },
    { ...part, how: 'sinking', degrees },
    { ...part, how: 'dislocated' },
  ]);
}

function equipmentFaults({ stage: { cabinet }, dice }: Table): (readonly [weight: number, make: () => Fault[]])[] {
  const { points, equipment, devices } = cabinet.program;
  const each = <Thing>(
    weight: number,
    things: readonly Thing[],
    make: (thing: Thing) => Fault[],
  ): ReturnType<typeof equipmentFaults> => things.map((thing) => [weight / things.length, () => make(thing)]);
  const sections = cabinet.tracks.flatMap(({ line, sections }) =>
    sections.map(({ name }) => ({ line: line.name, section: name })),
  );
  const inputs = points.filter(({ direction }) => direction === 'input');
  return [
    ...each(1, equipment.roadSignals, ({ name: signal }) =>
      (dice.chance(0.5) ? RED_LAMPS : RED_LAMPS.filter(() => dice.chance(0.6))).map((lamp) => ({
        kind: 'lamp',
        signal,
        lamp,
      })),
    ),
    ...each(1.5, equipment.barriers, ({ name }) => [barrierFault(dice, name)]),
    ...each(1, sections, (part) => [{ kind: 'track', ...part, stuck: dice.pick(['occupied', 'clear']) }]),
    ...each(1.5, inputs, ({ name }) => [{ kind: 'input', point: name, value: dice.chance(0.5) }]),
    ...each(0.5, devices, ({ name }) => [{ kind: 'link', device: name }]),
    [0.4, () => [{ kind: dice.pick(['mains', 'standby']) }]],
    [0.1, () => [{ kind: 'mains' }, { kind: 'standby' }]],
  ];
}

function strayTrain({ stage: { cabinet }, dice, later }: Table): void {
  const track = dice.pick(cabinet.tracks);
  if (track === undefined || cabinet.trains.length >= MOST_TRAINS) return;
  const section = dice.pick(track.sections)?.name ?? 'island';
  const train = cabinet.addTrain({
    line: track.line.name,
    from: dice.pick(['a', 'b']),
    speedMps: track.line.speedMps * dice.between(0.2, 1.4),
    lengthM: dice.spread(10, 500),
    start: dice.chance(0.3) ? { kind: 'in', section } : undefined,
    overruns: dice.chance(0.5),
  });
  later(LONGEST_STAY_MS, () => cabinet.removeTrain(train));
}

function upsetTrain({ stage: { cabinet }, dice, later }: Table): void {
  const train = dice.pick(cabinet.trains);
  if (train === undefined) return;
  const [told, upset] = dice.pick<readonly [string, () => unknown]>([
    ['is stopped', () => (train.standing = true)],
    ['reverses', () => train.reverse()],
    ['vanishes from detection', () => (train.undetected = true)],
    ['will not stop at the signal', () => (train.overruns = true)],
  ]);
  cabinet.alter(upset, `Train ${train.name} ${told}`);
  later(dice.spread(200, 200_000), () => {
    if (!cabinet.trains.includes(train)) return;
    cabinet.alter(() => (train.goOn(), (train.undetected = false)), `Train ${train.name} runs normally again`);
  });
  later(LONGEST_STAY_MS, () => cabinet.removeTrain(train));
}

function controllerTrouble({ stage: { rig, cabinet }, dice, later }: Table): Chances {
  const start = (): void => rig.start({ damaged: dice.chance(0.15), connected: dice.chance(0.5) });
  const ownFault = (): void => {
    const fault = dice.pick(['recorderFault', 'retainedFault'] as const);
    cabinet.tell(`Fault: the ${fault === 'recorderFault' ? 'event record' : 'retained state'} cannot be written`);
    rig.setFault(fault, true);
    later(dice.spread(1000, 60_000), () => rig.setFault(fault, false));
  };
  return [
    [0.4, () => (rig.crash(), later(dice.spread(5, 20_000), start))],
    [0.25, () => (rig.stop(), later(dice.spread(5000, 60_000), start))],
    [0.5, () => rig.running && rig.stall(dice.spread(10, 2000))],
    [0.1, ownFault],
  ];
}
