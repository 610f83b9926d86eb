/** The symbols, each centred on `x`, `y`. The live page colours whatever has the class `body`. */
import { type Markup, markup } from '../drawing/markup.ts';
import { BLUE, INK, stroke, text } from '../drawing/svg.ts';
import { MARK_WIDTH } from './layout.ts';
import type { NetworkContact } from './network.ts';

export const CONTACT_HALF_HEIGHT = 5.5;
export const COIL_HALF_WIDTH = 7.5;
export const TIMER_HALF_WIDTH = 23;
export const TIMER_HALF_HEIGHT = 10;

type ContactShape = Pick<NetworkContact, 'op' | 'closed'>;

export function contactHalfWidth({ op, closed }: ContactShape): number {
  return op === 'now' ? 4 : closed ? 7.5 : 5;
}

export function contactSymbol(contact: ContactShape, x: number, y: number): Markup {
  const { op, closed } = contact;
  const half = contactHalfWidth(contact);
  const [left, top, height] = [x - half, y - CONTACT_HALF_HEIGHT, 2 * CONTACT_HALF_HEIGHT];
  const signX = closed ? x + 3 : x;
  const slashWidth = op === 'now' ? 5 : 4;
  return markup`<rect class="body" x="${left}" y="${top}" width="${2 * half}" height="${height}" fill="none"/>${[
    stroke(markup`M${left} ${top}v${height}M${x + half} ${top}v${height}`, 1.1),
    closed && stroke(markup`M${left + 1.5} ${y + 4.5}l${slashWidth} -9`, 0.9),
    op === 'previous' && markup`<path d="M${signX - 2.5} ${y}l4.6 -3v6z"/>`,
    (op === 'starts' || op === 'ends') &&
      text(op === 'starts' ? 'P' : 'N', signX, y + 2.5, { size: 7, bold: true }, 'middle'),
  ]}`;
}

/** An output's coil is drawn heavier. */
export function coilSymbol(letter: '' | 'S' | 'R', output: boolean, x: number, y: number): Markup {
  const arcs = markup`M${x - 4} ${y - 6}a6.9 6.9 0 0 0 0 12M${x + 4} ${y - 6}a6.9 6.9 0 0 1 0 12`;
  return markup`<ellipse class="body" cx="${x}" cy="${y}" rx="7" ry="6.2" fill="none"/>${[
    stroke(arcs, output ? 2 : 1),
    letter !== '' && text(letter, x, y + 2.5, { size: 7, bold: true }, 'middle'),
  ]}`;
}

export function timerSymbol(kind: string, preset: string, x: number, y: number): Markup {
  const [left, top] = [x - TIMER_HALF_WIDTH, y - TIMER_HALF_HEIGHT];
  return markup`<rect class="body" x="${left}" y="${top}" width="${2 * TIMER_HALF_WIDTH}" height="${2 * TIMER_HALF_HEIGHT}" fill="none" stroke="${INK}" stroke-width="0.9"/>${[
    text(kind, x, y - 2, { size: 6.5 }, 'middle'),
    text(preset, x, y + 6.5, { size: preset.length > 9 ? 5.5 : 7.5, bold: true }, 'middle'),
  ]}`;
}

/** A continuation mark, with the wire that leads into it or out of it. Here `x` is its left-hand end. */
export function markSymbol(kind: 'in' | 'out', letter: string, x: number, y: number): Markup {
  const left = x + (kind === 'out' ? 1 : 4);
  const font = { size: letter.length > 2 ? 3.6 : letter.length > 1 ? 5.5 : 7, bold: true, colour: BLUE };
  return markup`${[
    stroke(kind === 'out' ? markup`M${x} ${y}h1` : markup`M${x + MARK_WIDTH - 1} ${y}h1`),
    stroke(markup`M${left} ${y - 5}h11l4 5l-4 5h-11z`, 0.8, BLUE),
    text(letter, left + 6.2, y + font.size * 0.36, font, 'middle'),
  ]}`;
}
