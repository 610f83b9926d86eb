/** How `log` shows an event. */
import type { RecordEvent } from '../../runtime/recorder/reader.ts';
import type { Layout } from './printer.ts';
import { formatSeconds, formatTime } from './times.ts';

function detailOf(event: RecordEvent): string {
  switch (event.kind) {
    case 'command':
    case 'stop':
      return event.reason;
    case 'start': {
      const set = Object.keys(event.retained).filter((name) => event.retained[name]);
      const death =
        event.diedAfterMs === undefined
          ? ''
          : `; the last run has no stop on record, and ends at ${formatTime(event.diedAfterMs)}`;
      return `${event.crossing}, fingerprint ${event.fingerprint}; retained latches set: ${set.join(', ') || 'none'}${death}`;
    }
    case 'gap':
      return `Events are missing ${event.sinceMs === undefined ? 'before this' : `since ${formatTime(event.sinceMs)}`}: ${event.reason}`;
    case 'outage':
      return `The record could not be written for ${formatSeconds(event.forMs, 1)}: ${event.reason}`;
    case 'clock':
      return `The wall clock went ${event.byMs < 0 ? 'back' : 'forward'} by ${formatSeconds(Math.abs(event.byMs))}`;
    default:
      return event.description;
  }
}

function valueOf(event: RecordEvent): string | boolean {
  return 'value' in event ? event.value : event.kind === 'command' ? event.result : '';
}

const tableLine = (time: string, kind: string, name: string, value: string, detail: string): string =>
  `${time.padEnd(29)}  ${kind.padEnd(10)}  ${name.padEnd(32)}  ${value.padEnd(8)}  ${detail}`;

export const eventLayout: Layout<RecordEvent> = {
  heading: tableLine('Time', 'Kind', 'Name', 'Value', 'Detail'),
  columns: ['time', 'kind', 'name', 'value', 'by', 'detail'],
  line(event) {
    const by = event.kind === 'command' ? `by ${event.by}${event.reason && ': '}` : '';
    return tableLine(formatTime(event.wallMs), event.kind, event.name, String(valueOf(event)), by + detailOf(event));
  },
  cells(event) {
    const by = event.kind === 'command' ? event.by : '';
    return [new Date(event.wallMs).toISOString(), event.kind, event.name, valueOf(event), by, detailOf(event)];
  },
  json: ({ wallMs, ...event }) => ({ time: new Date(wallMs).toISOString(), ...event }),
};
