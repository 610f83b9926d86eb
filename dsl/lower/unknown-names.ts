import type { Diagnostics } from '../diagnostics/diagnostic.ts';
import { didYouMean, nearest } from '../diagnostics/suggest.ts';
import type { Word } from '../syntax/ast.ts';
import type { Node } from './net.ts';

const MOST_SHOWN = 5;

/**
 * Reports the names that blocks read and nothing declares. The cause is nearly always in the site's wiring, so the
 * message points to an input that nothing reads, if one has a like name.
 */
export function reportUnwired(
  missing: readonly Word[],
  unread: ReadonlyMap<string, Node>,
  diagnostics: Diagnostics,
): void {
  for (const { text, place } of missing.slice(0, MOST_SHOWN)) {
    const like = nearest(text, unread.keys());
    const point = like === undefined ? undefined : unread.get(like);
    const notes =
      point === undefined ? [] : [{ message: `Nothing reads ${like}. Should it be ${text}?`, place: point.place }];
    const many =
      missing.length > MOST_SHOWN
        ? ` ${missing.length} names are missing: do the points need their standard names, in a "role" column?`
        : '';
    diagnostics.error(
      'unknown-name',
      place,
      `${text} is not a point, and no rung drives it. Is it missing from the wiring?${many}`,
      ...notes,
    );
  }
  if (missing.length > MOST_SHOWN) diagnostics.markIncomplete();
}

export function reportUnknown({ text, place }: Word, known: Iterable<string>, diagnostics: Diagnostics): void {
  diagnostics.error('unknown-name', place, `${text} is not a point, and no rung drives it.${didYouMean(text, known)}`);
}
