/** Reads the Modbus devices and the points that are wired to them. */
import { didYouMean } from '../diagnostics/suggest.ts';
import { belongs } from '../expand/context.ts';
import { choice, wholeNumber, wordsOf } from '../expand/values.ts';
import type { Device, Point, RegisterWrite, SourceText, Watchdog } from '../program.ts';
import type { Files } from '../source/files.ts';
import type { Statement } from '../syntax/ast.ts';
import { readWiring } from '../wiring/read-wiring.ts';
import type { Declaration } from './declaration.ts';
import { SiteDeclarations } from './site-declarations.ts';
import {
  checkNotReference,
  checkTable,
  MAX_ADDRESS,
  MAX_BIT,
  MAX_UNIT,
  tables,
  type WiredPoint,
} from './wired-point.ts';

export type SiteDevice = Omit<Device, 'ok'>;
export type SitePoint = Omit<Point, 'signal'>;

function readAddress(declaration: Declaration, table: Point['table']): number {
  const { diagnostics } = declaration;
  const value = declaration.next('an address');
  if (!checkNotReference(value.text, table, value.place, '', diagnostics)) return NaN;
  return wholeNumber(value, 'An address', MAX_ADDRESS, diagnostics);
}

function readWrite(write: Declaration): RegisterWrite {
  return {
    address: readAddress(write, 'holding_register'),
    value: write.properties(['value']).number('value', 0xffff),
  };
}

function readStatus(status: Declaration): Watchdog['status'] {
  const table =
    choice(status.next('a table'), ['holding_register', 'input_register'], status.diagnostics) ?? 'holding_register';
  const address = readAddress(status, table);
  status.properties(['mask', 'tripped']);
  const [mask, tripped] = [status.number('mask', 0xffff, 0xffff), status.number('tripped', 0xffff)];
  if (!Number.isNaN(mask) && (tripped & ~mask) !== 0) {
    status.diagnostics.error(
      'wrong-value',
      status.place,
      'The tripped value has bits outside the mask, so a trip would never be seen.',
    );
  }
  return { table, address, mask, tripped };
}

function readWatchdog(body: readonly Statement[], { scope }: SiteDeclarations): Watchdog | undefined {
  if (body.length === 0) return undefined;
  const lines = new SiteDeclarations(
    body.filter((statement) => belongs(statement, 'device', scope)),
    scope,
  );
  return {
    setup: lines.all('watchdog_setup', 'watchdog_setup 0x1000 value 5', readWrite),
    status: lines.single(
      'watchdog_status',
      'watchdog_status holding_register 0x1006 mask 0xFFFF tripped 2',
      readStatus,
    ),
    reset: lines.all('watchdog_reset', 'watchdog_reset 0x1007 value 1', readWrite),
  };
}

function readUrl(device: Declaration): string {
  const value = device.next('its URL');
  const url = wordsOf(value, 'text', device.diagnostics);
  if (value.kind === 'text' && !/^(tcp|rtu):\/\/./.test(url)) {
    const message = 'A device is at "tcp://host:port" or "rtu:///dev/ttyS0?baud=19200&parity=even".';
    device.diagnostics.error('wrong-value', value.place, message);
  }
  return url;
}

function readPoint(direction: Point['direction'], point: Declaration): WiredPoint {
  const { diagnostics } = point;
  const { text: name, place } = point.name('a name');
  const description = String(point.nextIf('text')?.value ?? '');
  point.word('at');
  const device = point.name('a device').text;
  const table = choice(point.next('a table'), tables, diagnostics);
  const address = readAddress(point, table ?? 'coil');
  point.properties(['bit', 'unit', 'as'], ['inverted']);
  const role = point.get('as');
  const wired: WiredPoint = {
    ...{ name, description, direction, device, place },
    role: role === undefined ? name : wordsOf(role, 'word', diagnostics),
    table: table ?? 'coil',
    address: table === undefined ? NaN : address,
    bit: point.get('bit') && point.number('bit', MAX_BIT),
    unit: point.get('unit') && point.number('unit', MAX_UNIT),
    inverted: point.get('inverted') !== undefined,
  };
  if (table !== undefined) checkTable(wired, diagnostics);
  return wired;
}

export function readDevices(site: SiteDeclarations, files: Files): { devices: SiteDevice[]; points: SitePoint[] } {
  const { diagnostics } = site.scope;
  const sheets = new Map<SourceText, string[]>();
  const devices = site.named('device', 'device cabinet "tcp://127.0.0.1:5020"', (name, device, body): SiteDevice => {
    const url = readUrl(device);
    device.properties(['unit', 'stale_after', 'wiring']);
    const [wiring, { place }] = [device.text('wiring'), device.get('wiring') ?? device];
    const sheet = wiring === undefined ? undefined : files.read(files.locate(wiring, place), place);
    if (sheet !== undefined) sheets.set(sheet, [...(sheets.get(sheet) ?? []), name]);
    const [unit, staleMs] = [device.number('unit', MAX_UNIT, 1), device.quantity('stale_after', 'duration', 500)];
    return { name, url, unit, staleMs, watchdog: readWatchdog(body, site), place: device.place };
  });
  const wired = [
    ...[...sheets].flatMap(([sheet, owners]) => readWiring(sheet, owners, diagnostics)),
    ...site.all('input', 'input NAME at cabinet discrete 0', (point) => readPoint('input', point)),
    ...site.all('output', 'output NAME at cabinet coil 0', (point) => readPoint('output', point)),
  ];
  const units = new Map(devices.map(({ name, unit }) => [name, unit]));
  const unknown = new Set<string>(['']);
  for (const { device, place } of wired) {
    if (units.has(device) || unknown.has(device)) continue;
    unknown.add(device);
    diagnostics.error(
      'unknown-name',
      place,
      `There is no device called "${device}".${didYouMean(device, units.keys())}`,
    );
  }
  return { devices, points: wired.map((point) => ({ ...point, unit: point.unit ?? units.get(point.device) ?? 1 })) };
}
