/** Builds HTML and SVG in which users' text stays text: only what has come through `markup` goes in unescaped. */

export class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

/** `false` and `undefined` put nothing in, so that `condition && markup` works. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

/** Characters that XML forbids or that would reorder the text around them. */
const UNPRINTABLE = /(?!\n)[\p{Cc}\p{Cs}\p{Bidi_Control}\p{Noncharacter_Code_Point}]/gu;

export function markup(strings: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return new Markup(strings.map((text, index) => text + sourceOf(values[index])).join(''));
}

function sourceOf(content: Content): string {
  if (content === false || content === undefined) return '';
  if (content instanceof Markup) return content.source;
  if (typeof content === 'number') return String(Math.round(content * 100) / 100);
  if (typeof content !== 'string') return content.map(sourceOf).join('');
  return content.replace(UNPRINTABLE, ' ').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function joined(parts: readonly Content[], separator: Content = ', '): Content[] {
  return parts.flatMap((part, index) => (index === 0 ? [part] : [separator, part]));
}
