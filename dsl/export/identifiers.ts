/** Structured Text names and comments, made from the crossing's own. */

/** Short enough for the tools that we know of, with room for a number to tell two apart. */
const MAX_STEM_LENGTH = 56;

/**
 * Hands out identifiers. Structured Text ignores case, and allows no dot and no doubled or final underscore, so two
 * names may come out the same: the later one gets a number. The prefix keeps every one clear of the reserved words.
 */
export class Identifiers {
  readonly #taken = new Set<string>();
  readonly #copies = new Map<string, number>();

  make(prefix: string, name: string): string {
    const plain = `${prefix}_${withoutAccents(name)}`.replace(/[^A-Za-z0-9]+/g, '_');
    const stem = plain.slice(0, MAX_STEM_LENGTH).replace(/_$/, '');
    let identifier = stem;
    let copy = this.#copies.get(stem.toLowerCase()) ?? 1;
    while (this.#taken.has(identifier.toLowerCase())) identifier = `${stem}_${++copy}`;
    this.#copies.set(stem.toLowerCase(), copy);
    this.#taken.add(identifier.toLowerCase());
    return identifier;
  }
}

function withoutAccents(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '');
}

/** One line of ASCII that cannot end a comment, open another inside it, or be taken for a pragma. */
export function commentText(text: string): string {
  return withoutAccents(text)
    .replace(/\s+/g, ' ')
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[–—]/g, '-')
    .replaceAll('°', ' deg')
    .replace(/[^ -~]/gu, '?')
    .replaceAll('{', '[')
    .replaceAll('}', ']')
    .replace(/(?<=[(/])(?=\*)|(?<=\*)(?=[)/])/g, ' ');
}

export const comment = (text: string): string => `(* ${commentText(text)} *)`;
