/** How drawings, exports and reports write times and addresses. */
import type { Point, Window } from '../program.ts';

export function duration(ms: number): string {
  if (ms >= 3_600_000 && ms % 3_600_000 === 0) return `${ms / 3_600_000} h`;
  if (ms >= 120_000 && ms % 60_000 === 0) return `${ms / 60_000} min`;
  return `${Math.round(ms) / 1000} s`;
}

/** A flasher's preset is half of its period. */
export function flashRate(presetMs: number): string {
  return `${Math.round(300_000 / presetMs) / 10} fpm`;
}

export function timeOfDay({ fromMin, toMin }: Window): string {
  const clock = (minutes: number): string =>
    [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, '0')).join(':');
  return `${clock(fromMin)} to ${clock(toMin)}`;
}

export function addressOf({ device, unit, table, address, bit, inverted }: Point): string {
  const where = `${device}, unit ${unit}, ${table.replace('_', ' ')} ${address}`;
  return `${where}${bit === undefined ? '' : ` bit ${bit}`}${inverted ? ', inverted' : ''}`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-GB')} ${noun}${count === 1 ? '' : 's'}`;
}
