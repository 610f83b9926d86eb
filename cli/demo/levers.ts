/** What a newcomer may do to a simulated crossing. It is worked out from the equipment, so it fits any crossing. */
import type { Cabinet } from '../../assurance/simulator/cabinet.ts';
import { type Fault, nameOfPart, RED_LAMPS } from '../../assurance/simulator/faults.ts';
import type { TrainPlan } from '../../assurance/simulator/train.ts';
import type { Lever } from '../../io/web/demo/protocol.ts';

export interface WorkingLever extends Pick<Lever, 'group' | 'label'> {
  readonly isOn?: () => boolean;
  readonly isBarred?: () => boolean;
  pull(on: boolean): void;
}

/** One from each end of each line. */
export function trainLevers(cabinet: Cabinet): WorkingLever[] {
  const { lines } = cabinet.program.equipment;
  return lines.flatMap(({ name: line }) =>
    (['a', 'b'] as const).map((from) => {
      return trainLever(cabinet, `Train from ${from}${lines.length > 1 ? ` (${line})` : ''}`, { line, from });
    }),
  );
}

export function overrunLevers(cabinet: Cabinet): WorkingLever[] {
  return cabinet.program.equipment.railSignals.slice(0, 1).map(({ label, line, end }) => {
    return trainLever(cabinet, `Train that overruns ${label}`, { line, from: end, overruns: true });
  });
}

/** The simulated trains do not see each other, so one may only follow another that is past the road. */
function trainLever(cabinet: Cabinet, label: string, plan: TrainPlan): WorkingLever {
  const isBarred = (): boolean =>
    cabinet.trains.some((train) => {
      return train.track.line.name === plan.line && (train.from !== plan.from || !train.hasCleared(train.track.island));
    });
  return { group: 'Trains', label, isBarred, pull: () => void cabinet.addTrain(plan) };
}

export function faultLevers(cabinet: Cabinet): WorkingLever[] {
  const { equipment, devices } = cabinet.program;
  const [signal, line] = [equipment.roadSignals[0]?.name, equipment.lines[0]?.name];
  const [barrier, last] = [equipment.barriers[0]?.name, equipment.barriers.at(-1)?.name];
  const menu = new Map<string, readonly Fault[]>();
  if (cabinet.pointOf('power.main')) menu.set('Mains fails', [{ kind: 'mains' }]);
  if (signal !== undefined) {
    menu.set(
      `Both reds of ${signal} fail`,
      RED_LAMPS.map((lamp) => ({ kind: 'lamp', signal, lamp })),
    );
  }
  if (barrier !== undefined) menu.set(`Barrier ${barrier} jams`, [{ kind: 'barrier', barrier, how: 'stuck' }]);
  if (last !== undefined && last !== barrier && cabinet.pointOf(`barrier.${last}.intact`)) {
    menu.set(`Barrier ${last} is hit`, [{ kind: 'barrier', barrier: last, how: 'dislocated' }]);
  }
  if (line !== undefined) menu.set('Track circuit fails', [{ kind: 'track', line, section: 'a', stuck: 'occupied' }]);
  menu.set(
    'Modbus link is cut',
    devices.map(({ name }) => ({ kind: 'link', device: name })),
  );
  return [...menu].map(([label, faults]) => ({
    group: 'Faults',
    label,
    isOn: () => faults.some((fault) => cabinet.faults.has(nameOfPart(fault))),
    pull: (on) => faults.forEach((fault) => (on ? cabinet.fail(fault) : cabinet.mend(fault))),
  }));
}

/** The key switch and buttons with which a maintainer works the crossing, and resets it after a failure. */
export function cabinetLevers(cabinet: Cabinet): WorkingLever[] {
  const labels = { selected: 'Local control', lower: 'Local lower', raise: 'Local raise', reset: 'Reset' };
  return Object.entries(labels).flatMap(([name, label]): WorkingLever[] => {
    const point = cabinet.pointOf(`local.${name}`);
    if (point === undefined) return [];
    if (name !== 'selected') return [{ group: 'Cabinet', label, pull: () => cabinet.press(point) }];
    return [{ group: 'Cabinet', label, isOn: () => cabinet.isOn(point), pull: (on) => cabinet.turn(point, on) }];
  });
}

export function signallerLevers(cabinet: Cabinet): WorkingLever[] {
  if (cabinet.program.equipment.railSignals.length === 0) return [];
  const pull = (on: boolean): void => {
    cabinet.tell(on ? 'You take over from the simulated signaller' : 'The simulated signaller takes over');
    cabinet.signaller.onDuty = !on;
  };
  return [{ group: 'Signaller', label: 'Take over', isOn: () => !cabinet.signaller.onDuty, pull }];
}

/** Routes belong to the interlocking and not to the crossing's panel, so they are still set for a human signaller. */
export function workRoutes(cabinet: Cabinet): void {
  for (const { name, label, line, end } of cabinet.program.equipment.railSignals) {
    const route = cabinet.pointOf(`signal.${name}.route_set`);
    const next = cabinet.trains.find((it) => it.track.line.name === line && !it.hasCleared(it.track.island));
    const wanted = next?.from === end;
    if (route === undefined || cabinet.isOn(route) === wanted) continue;
    if (wanted && (cabinet.signaller.onDuty || next.signalAhead === undefined)) continue;
    cabinet.turn(route, wanted, `The route from signal ${label} is ${wanted ? 'set' : 'cancelled'}`);
  }
}
