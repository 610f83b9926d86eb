/** Which piece of equipment drives each standard input. */
import type { Point } from '../../dsl/program.ts';
import type { Cabinet } from './cabinet.ts';
import { nameOfPart, RED_LAMPS } from './faults.ts';

export type Sensor = () => boolean;

/** By role. An input with none of these roles is a button or a switch. */
export function fitSensors(cabinet: Cabinet): Map<string, Sensor> {
  const { booms, tracks, trains, faults, program } = cabinet;
  const sensors = new Map<string, Sensor>();
  for (const boom of booms) {
    const prefix = `barrier.${boom.barrier.name}`;
    sensors.set(`${prefix}.raised`, () => boom.raised);
    sensors.set(`${prefix}.above_45`, () => boom.above45);
    sensors.set(`${prefix}.lowered`, () => boom.lowered);
    sensors.set(`${prefix}.intact`, () => boom.intact);
  }
  for (const track of tracks) {
    const line = track.line.name;
    const isClear = (stretch: { fromM: number; toM: number }): boolean =>
      !trains.some((train) => train.track === track && !train.undetected && train.isIn(stretch));
    for (const section of track.sections) {
      const part = nameOfPart({ kind: 'track', line, section: section.name });
      sensors.set(`track.${line}.${section.name}.clear`, () => {
        const fault = faults.get(part);
        return fault?.kind === 'track' ? fault.stuck === 'clear' : isClear(section);
      });
    }
    for (const [end, atM] of Object.entries(track.outerM)) {
      const treadle = { fromM: atM, toM: atM };
      sensors.set(`treadle.${line}.${end}.normal`, () => isClear(treadle));
    }
  }
  for (const { name: signal } of program.equipment.roadSignals) {
    for (const lamp of RED_LAMPS) {
      const part = nameOfPart({ kind: 'lamp', signal, lamp });
      sensors.set(`road.${signal}.${lamp}.lit`, () => cabinet.isRedDriven(lamp) && !faults.has(part));
    }
  }
  for (const [role, kind] of [['power.main', 'mains'] as const, ['power.standby', 'standby'] as const]) {
    const part = nameOfPart({ kind });
    sensors.set(role, () => !faults.has(part));
  }
  return sensors;
}

/** A switch starts off, unless it is the photocell or its name says that on is how it rests. */
export function restsOn({ role }: Point): boolean {
  return /^daylight$|(^|\.)(clear|normal|intact|healthy|ok)$/.test(role);
}
