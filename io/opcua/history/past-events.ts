/** A recorded change of an alarm, put through a client's event filter. */
import { checkFilter, coerceLocalizedText, DataType, type EventFilter, extractEventFieldsBase } from 'node-opcua';
import { type FilterContext, NodeClass, NodeId, NodeIdType, type UAObjectType, Variant } from 'node-opcua';
import type { VariantOptions } from 'node-opcua';
import type { ChangeEvent } from '../../../runtime/recorder/reader.ts';
import { nodeIds, severityOf } from '../model.ts';
import type { CrossingSpace } from '../space/crossing-space.ts';

/** For an alarm that the crossing no longer has. */
const FORMER_SEVERITY = 500;

/** By browse path. Acknowledgements are not in the record, so those fields are left empty. */
function fieldsOf(space: CrossingSpace, name: string, event: ChangeEvent): Map<string, VariantOptions> {
  const alarm = space.program.alarms.find((each) => each.name === name);
  const text = (value: string): VariantOptions => ({ dataType: DataType.String, value });
  const local = (value: string): VariantOptions => ({
    dataType: DataType.LocalizedText,
    value: coerceLocalizedText(value),
  });
  const time = { dataType: DataType.DateTime, value: new Date(event.wallMs) };
  return new Map(
    Object.entries({
      EventId: { dataType: DataType.ByteString, value: Buffer.from(`record ${event.id}`) },
      EventType: { dataType: DataType.NodeId, value: space.type('CrossingAlarmType').nodeId },
      SourceNode: { dataType: DataType.NodeId, value: space.crossing.nodeId },
      SourceName: text(space.program.name),
      Time: time,
      ReceiveTime: time,
      Message: local(event.description),
      Severity: { dataType: DataType.UInt16, value: alarm ? severityOf(alarm) : FORMER_SEVERITY },
      ConditionName: text(name),
      ActiveState: local(event.value ? 'Active' : 'Inactive'),
      'ActiveState/Id': { dataType: DataType.Boolean, value: event.value },
      RequiredBy: text(alarm?.requiredBy ?? ''),
      Origin: text(alarm?.origin ?? ''),
    }),
  );
}

/** The fields that the filter selects, or nothing if its where clause leaves the event out. */
export function filterPastEvent(space: CrossingSpace, filter: EventFilter, event: ChangeEvent): Variant[] | undefined {
  const { addressSpace, index } = space.namespace;
  const name = event.name.replace(/^alarm\./, '');
  const fields = fieldsOf(space, name, event);
  const type = space.type('CrossingAlarmType');
  // The library reads each field through a node id, so each path is given one that stands for it.
  const context: FilterContext = {
    eventSource: new NodeId(NodeIdType.STRING, nodeIds.condition(name), index),
    browsePath: ({ relativePath }) => {
      const path = relativePath.elements?.map(({ targetName }) => targetName.name).join('/') ?? '';
      return fields.has(path) ? new NodeId(NodeIdType.STRING, path, 0) : null;
    },
    readNodeValue: (id) => new Variant(fields.get(String((id as NodeId).value))),
    getNodeClass: (id) => addressSpace.findNode(id)?.nodeClass ?? NodeClass.Variable,
    getTypeDefinition: () => type.nodeId,
    isSubtypeOf: (id, baseId) => {
      const [node, base] = [id, baseId].map((each) => addressSpace.findNode(each));
      const bothTypes = node?.nodeClass === NodeClass.ObjectType && base?.nodeClass === NodeClass.ObjectType;
      return bothTypes && (node as UAObjectType).isSubtypeOf(base as UAObjectType);
    },
  };
  if (filter.whereClause.elements?.length && !checkFilter(context, filter.whereClause)) return undefined;
  return extractEventFieldsBase(context, filter.selectClauses ?? []);
}
