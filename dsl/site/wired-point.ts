/** The rules that a point must meet, whether it comes from a crossing file or a spreadsheet. */
import type { Diagnostics } from '../diagnostics/diagnostic.ts';
import type { Place, Point, Table } from '../program.ts';

/** A point before it has a signal. With no unit of its own it takes its device's. */
export type WiredPoint = Omit<Point, 'signal' | 'unit'> & { readonly unit?: number };

export const MAX_ADDRESS = 0xffff;
export const MAX_UNIT = 255;
export const MAX_BIT = 15;

/** Each table's first digit in a 10001-style reference. */
export const referenceDigit: Readonly<Record<Table, number>> = {
  coil: 0,
  discrete: 1,
  input_register: 3,
  holding_register: 4,
};

export const tables = Object.keys(referenceDigit) as Table[];

/** Whether an address, written in decimal, is also a 10001-style reference into its own table. */
export function looksLikeReference(written: string, table: Table): boolean {
  return /^\d{5,6}$/.test(written) && Number(written[0]) === referenceDigit[table] && Number(written.slice(1)) > 0;
}

/** Refuses an address that may be a reference, since a guess could wire the wrong point. */
export function checkNotReference(
  written: string,
  table: Table,
  place: Place,
  otherwise: string,
  diagnostics: Diagnostics,
): boolean {
  if (!looksLikeReference(written, table)) return true;
  const hex = `0x${Number(written).toString(16).toUpperCase()}`;
  const literal = Number(written) <= MAX_ADDRESS ? ` If address ${Number(written)} is meant, write ${hex}.` : '';
  const message = `${written} looks like a 10001-style reference, but addresses count from 0. For the reference, write ${Number(written.slice(1)) - 1}${otherwise}.${literal}`;
  diagnostics.error('ambiguous', place, message);
  return false;
}

export function checkTable({ name, direction, table, bit, place }: WiredPoint, diagnostics: Diagnostics): void {
  const isRegister = table.endsWith('_register');
  if (direction === 'output' && (table === 'discrete' || table === 'input_register')) {
    diagnostics.error(
      'bad-wiring',
      place,
      `${name} is an output, but the ${table} table cannot be written. Use coil or holding_register.`,
    );
  } else if (isRegister && bit === undefined) {
    diagnostics.error('bad-wiring', place, `${name} is in a register, so it needs a bit, from 0 to ${MAX_BIT}.`);
  } else if (!isRegister && bit !== undefined) {
    diagnostics.error('bad-wiring', place, `${name} has a bit, but only a register has bits.`);
  }
}
