/** The equipment as typed objects. Their ids come from the points' standard names, so they are alike at every site. */
import type { CrossingSpace } from './crossing-space.ts';
import { pointSource } from './quality.ts';
import { addInstance, type TypeName } from './types.ts';

interface Item {
  readonly name: string;
  readonly description: string;
  readonly properties: Readonly<Record<string, string>>;
  /** The standard name of the point behind each variable. */
  readonly roles: Readonly<Record<string, string>>;
}

const SECTIONS = ['a', 'a_inner', 'island', 'b_inner', 'b'];

function addItem(space: CrossingSpace, folder: string, type: TypeName, item: Item): void {
  const { name, description, properties, roles } = item;
  const id = `${folder}/${name}`;
  const wired = Object.entries(roles).flatMap(([member, role]) =>
    space.program.points.filter((point) => point.role === role).map((point) => ({ member, point })),
  );
  const optionals = wired.map(({ member }) => member);
  addInstance(space.namespace, space.type(type), { parent: space.node(folder), id, name, description }, optionals);
  for (const [member, text] of Object.entries(properties)) space.setText(`${id}/${member}`, text);
  for (const { member, point } of wired) space.bindSignal(`${id}/${member}`, pointSource(space.program, point));
}

function addBarriers(space: CrossingSpace): void {
  for (const { name, side, drive, group } of space.program.equipment.barriers) {
    addItem(space, 'Barriers', 'BarrierType', {
      name,
      description: `Barrier ${name}`,
      properties: { Side: side, Drive: drive, Group: group },
      roles: {
        Raised: `barrier.${name}.raised`,
        Above45: `barrier.${name}.above_45`,
        Lowered: `barrier.${name}.lowered`,
        Intact: `barrier.${name}.intact`,
        HoldUp: `barrier.${name}.hold_up`,
        Lower: `barrier.${name}.lower`,
        Raise: `barrier.${name}.raise`,
      },
    });
  }
}

function addTrackSections(space: CrossingSpace): void {
  for (const { name: line } of space.program.equipment.lines) {
    for (const section of SECTIONS) {
      const clear = `track.${line}.${section}.clear`;
      if (!space.program.points.some(({ role }) => role === clear)) continue;
      addItem(space, 'TrackSections', 'TrackSectionType', {
        name: `${line}.${section}`,
        description: `Section ${section} of line ${line}`,
        properties: { Line: line },
        roles: { Clear: clear },
      });
    }
  }
}

export function addEquipment(space: CrossingSpace): void {
  addBarriers(space);
  addTrackSections(space);
  for (const { name, side } of space.program.equipment.roadSignals) {
    addItem(space, 'RoadSignals', 'RoadSignalType', {
      name,
      description: `Road signal ${name}`,
      properties: { Side: side },
      roles: { RedLeftLit: `road.${name}.red_left.lit`, RedRightLit: `road.${name}.red_right.lit` },
    });
  }
  for (const { name, label, line } of space.program.equipment.railSignals) {
    addItem(space, 'RailSignals', 'RailSignalType', {
      name,
      description: `Protecting signal ${label}`,
      properties: { Label: label, Line: line },
      roles: { RouteSet: `signal.${name}.route_set`, Released: `signal.${name}.release` },
    });
  }
}
