/** Drawings are in points, and styled by attributes alone, so that they look the same in any viewer. */
import { type Content, type Markup, markup } from './markup.ts';
import { type Font, FONT_FAMILY, isMeasurable, widthOf } from './measure.ts';

export const INK = '#14181d';
export const GREY = '#555e68';
export const RULE = '#c3c9d0';
export const BLUE = '#1c4f94';

export type Anchor = 'start' | 'middle' | 'end';

export function text(words: string, x: number, y: number, font: Font, anchor: Anchor = 'start'): Markup {
  const attributes = [
    anchor !== 'start' && markup` text-anchor="${anchor}"`,
    font.bold === true && markup` font-weight="bold"`,
    font.italic === true && markup` font-style="italic"`,
    font.colour !== undefined && markup` fill="${font.colour}"`,
    !isMeasurable(words) && markup` textLength="${widthOf(words, font)}" lengthAdjust="spacingAndGlyphs"`,
  ];
  return markup`<text x="${x}" y="${y}" font-size="${font.size}"${attributes}>${words}</text>`;
}

export function stroke(path: Markup, width = 0.7, colour = INK): Markup {
  return markup`<path d="${path}" fill="none" stroke="${colour}" stroke-width="${width}"/>`;
}

export function svg(width: number, height: number, title: string, content: Content): Markup {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}pt" height="${height}pt" viewBox="0 0 ${width} ${height}" font-family="${FONT_FAMILY}" fill="${INK}" text-rendering="geometricPrecision" aria-label="${title}">
<rect class="paper" width="${width}" height="${height}" fill="#fff"/>
${content}</svg>`;
}
