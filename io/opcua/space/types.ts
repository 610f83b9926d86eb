/** The object types. One table gives both the types and their instances, so the two cannot differ. */
import { type BaseNode, DataType, type INamespace, type UAMethod, type UAObject, type UAObjectType } from 'node-opcua';
import type { UAVariable } from 'node-opcua';

type ValueType = 'Boolean' | 'String' | 'UInt32' | 'Double';

interface Member {
  readonly kind: 'property' | 'variable' | 'folder' | 'object' | 'method';
  readonly description: string;
  readonly dataType?: ValueType;
  readonly objectType?: string;
  /** Present only where the crossing has the point. */
  readonly optional?: boolean;
}

interface TypeDefinition {
  readonly description: string;
  readonly subtypeOf?: string;
  readonly members: Readonly<Record<string, Member>>;
}

const property = (description: string): Member => ({ kind: 'property', dataType: 'String', description });
const variable = (dataType: ValueType, description: string): Member => ({ kind: 'variable', dataType, description });
const point = (description: string): Member => ({ ...variable('Boolean', description), optional: true });
const folder = (description: string): Member => ({ kind: 'folder', description });

/** A type comes after those that it holds. */
const TYPES = {
  BarrierType: {
    description: 'A lifting barrier',
    members: {
      Side: property('The side of the railway on which it stands: a or b'),
      Drive: property('gravity or motor'),
      Group: property('entry or exit'),
      Raised: point('Proved raised'),
      Above45: point('Proved at 45 degrees or more'),
      Lowered: point('Proved lowered'),
      Intact: point('The boom is not dislocated'),
      HoldUp: point('Ordered to rise and stay up'),
      Lower: point('Driven down'),
      Raise: point('Driven up'),
    },
  },
  RoadSignalType: {
    description: 'A road traffic light signal: an amber and a pair of flashing reds',
    members: {
      Side: property('The side of the railway on which it stands: a or b'),
      RedLeftLit: point('Current flows in the left red lamp'),
      RedRightLit: point('Current flows in the right red lamp'),
    },
  },
  TrackSectionType: {
    description: 'A length of line with its own train detection',
    members: { Line: property('The line that it is part of'), Clear: point('No train is in the section') },
  },
  RailSignalType: {
    description: 'A railway signal that protects the crossing',
    members: {
      Label: property('Its number on the railway'),
      Line: property('The line that it stands on'),
      RouteSet: point('The interlocking has set the route from it'),
      Released: point('The crossing permits it to clear'),
    },
  },
  FieldDeviceType: {
    description: 'A Modbus I/O module',
    members: {
      Ok: variable('Boolean', 'Its inputs are fresh'),
      Problem: variable('String', 'The last thing that went wrong; empty if nothing has'),
      Requests: variable('Double', 'Requests sent since the controller started'),
      Errors: variable('Double', 'Requests that failed'),
      Reconnects: variable('Double', 'Times that the link was made again'),
      RoundTripMs: variable('Double', 'The time that a request takes, in milliseconds'),
    },
  },
  HealthType: {
    description: 'How the controller itself is faring',
    members: {
      Heartbeat: variable('UInt32', 'Goes up twice a second while the controller scans'),
      IoOk: variable('Boolean', "Every device's inputs are fresh"),
      ScanPeriodMs: variable('Double', 'The scan period, in milliseconds'),
      Scans: variable('Double', 'Scans since the controller started'),
      Overruns: variable('Double', 'Scans that began later than the longest gap allowed'),
      LongestGapMs: variable('Double', 'The longest gap between two scans, in milliseconds'),
    },
  },
  ControlType: {
    description: 'Which one session may give commands',
    members: {
      Holder: variable('String', 'The user whose session has control; empty if none has'),
      Take: { kind: 'method', description: 'Takes control, if no other session has it' },
      Release: { kind: 'method', description: 'Gives control up. A maintainer may release it from any session' },
    },
  },
  CrossingType: {
    description: 'A level crossing and its controller',
    members: {
      Name: property('Its name in the crossing file'),
      Title: property('What to call it on a display'),
      Order: property('The legal name of its Order'),
      Fingerprint: property('SHA-256 of the running program'),
      Description: property('Its equipment, points, commands, indications and alarms, as JSON'),
      Role: property('The role of the session that reads this: observer, signaller or maintainer'),
      Health: { kind: 'object', objectType: 'HealthType', description: 'How the controller itself is faring' },
      Control: { kind: 'object', objectType: 'ControlType', description: 'Which one session may give commands' },
      Points: folder('Every field input and output'),
      Indications: folder('What the signaller is shown'),
      Alarms: folder('Each alarm as a Boolean that is true while it is active'),
      Conditions: folder('Each alarm as a condition, with its acknowledgement'),
      Commands: folder('A method for each command'),
      Refusals: folder('Why each command would be refused now; empty if it would not'),
      Barriers: folder('The barriers'),
      RoadSignals: folder('The road traffic light signals'),
      TrackSections: folder('The track sections'),
      RailSignals: folder('The protecting signals'),
      Devices: folder('The I/O modules'),
    },
  },
  CrossingAlarmType: {
    description: 'An alarm of a level crossing. It cannot be disabled, suppressed or shelved',
    subtypeOf: 'AlarmConditionType',
    members: {
      RequiredBy: property('The paragraph of the Order that requires it; empty on a maintenance alarm'),
      Origin: property('crossing (its logic), system (the controller) or clause (a breach of the Order)'),
    },
  },
} as const satisfies Record<string, TypeDefinition>;

export type TypeName = keyof typeof TYPES;

/** Where a node goes and what it is called. */
export interface Placing {
  readonly parent: BaseNode;
  readonly id: string;
  readonly name: string;
  readonly description: string;
  readonly label?: string;
  /** The namespace of its browse name, if that is not the node's own. */
  readonly namespaceIndex?: number;
  readonly modellingRule?: 'Mandatory' | 'Optional';
}

type Naming = Pick<Placing, 'description' | 'modellingRule'> & {
  nodeId: string;
  browseName: { name: string; namespaceIndex: number };
  displayName: string;
};

export function naming(namespace: INamespace, placing: Placing): Naming {
  const { id, name, label = name, description, namespaceIndex = namespace.index, modellingRule } = placing;
  return { nodeId: `s=${id}`, browseName: { name, namespaceIndex }, displayName: label, description, modellingRule };
}

/** Nothing is writable: both access levels say so, as the library's default lets anyone write. */
export function addVariable(namespace: INamespace, placing: Placing, dataType: ValueType, kind?: string): UAVariable {
  return namespace.addVariable({
    ...naming(namespace, placing),
    ...(kind === 'property' ? { propertyOf: placing.parent } : { componentOf: placing.parent }),
    dataType,
    accessLevel: 'CurrentRead',
    userAccessLevel: 'CurrentRead',
    minimumSamplingInterval: 0,
  });
}

export function addMethod(namespace: INamespace, placing: Placing): UAMethod {
  const method = namespace.addMethod(placing.parent as UAObject, {
    ...naming(namespace, placing),
    inputArguments: [],
    outputArguments: [
      { name: 'Outcome', dataType: DataType.String, description: 'accepted, refused or expired' },
      { name: 'Reason', dataType: DataType.String, description: 'Why it was not accepted; empty if it was' },
    ],
  });
  method.inputArguments?.setDescription('It takes no inputs');
  method.outputArguments?.setDescription('The outcome, and the reason for it');
  return method;
}

/** Adds an instance of one of our types, with those of its optional members that are named. */
export function addInstance(
  namespace: INamespace,
  type: UAObjectType,
  placing: Placing,
  optionals: readonly string[] = [],
): UAObject {
  const typeName = type.browseName.name as TypeName;
  // The crossing stands alone in its server, so the ids beneath it need no prefix.
  const top = typeName === 'CrossingType';
  const object = namespace.addObject({
    ...naming(namespace, placing),
    ...(top ? { organizedBy: placing.parent } : { componentOf: placing.parent }),
    typeDefinition: type,
  });
  for (const [name, member] of Object.entries<Member>(TYPES[typeName].members)) {
    if (member.optional && !optionals.includes(name)) continue;
    const id = top ? name : `${placing.id}/${name}`;
    const modellingRule = placing.modellingRule && 'Mandatory';
    addMember(namespace, type.namespace, member, { parent: object, id, name, modellingRule });
  }
  return object;
}

function addMember(namespace: INamespace, types: INamespace, member: Member, at: Omit<Placing, 'description'>): void {
  const { kind, description, dataType = 'String', objectType = '' } = member;
  const placing = { ...at, description, namespaceIndex: types.index };
  if (kind === 'method') addMethod(namespace, placing);
  else if (kind === 'object') addInstance(namespace, types.findObjectType(objectType) as UAObjectType, placing);
  else if (kind !== 'folder') addVariable(namespace, placing, dataType, kind);
  else namespace.addObject({ ...naming(namespace, placing), componentOf: at.parent, typeDefinition: 'FolderType' });
}

/** After a change here, raise the version and run scripts/nodeset.js. */
export function addTypes(types: INamespace): void {
  types.version = '1.0.0';
  types.publicationDate = new Date('2026-12-21T00:00:00Z');
  for (const [typeName, { description, subtypeOf, members }] of Object.entries<TypeDefinition>(TYPES)) {
    const parent = types.addObjectType({ nodeId: `s=${typeName}`, browseName: typeName, description, subtypeOf });
    for (const [name, member] of Object.entries(members)) {
      const modellingRule = member.optional ? 'Optional' : 'Mandatory';
      addMember(types, types, member, { parent, id: `${typeName}/${name}`, name, modellingRule });
    }
  }
}
