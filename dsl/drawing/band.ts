/** A drawing is a stack of bands, each the width of the page. A sheet may end between any two. */
import { type Content, markup } from './markup.ts';
import { type Font, wrap } from './measure.ts';
import { GREY, RULE, stroke, text } from './svg.ts';

/** A4, less its margins. */
export const BAND_WIDTH = 527;

export const BODY: Font = { size: 7.5 };
export const SMALL: Font = { size: 6.5, colour: GREY };

export interface Band {
  readonly height: number;
  /** Drawn with the band's top left-hand corner at 0, 0. */
  readonly content: Content;
}

export const lineHeight = ({ size }: Font): number => size + 1.5;

export const space = (height: number): Band => ({ height, content: false });

export function lines(words: string, font: Font, x = 0, width = BAND_WIDTH - x): Band[] {
  return wrap(words, font, width).map((line) => ({
    height: lineHeight(font) + 1,
    content: text(line, x, font.size + 0.5, font),
  }));
}

export function heading(words: string): Band[] {
  const underline = { height: 7, content: stroke(markup`M0 2H${BAND_WIDTH}`, 1.2) };
  return [space(6), ...lines(words, { size: 10.5, bold: true }), underline];
}

export interface Column {
  readonly width: number;
  readonly font: Font;
}

/** One row of a table, as a band for each line of its longest cell. */
export function tableRow(columns: readonly Column[], cells: readonly string[]): Band[] {
  let x = 0;
  const wrapped = columns.map(({ width, font }, index) => {
    x += width;
    return lines(cells[index] ?? '', font, x - width, width - 8);
  });
  const rows = Array.from({ length: Math.max(...wrapped.map((cell) => cell.length)) }, (_, line) => ({
    height: lineHeight(BODY) + 0.5,
    content: wrapped.map((cell) => cell[line]?.content),
  }));
  return [...rows, { height: 2.5, content: stroke(markup`M0 1.6H${BAND_WIDTH}`, 0.3, RULE) }];
}

export function heightOf(bands: readonly Band[]): number {
  return bands.reduce((sum, { height }) => sum + height, 0);
}

export function stack(bands: readonly Band[], x = 0, top = 0): Content {
  let y = top;
  return bands.map(({ height, content }) => {
    y += height;
    return content !== false && markup`<g transform="translate(${x} ${y - height})">${content}</g>\n`;
  });
}
