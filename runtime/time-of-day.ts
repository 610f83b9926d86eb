import type { Window } from '../dsl/program.ts';

/** Makes a function from a wall-clock time to the minutes after midnight in a time zone. */
export function localMinutes(timeZone: string): (wallMs: number) => number {
  const format = new Intl.DateTimeFormat('en-GB', { timeZone, hour: '2-digit', minute: '2-digit', hourCycle: 'h23' });
  let knownMinute = NaN;
  let minutes = 0;
  return (wallMs) => {
    // Formatting takes microseconds, too long for every scan, and the answer holds for the whole minute.
    const minute = Math.floor(wallMs / 60_000);
    if (minute !== knownMinute) {
      const [hours = 0, rest = 0] = format.format(wallMs).split(':').map(Number);
      knownMinute = minute;
      minutes = hours * 60 + rest;
    }
    return minutes;
  };
}

export function isInWindow({ fromMin, toMin }: Window, minutes: number): boolean {
  return fromMin < toMin ? minutes >= fromMin && minutes < toMin : minutes >= fromMin || minutes < toMin;
}
