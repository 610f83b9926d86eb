/** Draws one circuit from rail to rail: its contacts, and the coil or timer that they feed. */
import { type Content, type Markup, markup } from '../drawing/markup.ts';
import { type Font, wrap } from '../drawing/measure.ts';
import { BLUE, stroke, text } from '../drawing/svg.ts';
import type { SignalId } from '../program.ts';
import { type Band, BAND_WIDTH, lineHeight, SMALL } from '../drawing/band.ts';
import { CONTACT_WIDTH, type Item, layOut, type Leaf } from './layout.ts';
import type { Network } from './network.ts';
import { CONTACT_HALF_HEIGHT, contactHalfWidth, contactSymbol, markSymbol } from './symbols.ts';

export const LEFT_RAIL = 27;
export const RIGHT_RAIL = BAND_WIDTH - 1;
const NETWORK_LEFT = LEFT_RAIL + 5;
const NETWORK_ROOM = 6 * CONTACT_WIDTH;
const LOAD_WIDTH = RIGHT_RAIL - NETWORK_LEFT - NETWORK_ROOM;
const LOAD_X = RIGHT_RAIL - LOAD_WIDTH / 2;
const MAX_LABEL_LINES = 5;
export const LABEL: Font = { size: 7 };
export const LABEL_WIDTH = CONTACT_WIDTH - 5;

/** What is written beside a symbol. */
export interface Caption {
  readonly label: string;
  readonly font: Font;
  readonly notes: readonly string[];
  /** In full, for a tooltip. */
  readonly title: string;
}

/** The coil or timer at the right-hand end. */
export interface Load extends Caption {
  readonly signal: SignalId;
  readonly role: 'coil' | 'set' | 'reset' | 'timer';
  readonly halfWidth: number;
  readonly halfHeight: number;
  symbol(x: number, y: number): Markup;
}

export interface CircuitContext {
  captionOf(signal: SignalId): Caption;
  readonly nextMark: () => string;
}

/** Something on a row: the room that it needs each side of the wire, and how to draw it once that is settled. */
interface Part {
  readonly above: number;
  readonly below: number;
  draw(y: number): Content;
}

export function drawCircuit(network: Network, load: Load, context: CircuitContext): Band[] {
  const { width, rows, exitRow, items } = layOut(network, NETWORK_ROOM, context.nextMark);
  const byRow = Map.groupBy(items, ({ row }) => row);
  const dropsFrom = (row: number): number[] =>
    (byRow.get(row) ?? []).flatMap(({ kind, x }) => (kind === 'drop' ? [NETWORK_LEFT + x] : []));
  return Array.from({ length: rows }, (_, row) => {
    const parts = (byRow.get(row) ?? []).flatMap((item) => partsOf(item, context));
    if (row === 0) parts.push(wire(LEFT_RAIL, NETWORK_LEFT));
    if (row === exitRow) parts.push(...loadParts(load, NETWORK_LEFT + width));
    const y = Math.max(6, ...parts.map(({ above }) => above)) + 2.5;
    const height = y + Math.max(6, ...parts.map(({ below }) => below)) + 2;
    const drops = [
      ...dropsFrom(row - 1).map((x) => markup`M${x} 0V${y + 0.35}`),
      ...dropsFrom(row).map((x) => markup`M${x} ${y - 0.35}V${height}`),
    ];
    return {
      height,
      content: [rails(height), drops.length > 0 && stroke(markup`${drops}`), parts.map((part) => part.draw(y))],
    };
  });
}

/** A little longer than the band, so that no hairline shows between one band's rails and the next's. */
export function rails(height: number): Markup {
  return stroke(markup`M${LEFT_RAIL} -0.2V${height + 0.2}M${RIGHT_RAIL} -0.2V${height + 0.2}`, 1.5);
}

function wire(from: number, to: number): Part {
  return { above: 0, below: 0, draw: (y) => stroke(markup`M${from} ${y}H${to}`) };
}

function partsOf(item: Item, context: CircuitContext): Part[] {
  const x = NETWORK_LEFT + item.x;
  if (item.kind === 'drop') return [];
  if (item.kind === 'wire') return [wire(x, x + item.width)];
  if (item.kind === 'leaf') return leafParts(item.leaf, x, context);
  return [{ above: 5, below: 5, draw: (y) => markSymbol(item.kind, item.mark, x, y) }];
}

function leafParts(leaf: Leaf, left: number, context: CircuitContext): Part[] {
  const [x, right] = [left + CONTACT_WIDTH / 2, left + CONTACT_WIDTH];
  if (leaf.kind === 'constant') {
    const label = { label: leaf.conducts ? 'always' : 'never', font: { ...LABEL, italic: true }, notes: [] };
    const gap = leaf.conducts ? 0 : 8;
    return [wire(left, x - gap), wire(x + gap, right), captioned(label, x, 2, LABEL_WIDTH)];
  }
  const caption = context.captionOf(leaf.signal);
  const words = captioned(caption, x, CONTACT_HALF_HEIGHT, LABEL_WIDTH);
  const half = contactHalfWidth(leaf);
  const draw = (y: number): Markup =>
    markup`<g data-signal="${leaf.signal}" data-contact="${leaf.op}"${leaf.closed && markup` data-closed=""`}><title>${caption.title}</title>${contactSymbol(leaf, x, y)}${words.draw(y)}</g>`;
  return [wire(left, x - half), wire(x + half, right), { ...words, draw }];
}

function loadParts(load: Load, from: number): Part[] {
  const words = captioned(load, LOAD_X, load.halfHeight, LOAD_WIDTH - 8);
  // The live page writes a timer's count on a line kept free under its notes.
  const spare = load.role === 'timer' ? lineHeight(SMALL) : 0;
  const count = (y: number): Content =>
    spare > 0 &&
    markup`<text class="count" x="${LOAD_X}" y="${y + words.below + spare - 1}" font-size="7" font-weight="bold" text-anchor="middle" fill="${BLUE}"></text>`;
  const draw = (y: number): Markup =>
    markup`<g data-signal="${load.signal}" data-load="${load.role}"><title>${load.title}</title>${load.symbol(LOAD_X, y)}${words.draw(y)}${count(y)}</g>`;
  return [
    wire(from, LOAD_X - load.halfWidth),
    wire(LOAD_X + load.halfWidth, RIGHT_RAIL),
    { above: words.above, below: words.below + spare, draw },
  ];
}

function captioned({ label, font, notes }: Omit<Caption, 'title'>, x: number, clear: number, width: number): Part {
  const over = wrap(label, font, width, MAX_LABEL_LINES);
  const under = notes.flatMap((note) => wrap(note, SMALL, width, 2));
  const lift = (line: number): number => clear + 2.8 + (over.length - 1 - line) * lineHeight(font);
  const drop = (line: number): number => clear + (line + 1) * lineHeight(SMALL) - 0.8;
  return {
    above: lift(0) + font.size - 1,
    below: drop(under.length - 1) + 1,
    draw: (y) => [
      over.map((line, index) => text(line, x, y - lift(index), font, 'middle')),
      under.map((line, index) => text(line, x, y + drop(index), SMALL, 'middle')),
    ],
  };
}
