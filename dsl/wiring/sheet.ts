/** Finds the table in a spreadsheet's CSV, whatever its separator and whatever stands above its header. */
import { parse } from 'csv-parse/sync';
import { type Diagnostics, wholeFile } from '../diagnostics/diagnostic.ts';
import type { Place, SourceText } from '../program.ts';
import type { Word } from '../syntax/ast.ts';

/** Each column, with the headers that mean it once case, spaces and signs are dropped. */
const headers = {
  name: ['name', 'point', 'pointname', 'tag', 'tagname'],
  direction: ['direction'],
  device: ['device'],
  unit: ['unit', 'unitid'],
  table: ['table'],
  address: ['address'],
  reference: ['reference'],
  bit: ['bit'],
  inverted: ['inverted', 'invert'],
  role: ['role', 'standardname'],
  description: ['description'],
} as const;

export type Column = keyof typeof headers;

export interface Row {
  /** The filled cells of the known columns. */
  readonly cells: Partial<Record<Column, Word>>;
  readonly place: Place;
}

interface RawRow {
  readonly record: string[];
  readonly raw: string;
  readonly info: { readonly lines: number };
}

const MAX_TITLE_ROWS = 50;

/** What a spreadsheet would take for a formula. A writer puts an apostrophe before it, and the reader takes that off. */
export const FORMULA = /^'*[=+\-@\t\r]/;

function clean(cell: string): string {
  const text = cell.replace(/\s+/g, ' ').trim().normalize();
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

function columnOf(header: string): Column | undefined {
  const key = header.toLowerCase().replace(/[^a-z0-9]/g, '');
  return (Object.keys(headers) as Column[]).find((column) => (headers[column] as readonly string[]).includes(key));
}

function isHeader({ record }: RawRow): boolean {
  const columns = record.map(columnOf);
  return columns.includes('name') && (columns.includes('address') || columns.includes('reference'));
}

/** The rows, or the parser's complaint. */
function split(text: string, delimiter: string, to?: number): RawRow[] | { line: number } {
  try {
    const options = {
      delimiter,
      to,
      record_delimiter: '\n',
      relax_quotes: true,
      relax_column_count: true,
      ltrim: true,
    };
    return parse(text, { ...options, info: true, raw: true }) as unknown as RawRow[];
  } catch (error) {
    return { line: Number((error as { records?: number }).records ?? 0) + 1 };
  }
}

function findHeader(text: string): { delimiter: string; index: number } | undefined {
  const lines = text.split('\n', MAX_TITLE_ROWS);
  for (const [index, line] of lines.entries()) {
    for (const delimiter of [',', ';', '\t', '|']) {
      const rows = split(line, delimiter);
      if (Array.isArray(rows) && rows.some(isHeader)) return { delimiter, index };
    }
  }
  return undefined;
}

function toRow(
  { record, raw, info }: RawRow,
  columns: readonly (Column | undefined)[],
  file: string,
  skipped: number,
): Row {
  const line = skipped + info.lines - (raw.trimEnd().split('\n').length - 1);
  const cells: Row['cells'] = {};
  let offset = 0;
  record.forEach((cell, index) => {
    offset = Math.max(offset, raw.indexOf(cell, offset));
    const [column, text] = [columns[index], clean(cell)];
    if (column !== undefined && text !== '')
      cells[column] = { text, place: { file, line, column: offset + 1, length: cell.length } };
    offset += cell.length + 1;
  });
  return { cells, place: { file, line, column: 1, length: raw.trimEnd().length } };
}

export function readSheet({ file, text }: SourceText, diagnostics: Diagnostics): Row[] {
  const header = findHeader(text);
  if (header === undefined) {
    const message =
      'There is no header row with a "name" column and an "address" (from 0) or "reference" (10001-style) column.';
    diagnostics.omission('bad-wiring', wholeFile(file), message);
    return [];
  }
  const rows = split(text.split('\n').slice(header.index).join('\n'), header.delimiter);
  if (!Array.isArray(rows)) {
    diagnostics.omission(
      'bad-wiring',
      { file, line: header.index + rows.line, column: 1, length: 1 },
      'A quote opens in this row and never closes.',
    );
    return [];
  }
  const columns = rows[0]?.record.map(columnOf) ?? [];
  const twice = columns.find((column, index) => column !== undefined && columns.indexOf(column) < index);
  if (twice !== undefined) {
    diagnostics.omission(
      'bad-wiring',
      { file, line: header.index + 1, column: 1, length: 1 },
      `Two columns both give the ${twice}.`,
    );
    return [];
  }
  return rows.filter((row) => !isHeader(row)).map((row) => toRow(row, columns, file, header.index));
}
