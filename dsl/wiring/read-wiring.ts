/** Turns the rows of an I/O schedule into points. */
import type { Diagnostics } from '../diagnostics/diagnostic.ts';
import { didYouMean, eitherOf } from '../diagnostics/suggest.ts';
import { limits } from '../limits.ts';
import type { SourceText, Table } from '../program.ts';
import {
  checkNotReference,
  checkTable,
  MAX_ADDRESS,
  MAX_BIT,
  MAX_UNIT,
  referenceDigit,
  tables,
  type WiredPoint,
} from '../site/wired-point.ts';
import type { Word } from '../syntax/ast.ts';
import { readSheet, type Row } from './sheet.ts';

/** One wrong column spoils every row. */
const MOST_FAULTS = 8;

const directions = { input: 'input', in: 'input', output: 'output', out: 'output' } as const;
const tableWords: Readonly<Record<string, Table>> = {
  ...Object.fromEntries(tables.map((table) => [table, table])),
  discrete_input: 'discrete',
};
const flags = { yes: true, y: true, true: true, 1: true, x: true, no: false, n: false, false: false, 0: false };

function pick<Meaning>(
  cell: Word | undefined,
  meanings: Readonly<Record<string, Meaning>>,
  diagnostics: Diagnostics,
): Meaning | undefined {
  if (cell === undefined) return undefined;
  const key = cell.text.toLowerCase().replace(/[ -]/g, '_');
  if (Object.hasOwn(meanings, key)) return meanings[key];
  const known = Object.keys(meanings);
  diagnostics.omission('bad-wiring', cell.place, `"${cell.text}" must be ${eitherOf(known)}.${didYouMean(key, known)}`);
  return undefined;
}

/** Decimal, or hexadecimal that says so. A spreadsheet may have added `.0` to it. */
function whole({ text, place }: Word, what: string, most: number, diagnostics: Diagnostics): number {
  const hex = /^(?:0x|16#|&h|\$)([\da-f]+)$|^([\da-f]+)h$/i.exec(text);
  const decimal = /^(\d+)(?:[.,]0{1,2})?$/.exec(text);
  const value = hex === null ? Number(decimal?.[1]) : Number.parseInt(hex[1] ?? hex[2] ?? '', 16);
  if (value <= most) return value;
  const help = /^[\da-f]*[a-f][\da-f]*$/i.test(text) ? ` For hexadecimal, write 0x${text}.` : '';
  diagnostics.error('address-range', place, `${what} must be a whole number from 0 to ${most}, not "${text}".${help}`);
  return NaN;
}

function readReference({ text, place }: Word, diagnostics: Diagnostics): { table: Table; address: number } | undefined {
  // A spreadsheet drops the leading zeros of a coil's 00001.
  const digits = text.padStart(5, '0');
  const table = /^\d{5,6}$/.test(digits)
    ? tables.find((each) => referenceDigit[each] === Number(digits[0]))
    : undefined;
  const address = Number(digits.slice(1)) - 1;
  if (table !== undefined && address >= 0 && address <= MAX_ADDRESS) return { table, address };
  diagnostics.omission(
    'address-range',
    place,
    `"${text}" is not a reference: they start at 00001, 10001, 30001 and 40001.`,
  );
  return undefined;
}

function readLocation({ cells, place }: Row, diagnostics: Diagnostics): { table: Table; address: number } | undefined {
  const referred = cells.reference && readReference(cells.reference, diagnostics);
  const table = pick(cells.table, tableWords, diagnostics) ?? referred?.table;
  if ((cells.reference && referred === undefined) || (cells.table && table === undefined)) return undefined;
  if (table === undefined || (cells.address ?? referred) === undefined) {
    diagnostics.omission('bad-wiring', place, `${cells.name?.text} needs a table and an address, or a reference.`);
    return undefined;
  }
  let address = referred?.address ?? NaN;
  if (cells.address !== undefined) {
    const plain = checkNotReference(
      cells.address.text,
      table,
      cells.address.place,
      ', or head the column "reference"',
      diagnostics,
    );
    address = plain ? whole(cells.address, 'An address', MAX_ADDRESS, diagnostics) : NaN;
  }
  if (referred !== undefined && !Number.isNaN(address) && (referred.table !== table || referred.address !== address)) {
    const message = `Reference ${cells.reference?.text} is ${referred.table} ${referred.address}, but the row also says ${table} ${address}.`;
    diagnostics.error('bad-wiring', place, message);
  }
  return { table, address };
}

function isName({ text, place }: Word, diagnostics: Diagnostics): boolean {
  if (text.length <= limits.nameLength && /^[A-Za-z_]\w*(\.\w+)*$/.test(text)) return true;
  diagnostics.omission(
    'bad-wiring',
    place,
    `"${text}" cannot be a name: use letters, digits, _ and dots, starting with a letter.`,
  );
  return false;
}

function readRow(row: Row, owners: readonly string[], diagnostics: Diagnostics): WiredPoint | undefined {
  const { cells } = row;
  const { name, role = name } = cells;
  // A row with no name is empty or a spare channel.
  if (name === undefined || role === undefined) return undefined;
  if (Object.keys(cells).length === 1) {
    diagnostics.warning(
      'bad-wiring',
      row.place,
      `"${name.text}" has no wiring, so it is taken for a heading or a note.`,
    );
    return undefined;
  }
  const location = isName(name, diagnostics) && isName(role, diagnostics) ? readLocation(row, diagnostics) : undefined;
  if (location === undefined) return undefined;
  const usual = ({ discrete: 'input', input_register: 'input', coil: 'output', holding_register: undefined } as const)[
    location.table
  ];
  const direction = pick(cells.direction, directions, diagnostics) ?? usual;
  const device = cells.device?.text ?? (owners.length === 1 ? owners[0] : undefined);
  if (direction === undefined || device === undefined) {
    const lack =
      device === undefined ? 'a device, since several share this file' : 'a direction, since it could be either';
    diagnostics.omission('bad-wiring', row.place, `${name.text} needs ${lack}.`);
    return undefined;
  }
  const point: WiredPoint = {
    ...{ name: name.text, role: role.text, description: cells.description?.text ?? '', direction, device, ...location },
    unit: cells.unit && whole(cells.unit, 'A unit', MAX_UNIT, diagnostics),
    bit: cells.bit && whole(cells.bit, 'A bit', MAX_BIT, diagnostics),
    inverted: pick(cells.inverted, flags, diagnostics) ?? false,
    place: name.place,
  };
  checkTable(point, diagnostics);
  return point;
}

/** `owners` are the devices that name this file. */
export function readWiring(source: SourceText, owners: readonly string[], diagnostics: Diagnostics): WiredPoint[] {
  const rows = readSheet(source, diagnostics);
  const [first] = rows.flatMap(({ cells }) => (cells.name && cells.address) ?? []);
  if (first !== undefined && rows.every(({ cells }) => (cells.table ?? cells.reference) === undefined)) {
    const message =
      'An address counts from 0, and needs a "table" column. If these are 10001-style references, head their column "reference".';
    diagnostics.omission('bad-wiring', first.place, message);
    return [];
  }
  const points: WiredPoint[] = [];
  const enough = diagnostics.list.length + MOST_FAULTS;
  for (const row of rows) {
    if (diagnostics.failed && diagnostics.list.length >= enough) {
      diagnostics.omission('bad-wiring', row.place, 'The rows from here on were not read. Mend those above first.');
      break;
    }
    const point = readRow(row, owners, diagnostics);
    if (point !== undefined) points.push(point);
  }
  return points;
}
