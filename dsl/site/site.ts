/** Reads what a crossing says about its site: its Order, equipment, devices and points. */
import { quantity, wordsOf } from '../expand/values.ts';
import type { Equipment, Program } from '../program.ts';
import type { Files } from '../source/files.ts';
import type { Word } from '../syntax/ast.ts';
import type { Declaration } from './declaration.ts';
import { readDevices, type SiteDevice, type SitePoint } from './devices.ts';
import { readEquipment } from './equipment.ts';
import type { SiteDeclarations } from './site-declarations.ts';

export interface Site extends Pick<Program, 'order' | 'timeZone' | 'signalBox' | 'longestScanMs'> {
  readonly equipment: Equipment;
  readonly devices: readonly SiteDevice[];
  readonly points: readonly SitePoint[];
  readonly scenarioFiles: readonly Word[];
}

function readText(declaration: Declaration, ...properties: string[]): Word {
  const value = declaration.next('its text');
  declaration.properties(properties);
  return { text: wordsOf(value, 'text', declaration.diagnostics), place: value.place };
}

function readTimeZone(declaration: Declaration): string {
  const { text, place } = readText(declaration);
  try {
    return new Intl.DateTimeFormat('en-GB', { timeZone: text }).resolvedOptions().timeZone;
  } catch {
    declaration.diagnostics.error(
      'wrong-value',
      place,
      `"${text}" is not a time zone. Use a name such as "Europe/London".`,
    );
    return text;
  }
}

function readLongestScan(declaration: Declaration): number {
  const value = declaration.next('a time');
  declaration.properties();
  return quantity(value, 'duration', declaration.diagnostics);
}

export function readSite(site: SiteDeclarations, files: Files): Site {
  return {
    order: site.single('order', 'order "Its legal name"', readText)?.text ?? '',
    timeZone: site.single('time_zone', 'time_zone "Europe/London"', readTimeZone) ?? 'Europe/London',
    signalBox: site.single('signal_box', 'signal_box "A" standby "B"', (box) => ({
      name: readText(box, 'standby').text,
      standby: box.text('standby'),
    })),
    longestScanMs: site.single('longest_scan', 'longest_scan 100 ms', readLongestScan) ?? 100,
    scenarioFiles: site.all('scenarios', 'scenarios "file.xing"', (file) => readText(file)),
    equipment: readEquipment(site),
    ...readDevices(site, files),
  };
}
