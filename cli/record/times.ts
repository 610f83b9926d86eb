/** Times as `log` and `replay` read and show them: in this computer's time zone unless they say otherwise. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { TimeRange } from '../../runtime/recorder/reader.ts';
import { parseDuration } from '../options.ts';

const MOMENT = /^(?:(\d{4}-\d\d-\d\d)(?:[T ]|$))?(?:(\d\d:\d\d)(:\d\d(?:\.\d{1,3})?)?\s?(Z|[+-]\d\d:\d\d)?)?$/;

const pad = (value: number, digits = 2): string => String(value).padStart(digits, '0');

/** Such as `2027-03-04 09:15:02.250+00:00`. The offset tells apart the two hours that end summer time. */
export function formatTime(wallMs: number): string {
  const offsetMin = -new Date(wallMs).getTimezoneOffset();
  const local = new Date(wallMs + offsetMin * 60_000).toISOString().slice(0, -1).replace('T', ' ');
  const size = Math.abs(offsetMin);
  return `${local}${offsetMin < 0 ? '-' : '+'}${pad(Math.floor(size / 60))}:${pad(size % 60)}`;
}

export const formatSeconds = (ms: number, digits = 3): string => `${(ms / 1000).toFixed(digits)} s`;

/** A date, a date and time, a time today, or a time ago. A bare date stands for `dayTime` on that day. */
function parseMoment(text: string, dayTime: string): number {
  if (/^[\d.]+ ?[a-z]+$/.test(text)) return Date.now() - parseDuration(text);
  const match = text === '' ? null : MOMENT.exec(text);
  const [, date = formatTime(Date.now()).slice(0, 10), minute, second = '', zone = ''] = match ?? [];
  const wallMs = Date.parse(`${date}T${minute === undefined ? dayTime : minute + second + zone}`);
  // Date.parse takes 30 February for a day in March.
  if (match === null || Number.isNaN(wallMs) || new Date(date).toJSON().slice(0, 10) !== date) {
    throw new InvalidArgumentError(
      'Give a time such as 2027-03-04, "2027-03-04 09:15", 09:15:30Z, or 2h for 2 hours ago.',
    );
  }
  return wallMs;
}

interface RangeOptions {
  readonly from?: number;
  readonly since?: number;
  readonly to?: number;
  readonly until?: number;
}

export function addRangeOptions(command: Command): Command {
  const start = (text: string): number => parseMoment(text, '00:00');
  const end = (text: string): number => parseMoment(text, '23:59:59.999');
  return command
    .option('--from <time>', 'from this time: a date, a date and time, a time today, or a time ago such as 2h', start)
    .option('--to <time>', 'up to this time; a date alone means the end of that day', end)
    .addOption(new Option('--since <time>', 'the same as --from').argParser(start).conflicts('from'))
    .addOption(new Option('--until <time>', 'the same as --to').argParser(end).conflicts('to'));
}

export function rangeOf(command: Command): TimeRange {
  const { since, until, from: fromMs = since, to: toMs = until } = command.opts<RangeOptions>();
  if ((fromMs ?? -Infinity) > (toMs ?? Infinity)) command.error('error: the range ends before it begins');
  return { fromMs, toMs };
}
