import { distance } from 'fastest-levenshtein';

/** ` Did you mean "x"?` for the known word nearest to a wrong one, or nothing if none is near. */
export function didYouMean(wrong: string, known: Iterable<string>): string {
  const lower = wrong.toLowerCase();
  let best = '';
  let bestDistance = Math.min(4, Math.max(1, Math.round(wrong.length / 3))) + 1;
  for (const word of known) {
    if (Math.abs(word.length - wrong.length) >= bestDistance || word === wrong) continue;
    const apart = distance(lower, word.toLowerCase());
    if (apart < bestDistance) [best, bestDistance] = [word, apart];
  }
  return best === '' ? '' : ` Did you mean "${best}"?`;
}

/** `a, b or c`. */
export function eitherOf(words: readonly string[]): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
}
