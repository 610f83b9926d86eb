/** Places a network on numbered rows, wrapping what is too wide with pairs of continuation marks. */
import type { Network } from './network.ts';

export const CONTACT_WIDTH = 68;
export const MARK_WIDTH = 20;

export type Leaf = Exclude<Network, { readonly parts: unknown }>;

/** Something on one row, starting at `x`. A `drop` is a wire from this row down to the next. */
export type Item = { readonly x: number; readonly row: number } & (
  | { readonly kind: 'leaf'; readonly leaf: Leaf }
  | { readonly kind: 'wire'; readonly width: number }
  | { readonly kind: 'drop' }
  | { readonly kind: 'out' | 'in'; readonly mark: string }
);

/** Power enters at the left of row 0, and leaves at the right of `exitRow`. */
export interface Layout {
  readonly width: number;
  readonly rows: number;
  readonly exitRow: number;
  readonly items: readonly Item[];
}

interface Context {
  readonly nextMark: () => string;
  /** Groups nested too deeply to fit where they belong. Each is drawn under the rung, between its two marks. */
  readonly detours: { readonly network: Network; readonly from: string; readonly to: string }[];
}

/** A, B ... Z, AA, AB and so on. */
export function letters(index: number): string {
  return (index >= 26 ? letters(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

/** Gives a new letter at each call. */
export function marker(): () => string {
  let count = 0;
  return () => letters(count++);
}

export function layOut(network: Network, room: number, nextMark: () => string): Layout {
  const context: Context = { nextMark, detours: [] };
  const main = place(network, room, context);
  const items = [...main.items];
  let { rows } = main;
  // A detour may add others, which this loop then reaches too. Each is a smaller part of the network.
  for (const { network: part, from, to } of context.detours) {
    const detour = inLine([mark('in', from), place(part, room - 2 * MARK_WIDTH, context), mark('out', to)]);
    addMoved(items, detour, 0, rows);
    rows += detour.rows;
  }
  return { ...main, rows, items };
}

function place(network: Network, room: number, context: Context): Layout {
  if (!('parts' in network)) return single({ kind: 'leaf', leaf: network, x: 0, row: 0 }, CONTACT_WIDTH);
  if (network.kind === 'parallel') return stacked(network.parts.map((part) => place(part, room, context)));
  if (fullWidth(network) <= room) return inLine(network.parts.map((part) => place(part, room, context)));
  if (room >= CONTACT_WIDTH + 2 * MARK_WIDTH) return wrapped(network.parts, room, context);
  const detour = { network, from: context.nextMark(), to: context.nextMark() };
  context.detours.push(detour);
  const gap: Layout = { width: CONTACT_WIDTH - 2 * MARK_WIDTH, rows: 1, exitRow: 0, items: [] };
  return inLine([mark('out', detour.from), gap, mark('in', detour.to)]);
}

function fullWidth(network: Network): number {
  if (!('parts' in network)) return CONTACT_WIDTH;
  const combine = network.kind === 'series' ? (a: number, b: number): number => a + b : Math.max;
  return network.parts.reduce((width, part) => combine(width, fullWidth(part)), 0);
}

/** A series too long for one line: each line but the last ends in a mark, at which the next begins. */
function wrapped(parts: readonly Network[], room: number, context: Context): Layout {
  const lines: Layout[] = [];
  let line: Layout[] = [];
  let used = 0;
  parts.forEach((part, index) => {
    const after = index === parts.length - 1 ? 0 : MARK_WIDTH;
    if (index > 0 && used + fullWidth(part) + after > room) {
      const letter = context.nextMark();
      lines.push(inLine([...line, mark('out', letter)]));
      line = [mark('in', letter)];
      used = MARK_WIDTH;
    }
    const placed = place(part, room - used - after, context);
    line.push(placed);
    used += placed.width;
  });
  const width = Math.max(used, ...lines.map((one) => one.width));
  const last = widened(inLine(line), width);
  const items: Item[] = [];
  let rows = 0;
  for (const one of [...lines, last]) {
    addMoved(items, one, 0, rows);
    rows += one.rows;
  }
  return { width, rows, exitRow: rows - last.rows + last.exitRow, items };
}

function inLine(parts: readonly Layout[]): Layout {
  const items: Item[] = [];
  let [width, rows, exitRow] = [0, 1, 0];
  for (const part of parts) {
    addMoved(items, part, width, exitRow);
    rows = Math.max(rows, exitRow + part.rows);
    width += part.width;
    exitRow += part.exitRow;
  }
  return { width, rows, exitRow, items };
}

/** Parallel branches, joined by a wire down each side. */
function stacked(branches: readonly Layout[]): Layout {
  const width = branches.reduce((most, branch) => Math.max(most, branch.width), 0);
  const exitRow = branches[0]?.exitRow ?? 0;
  const items: Item[] = [];
  let [rows, lastEntryRow, lastExitRow] = [0, 0, 0];
  for (const branch of branches) {
    addMoved(items, widened(branch, width), 0, rows);
    lastEntryRow = rows;
    lastExitRow = rows + branch.exitRow;
    rows += branch.rows;
  }
  for (let row = 0; row < lastEntryRow; row++) items.push({ kind: 'drop', x: 0, row });
  for (let row = exitRow; row < lastExitRow; row++) items.push({ kind: 'drop', x: width, row });
  return { width, rows, exitRow, items };
}

function widened(layout: Layout, width: number): Layout {
  if (layout.width === width) return layout;
  const wire: Item = { kind: 'wire', x: layout.width, row: layout.exitRow, width: width - layout.width };
  return { ...layout, width, items: [...layout.items, wire] };
}

function mark(kind: 'in' | 'out', letter: string): Layout {
  return single({ kind, mark: letter, x: 0, row: 0 }, MARK_WIDTH);
}

function single(item: Item, width: number): Layout {
  return { width, rows: 1, exitRow: 0, items: [item] };
}

function addMoved(items: Item[], layout: Layout, x: number, row: number): void {
  for (const item of layout.items) items.push({ ...item, x: item.x + x, row: item.row + row });
}
