/** The I/O schedule, in the forms that `wigwag points` prints. */
import { stringify } from 'csv-stringify/sync';
import type { Point } from '../program.ts';
import { looksLikeReference } from '../site/wired-point.ts';
import { FORMULA } from './sheet.ts';

const header = ['name', 'direction', 'device', 'unit', 'table', 'address', 'bit', 'inverted', 'role', 'description'];

function cellsOf({ name, direction, device, unit, table, address, bit, inverted, role, description }: Point): string[] {
  const written = looksLikeReference(String(address), table) ? `0x${address.toString(16).toUpperCase()}` : address;
  const cells = [
    name,
    direction,
    device,
    unit,
    table,
    written,
    bit ?? '',
    inverted ? 'yes' : '',
    role === name ? '' : role,
  ];
  return [...cells.map(String), description.trim()];
}

/** Reads back as a wiring file. */
export function scheduleAsCsv(points: readonly Point[]): string {
  const rows = points.map((point) => cellsOf(point).map((cell) => (FORMULA.test(cell) ? `'${cell}` : cell)));
  // Excel reads a file with no byte-order mark in the local code page, and one that splits on semicolons sees only quotes.
  const bom = rows.flat().some((cell) => /\P{ASCII}/u.test(cell));
  return stringify([header, ...rows], { bom, quoted_match: /[;\t]/ });
}

/** Columns that no point uses are left out. */
export function scheduleAsTable(points: readonly Point[]): string {
  const rows = points.map(cellsOf);
  const widths = header.map((title, column) => {
    const widest = rows.reduce((width, row) => Math.max(width, row[column]?.length ?? 0), 0);
    return widest === 0 ? 0 : Math.max(widest, title.length) + 2;
  });
  const line = (row: readonly string[]): string =>
    row.map((cell, column) => (widths[column] ? cell.padEnd(widths[column]) : '')).join('');
  return [header, ...rows]
    .map(
      (row) =>
        `${line(row)
          .trimEnd()
          .replace(/\p{Cc}/gu, ' ')}\n`,
    )
    .join('');
}

export function scheduleAsJson(points: readonly Point[]): string {
  const objects = points.map(({ name, direction, device, unit, table, address, bit, inverted, role, description }) => {
    return { name, direction, device, unit, table, address, bit, inverted, role, description };
  });
  return `${JSON.stringify(objects, null, 2)}\n`;
}
