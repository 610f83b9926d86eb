/** HistoryRead, answered from the event record, so that it reaches back over restarts. */
import { AccessLevelFlag, type BaseNode, type ContinuationData, DataType, DataValue } from 'node-opcua';
import { EventNotifierFlags, HistoryData, HistoryReadResult, ReadEventDetails } from 'node-opcua';
import { ReadRawModifiedDetails, resolveNodeId, type StatusCode, StatusCodes, type UAVariable } from 'node-opcua';
import type { Log } from '../../../runtime/ports.ts';
import { messageOf } from '../../../runtime/problem.ts';
import type { ChangeEvent } from '../../../runtime/recorder/reader.ts';
import type { CrossingSpace } from '../space/crossing-space.ts';
import type { Source } from '../space/quality.ts';
import type { Historian } from './historian.ts';
import type { Entry, Page, Span } from './pages.ts';
import { filterPastEvent } from './past-events.ts';

export const PAGE_ENTRIES = 1000;

const qualities: Readonly<Record<Entry['quality'], StatusCode>> = {
  good: StatusCodes.Good,
  stale: StatusCodes.BadDeviceFailure,
  unknown: StatusCodes.BadNoCommunication,
  no_bound: StatusCodes.BadBoundNotFound,
};

type Details = ReadRawModifiedDetails | ReadEventDetails;
type Answer = { readonly page: Page<unknown>; readonly historyData: HistoryReadResult['historyData'] };

export function addHistory(space: CrossingSpace, historian: Historian, log: Log): void {
  const { addressSpace } = space.namespace;
  const nameOf = (signal: number): string => space.program.signals[signal]?.name ?? '';
  const values = async ({ signal, needs }: Source, bounds: boolean, span: Span): Promise<Answer> => {
    // The record itself knows when a point's own device was not answering.
    const vouched = needs === space.program.system.ioOk ? nameOf(needs) : undefined;
    const page = await historian.read<Entry>({
      ...span,
      kind: 'values',
      signal: nameOf(signal),
      needs: vouched,
      bounds,
    });
    return { page, historyData: new HistoryData({ dataValues: page.entries.map(dataValueOf) }) };
  };
  const alarms = async ({ filter }: ReadEventDetails, span: Span): Promise<Answer> => {
    const page = await historian.read<ChangeEvent>({ ...span, kind: 'alarms' });
    const events = page.entries.map((event) => ({ eventFields: filterPastEvent(space, filter, event) }));
    const fields = { events: events.filter(({ eventFields }) => eventFields) };
    return { page, historyData: addressSpace.constructExtensionObject(resolveNodeId('HistoryEvent'), fields) };
  };

  for (const [node, source] of space.sources) {
    markHistorised(node);
    serve(node, log, (details, span) =>
      details instanceof ReadRawModifiedDetails && !details.isReadModified
        ? values(source, details.returnBounds, span)
        : undefined,
    );
  }
  for (const node of [space.crossing, addressSpace.rootFolder.objects.server]) {
    node.setEventNotifier(EventNotifierFlags.SubscribeToEvents | EventNotifierFlags.HistoryRead);
    serve(node, log, (details, span) => (details instanceof ReadEventDetails ? alarms(details, span) : undefined));
  }
}

function markHistorised(node: UAVariable): void {
  node.historizing = true;
  node.accessLevel = node.userAccessLevel = AccessLevelFlag.CurrentRead | AccessLevelFlag.HistoryRead;
}

function dataValueOf(entry: Entry): DataValue {
  const time = new Date(entry.wallMs);
  const value = entry.quality === 'good' ? { dataType: DataType.Boolean, value: entry.value } : undefined;
  return new DataValue({ value, statusCode: qualities[entry.quality], sourceTimestamp: time, serverTimestamp: time });
}

/** A time that is left out is sent as the year 1601. With only an end, the read runs back from it. */
function spanOf({ startTime, endTime, numValuesPerNode }: Details): Span {
  const [startMs, endMs] = [startTime, endTime].map((time) =>
    time !== null && time.getUTCFullYear() > 1601 ? time.getTime() : undefined,
  );
  const limit = Math.min(numValuesPerNode || PAGE_ENTRIES, PAGE_ENTRIES);
  if (startMs === undefined && endMs !== undefined) return { startMs: endMs, endMs: -Infinity, limit };
  return { startMs: startMs ?? 0, endMs: endMs ?? Infinity, limit };
}

/** A continuation point holds the whole of its cursor, so the server keeps nothing that a client could leave behind. */
function serve(node: BaseNode, log: Log, read: (details: Details, span: Span) => Promise<Answer> | undefined): void {
  const status = (statusCode: StatusCode): HistoryReadResult => new HistoryReadResult({ statusCode });
  async function historyRead(
    ...args: [unknown, unknown, unknown, unknown, ContinuationData]
  ): Promise<HistoryReadResult> {
    const [, details, , , { continuationPoint, releaseContinuationPoints }] = args;
    if (releaseContinuationPoints) return status(StatusCodes.Good);
    if (!(details instanceof ReadRawModifiedDetails || details instanceof ReadEventDetails)) {
      return status(StatusCodes.BadHistoryOperationUnsupported);
    }
    const point = /^(-?\d{1,15}) (\d{1,4})$/.exec(continuationPoint?.toString() ?? '');
    if (continuationPoint?.length && point === null) return status(StatusCodes.BadContinuationPointInvalid);
    const cursor = point === null ? undefined : { wallMs: Number(point[1]), skip: Number(point[2]) };
    try {
      const span = { ...spanOf(details), cursor };
      const answer = await read(details, span);
      if (answer === undefined) return status(StatusCodes.BadHistoryOperationUnsupported);
      const { page, historyData } = answer;
      // With one end open, the count is all that was asked for, and not the size of a page.
      const next = !Number.isFinite(span.endMs) && span.limit === details.numValuesPerNode ? undefined : page.next;
      return new HistoryReadResult({
        statusCode: page.entries.length > 0 ? StatusCodes.Good : StatusCodes.GoodNoData,
        continuationPoint: next && Buffer.from(`${next.wallMs} ${next.skip}`),
        historyData,
      });
    } catch (error) {
      log.warn(`An OPC UA history read failed: ${messageOf(error)}`);
      return status(StatusCodes.BadDataUnavailable);
    }
  }
  // The library's own history is a short list in memory, and it has none for events.
  Object.assign(node, { historyRead });
}
