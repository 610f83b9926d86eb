/**
 * The fastest train must take the required time from the first amber to the crossing.
 *
 * Given `warning at least 27 s`:
 *   passes: line main speed 70 mph strike_in 950 m
 *   fails:  line main speed 70 mph strike_in 850 m
 */
import { quantity } from '../expand/values.ts';
import type { WarningSum } from '../program.ts';
import type { Declaration } from '../site/declaration.ts';
import type { Site } from '../site/site.ts';
import { formatDuration } from '../syntax/units.ts';
import { scanDelayMs } from './parameter-window.ts';

const YARD_M = 0.9144;

export function checkWarning(warning: Declaration, cite: string, site: Site): WarningSum[] {
  const { diagnostics } = warning;
  warning.word('at');
  warning.word('least');
  const requiredMs = quantity(warning.next('a time'), 'duration', diagnostics);
  warning.properties();
  if (site.equipment.lines.length === 0)
    diagnostics.error('empty-set', warning.place, 'This needs lines, but the crossing declares none.');
  // At worst the strike-in is as old as an input may be, and the amber then waits for a scan.
  const delayMs = Math.max(0, ...site.devices.map(({ staleMs }) => staleMs)) + scanDelayMs(site);
  return site.equipment.lines.map(({ name, speedMps, strikeInM, place }) => {
    const givenMs = (strikeInM / speedMps) * 1000 - delayMs;
    const neededM = Math.ceil(((requiredMs + delayMs) / 1000) * speedMps);
    if (givenMs < requiredMs) {
      const message =
        `Line ${name} gives ${formatDuration(Math.floor(givenMs / 100) * 100)} of warning, counting ${formatDuration(delayMs)} for the controller, ` +
        `but ${cite} needs ${formatDuration(requiredMs)}. Move strike_in out to at least ${neededM} m (${Math.ceil(neededM / YARD_M)} yd), or lower the speed.`;
      diagnostics.error('short-warning', place, message, { message: 'The clause is here.', place: warning.place });
    }
    return { line: name, requiredMs, delayMs, givenMs, neededM };
  });
}
