/**
 * What the OPC UA server and its clients agree on: namespaces, node ids and the description of a crossing. It does not
 * import node-opcua, so anything may import it.
 */
import type { Alarm, Command, Equipment, Indication, Point, Program } from '../../dsl/program.ts';

/** Holds the object types. Its index is 2. */
export const TYPES_NAMESPACE = 'urn:wigwag:types';
/** Holds the crossing and everything beneath it. Its index is 3. */
export const CROSSING_NAMESPACE = 'urn:wigwag:crossing';

/** An observer reads; a signaller also commands and acknowledges; a maintainer acknowledges and frees control. */
export const ROLES = ['observer', 'signaller', 'maintainer'] as const;
export type Role = (typeof ROLES)[number];

/** String identifiers in the crossing's namespace. Each is the node's browse path beneath the crossing. */
export const nodeIds = {
  /** The object, which is also the source and the notifier of its alarms' events. */
  crossing: 'Crossing',
  /** String: a `CrossingDescription` as JSON. */
  description: 'Description',
  /** String. */
  fingerprint: 'Fingerprint',
  /** String: the `Role` of the session that reads it. */
  role: 'Role',
  /** UInt32: goes up twice a second while the controller scans, and is Bad when it does not. */
  heartbeat: 'Health/Heartbeat',
  /** Boolean: every device's inputs are fresh. */
  ioOk: 'Health/IoOk',
  /** Boolean. */
  point: (name: string): string => `Points/${name}`,
  /** Boolean. */
  indication: (name: string): string => `Indications/${name}`,
  /** Boolean: the alarm is active. */
  alarm: (name: string): string => `Alarms/${name}`,
  /** An AlarmConditionType object. Its events have the alarm's name as their ConditionName. */
  condition: (name: string): string => `Conditions/${name}`,
  /** Boolean: nothing is waiting to be acknowledged. */
  acknowledged: (name: string): string => `Conditions/${name}-AckedState-Id`,
  /** ByteString: the EventId to give to Acknowledge. */
  eventId: (name: string): string => `Conditions/${name}-EventId`,
  /** The object on which commands are called. */
  commands: 'Commands',
  /** A method with no inputs. Its outputs are two Strings: `accepted`, `refused` or `expired`, and the reason. */
  command: (name: string): string => `Commands/${name}`,
  /** String: why the logic would refuse the command now; empty if it would not. */
  refusal: (name: string): string => `Refusals/${name}`,
  /** The object on which `takeControl` and `releaseControl` are called. They answer as commands do. */
  control: 'Control',
  takeControl: 'Control/Take',
  releaseControl: 'Control/Release',
  /** String: the user whose session has control; empty if none has. */
  controlHolder: 'Control/Holder',
} as const;

/** What a panel needs to draw a crossing that it has never seen. */
export interface CrossingDescription {
  /** Goes up only when a field is removed or changes its meaning. */
  readonly version: 1;
  readonly name: string;
  readonly title: string;
  readonly order: string;
  readonly fingerprint: string;
  readonly timeZone: string;
  readonly signalBox?: Program['signalBox'];
  readonly equipment: Omit<Equipment, 'lines'> & {
    readonly lines: readonly Omit<Equipment['lines'][number], 'place'>[];
  };
  readonly points: readonly Pick<Point, 'name' | 'role' | 'description' | 'direction' | 'device'>[];
  readonly commands: readonly Pick<Command, 'name' | 'label'>[];
  readonly indications: readonly Omit<Indication, 'signal'>[];
  readonly alarms: readonly (Omit<Alarm, 'signal'> & { readonly severity: number })[];
}

/** OPC UA's scale runs from 1 to 1000. What the Order requires, or blinds the controller, comes first. */
export function severityOf({ requiredBy, origin }: Alarm): number {
  if (requiredBy !== undefined) return 900;
  return { system: 800, clause: 700, crossing: 500 }[origin];
}

export function describeCrossing(program: Program): CrossingDescription {
  const { name, title, order, fingerprint, timeZone, signalBox, equipment } = program;
  return {
    version: 1,
    name,
    title,
    order,
    fingerprint,
    timeZone,
    signalBox,
    equipment: {
      ...equipment,
      lines: equipment.lines.map(({ name, speedMps, strikeInM, islandM }) => ({ name, speedMps, strikeInM, islandM })),
    },
    points: program.points.map(({ name, role, description, direction, device }) => {
      return { name, role, description, direction, device };
    }),
    commands: program.commands.map(({ name, label }) => ({ name, label })),
    indications: program.indications.map(({ name, label, requiredBy }) => ({ name, label, requiredBy })),
    alarms: program.alarms.map((alarm) => {
      const { name, label, requiredBy, origin, missing } = alarm;
      return { name, label, requiredBy, origin, missing, severity: severityOf(alarm) };
    }),
  };
}
