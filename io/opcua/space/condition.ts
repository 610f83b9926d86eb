import {
  coerceLocalizedText,
  type ConditionSnapshot,
  DataType,
  type ISessionContext,
  type LocalizedText,
} from 'node-opcua';
import { type StatusCode, StatusCodes, type UAAlarmConditionEx, type UAMethod, type UAVariable } from 'node-opcua';
import type { AddressSpace, Variant } from 'node-opcua';
import type { Alarm } from '../../../dsl/program.ts';
import type { LiveState, Log } from '../../../runtime/ports.ts';
import { allowCalls } from '../access/permissions.ts';
import { nodeIds, severityOf } from '../model.ts';
import type { CrossingSpace } from './crossing-space.ts';
import { alarmSource, qualityOf, type Source } from './quality.ts';
import { naming } from './types.ts';
import { withParagraph } from './variables.ts';

const EVENT_IDS_KEPT = 32;
const LONGEST_COMMENT = 500;

/**
 * One alarm as an OPC UA condition. It is retained while it is active or unacknowledged. The library's own Acknowledge
 * is replaced, because it drops an alarm that is still active from the next refresh.
 */
export class Condition {
  readonly #alarm: Alarm;
  readonly #source: Source;
  readonly #node: UAAlarmConditionEx;
  readonly #state: ConditionSnapshot;
  readonly #log: Log;
  /** The events since it last became active. An older one must not acknowledge what its sender has not seen. */
  #eventIds: Buffer[] = [];
  #active = false;
  #acknowledged = true;
  #quality: StatusCode | undefined;

  constructor(space: CrossingSpace, alarm: Alarm, log: Log) {
    this.#alarm = alarm;
    this.#source = alarmSource(space.program, alarm);
    this.#log = log;
    this.#node = addConditionNode(space, alarm);
    this.#state = this.#node.currentBranch();
    this.#state.setAckedState(true);
    this.#state.setSeverity(severityOf(alarm));
    this.#state.setMessage(alarm.label);
    this.#state.renewEventId();
    this.#serve(this.#node.acknowledge, (user) => this.#acknowledge(user));
    this.#serve(this.#node.addComment, () => StatusCodes.Good);
  }

  publish(state: LiveState): void {
    const quality = qualityOf(state, this.#source.needs);
    const active = state.alive ? state.values[this.#source.signal] === 1 : this.#active;
    if (active === this.#active && quality === this.#quality) return;
    const time = new Date(state.alive ? state.wallMs : Date.now());
    this.#showActive(active, quality, time);
    if (active && !this.#active) {
      this.#acknowledged = false;
      this.#eventIds = [];
      this.#state.setAckedState(false);
      this.#state.setComment('');
      this.#state.setClientUserId('');
    }
    this.#active = active;
    this.#quality = quality;
    this.#state.setQuality(quality, { sourceTimestamp: time });
    this.#announce(time);
  }

  /** The library's setter always says Good, and a client that reads the state would trust an "inactive" that is stale. */
  #showActive(active: boolean, quality: StatusCode, time: Date): void {
    const state = this.#node.activeState;
    const text = coerceLocalizedText(active ? 'Active' : 'Inactive');
    state.id.setValueFromSource({ dataType: DataType.Boolean, value: active }, quality, time);
    state.setValueFromSource({ dataType: DataType.LocalizedText, value: text }, quality, time);
    if (active === this.#active) return;
    for (const stamp of [state.transitionTime, state.effectiveTransitionTime]) {
      stamp?.setValueFromSource({ dataType: DataType.DateTime, value: time });
    }
  }

  /** An alarm that is at rest, and was, has nothing to tell: a change in its quality is no event. */
  #announce(time: Date): void {
    const retain = this.#active || !this.#acknowledged;
    if (!retain && !this.#state.getRetain()) return;
    this.#state.setRetain(retain);
    this.#state.setTime(time);
    this.#state.setReceiveTime(new Date());
    this.#node.raiseConditionEvent(this.#state, true);
    this.#eventIds = [...this.#eventIds, this.#state.getEventId()].slice(-EVENT_IDS_KEPT);
  }

  #acknowledge(user: string): StatusCode {
    if (this.#acknowledged) return StatusCodes.BadConditionBranchAlreadyAcked;
    this.#acknowledged = true;
    this.#state.setAckedState(true);
    this.#log.info(`${user} acknowledged the alarm "${this.#alarm.label}".`);
    return StatusCodes.Good;
  }

  #serve(method: UAMethod, act: (user: string) => StatusCode): void {
    allowCalls(method, ['signaller', 'maintainer']);
    method.bindMethod(async ([eventId, comment]: Variant[], context: ISessionContext) => {
      const id: unknown = eventId?.value;
      const known =
        Buffer.isBuffer(id) && [...this.#eventIds, this.#state.getEventId()].some((each) => id.equals(each));
      const statusCode = known ? act(context.getUserName()) : StatusCodes.BadEventIdUnknown;
      if (statusCode !== StatusCodes.Good) return { statusCode };
      const text = (comment?.value as LocalizedText | null)?.text;
      if (text) this.#state.setComment(text.slice(0, LONGEST_COMMENT));
      this.#state.setClientUserId(context.getUserName());
      this.#announce(new Date());
      return { statusCode };
    });
  }
}

function addConditionNode(space: CrossingSpace, { name, label, requiredBy, origin }: Alarm): UAAlarmConditionEx {
  const parent = space.node('Conditions');
  const placing = { parent, id: nodeIds.condition(name), name, description: withParagraph(label, requiredBy) };
  const node = space.namespace.instantiateAlarmCondition(space.type('CrossingAlarmType'), {
    ...naming(space.namespace, placing),
    componentOf: parent,
    conditionName: name,
    conditionSource: space.crossing,
    inputNode: space.node(nodeIds.alarm(name)) as UAVariable,
  });
  node.setSourceName(space.program.name);
  for (const [property, value] of Object.entries({ RequiredBy: requiredBy ?? '', Origin: origin })) {
    node.getPropertyByName(property)?.setValueFromSource({ dataType: DataType.String, value });
  }
  return node;
}

/** The crossing must be an event source of the server before it can be the source of a condition. */
export function addConditions(space: CrossingSpace, log: Log): Condition[] {
  const addressSpace = space.namespace.addressSpace as AddressSpace;
  const { server } = addressSpace.rootFolder.objects;
  addressSpace.installAlarmsAndConditionsService();
  server.addReference({ referenceType: 'HasEventSource', nodeId: space.crossing });
  return space.program.alarms.map((alarm) => new Condition(space, alarm, log));
}
