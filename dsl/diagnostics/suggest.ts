import { distance } from 'fastest-levenshtein';

function sorted(word: string): string {
  return [...word].sort().join('');
}

/** Two swapped letters are one slip of the hand, though they are two edits. */
function slips(left: string, right: string): number {
  const edits = distance(left, right);
  return edits === 2 && sorted(left) === sorted(right) ? 1 : edits;
}

/** The known word nearest to a wrong one, if any is near. */
export function nearest(wrong: string, known: Iterable<string>): string | undefined {
  const lower = wrong.toLowerCase();
  let best: string | undefined;
  let fewest = Math.min(4, Math.max(1, Math.round(wrong.length / 3))) + 1;
  for (const word of known) {
    if (Math.abs(word.length - wrong.length) >= fewest || word === wrong) continue;
    const count = slips(lower, word.toLowerCase());
    if (count < fewest) [best, fewest] = [word, count];
  }
  return best;
}

/** ` Did you mean "x"?`, or nothing. */
export function didYouMean(wrong: string, known: Iterable<string>): string {
  const best = nearest(wrong, known);
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}

/** `a, b or c`. */
export function eitherOf(words: readonly string[]): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
}
