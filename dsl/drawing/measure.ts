/** Measures and wraps text without a browser. Arial, Helvetica and Liberation Sans share the widths given here. */

export const FONT_FAMILY = "Arial, Helvetica, 'Liberation Sans', sans-serif";

export interface Font {
  readonly size: number;
  readonly bold?: boolean;
  readonly italic?: boolean;
  readonly colour?: string;
}

/** Characters, then their width in ems in the regular and the bold face, rounded up. */
const WIDTH_CLASSES: readonly (readonly [string, number, number])[] = [
  ["'ijl|’‘", 0.24, 0.28],
  [' !,./:;I[\\]ft·', 0.28, 0.34],
  ['()-`r{}', 0.34, 0.39],
  ['"*^Jcksvxyz°“”', 0.5, 0.59],
  ['#$0123456789_ae–£', 0.56, 0.56],
  ['?Lbdghnopqu', 0.56, 0.62],
  ['+<=>~FTZ', 0.62, 0.62],
  ['&ABEKPSVXY', 0.67, 0.73],
  ['CDGHNOQRUw', 0.78, 0.78],
  ['%Mm', 0.89, 0.89],
  ['@W…—', 1.02, 1.02],
];
const WIDTHS = new Map(WIDTH_CLASSES.flatMap(([characters, ...ems]) => [...characters].map((one) => [one, ems])));
const ELLIPSIS = '…';

/** Accented letters are as wide as their plain ones. */
const widthsOf = (character: string): readonly number[] | undefined =>
  WIDTHS.get(character) ?? WIDTHS.get(character.normalize('NFD').charAt(0));

/** False if the text has a character that may come from some other font, so that its width is only an allowance. */
export function isMeasurable(text: string): boolean {
  return [...text].every((character) => widthsOf(character) !== undefined);
}

export function widthOf(text: string, { size, bold }: Font): number {
  let ems = 0;
  for (const character of text) ems += widthsOf(character)?.[bold ? 1 : 0] ?? 0.9;
  return ems * size;
}

/** Breaks text into lines: after spaces and dots if it can, then after underscores, then anywhere. */
export function wrap(text: string, font: Font, width: number, maxLines = Infinity): string[] {
  const lines: string[] = [];
  let line = '';
  for (const piece of pieces(text.replace(/\s+/g, ' ').trim(), font, width, 0)) {
    if (line !== '' && widthOf((line + piece).trimEnd(), font) > width) {
      lines.push(line.trimEnd());
      line = '';
    }
    line += line === '' ? piece.trimStart() : piece;
  }
  if (line !== '') lines.push(line);
  if (lines.length <= maxLines) return lines;
  const last = [...(lines[maxLines - 1] ?? '')];
  while (last.length > 0 && widthOf(last.join('') + ELLIPSIS, font) > width) last.pop();
  return [...lines.slice(0, maxLines - 1), last.join('') + ELLIPSIS];
}

/** A figure stays with its unit. */
const BREAKS = [/(?<= )(?!(?:ms|s|min|h)\b)|(?<=\.)(?![\d ])/, /(?<=[_/ -])/, /(?:)/u];

function pieces(text: string, font: Font, width: number, level: number): string[] {
  const pattern = BREAKS[level];
  if (pattern === undefined || widthOf(text.trimEnd(), font) <= width) return [text];
  return text.split(pattern).flatMap((piece) => pieces(piece, font, width, level + 1));
}
