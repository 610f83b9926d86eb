/**
 * A parameter must lie inside the window that a clause gives it, with room for the controller's own delay.
 *
 * Given `limit red_time from 4 s to 6 s`:
 *   passes: logic AHB(red_time: 5 s)
 *   fails:  logic AHB(red_time: 3 s)
 */
import { didYouMean } from '../diagnostics/suggest.ts';
import type { Expander } from '../expand/expander.ts';
import type { Limit } from '../program.ts';
import type { Declaration } from '../site/declaration.ts';
import type { Site } from '../site/site.ts';
import { formatDuration } from '../syntax/units.ts';

/** A timer starts up to one scan after its cause, and is seen to end up to one scan after it does. */
export function scanDelayMs({ longestScanMs }: Site): number {
  return 2 * longestScanMs;
}

export function checkLimit(limit: Declaration, cite: string, parameters: Expander['parameters'], site: Site): Limit[] {
  const { diagnostics } = limit;
  const { text: parameter, place } = limit.name('a parameter');
  limit.properties(['from', 'to']);
  const [leastMs, mostMs] = [limit.quantity('from', 'duration'), limit.quantity('to', 'duration')];
  const given = parameters.filter(({ name }) => name === parameter);
  if (given.length === 0) {
    const guess = didYouMean(
      parameter,
      parameters.map(({ name }) => name),
    );
    diagnostics.error(
      'unknown-name',
      place,
      `No "logic" line of this crossing has a parameter "${parameter}".${guess}`,
    );
  }
  return given.map(({ value }) => {
    const valueMs = value.kind === 'duration' ? value.value : -Infinity;
    const usableMs = mostMs - scanDelayMs(site);
    if (valueMs < leastMs || valueMs > usableMs) {
      const window = `${cite} allows ${formatDuration(leastMs)} to ${formatDuration(mostMs)}`;
      const delay = `, and the controller may add ${formatDuration(scanDelayMs(site))}: use at most ${formatDuration(usableMs)}`;
      const message = `${parameter} is ${value.text}, but ${window}${valueMs > usableMs ? delay : ''}.`;
      diagnostics.error('outside-window', value.place, message, { message: 'The clause is here.', place: limit.place });
    }
    return { parameter, valueMs, leastMs, mostMs };
  });
}
