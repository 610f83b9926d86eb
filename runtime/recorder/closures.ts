/** The closures in the record, across restarts and gaps. */
import { type Archive, follows, IDS_PER_BLOCK, isInRange, type TimeRange } from './archive.ts';
import type { Closure } from './closure.ts';
import { ClosureWatch } from './closure-watch.ts';
import type { BlockHead } from './schema.ts';

/** How far back the search for the latest closures goes, in blocks: about one holds a closure. */
const FURTHEST_BACK = 4096;

export interface ClosureQuery extends TimeRange {
  readonly traces?: boolean;
  /** Carries on after the closure with this id. */
  readonly afterId?: number;
}

/** The closures in the blocks from `firstId`. One that begins by `lastId` is followed to its end. */
function* closuresIn(archive: Archive, firstId: number, lastId: number, traces: boolean): Generator<Closure> {
  let watch: ClosureWatch | undefined;
  let earlier: BlockHead | undefined;
  let stopped = false;
  let overhanging: number | undefined;
  for (const { id } of archive.heads({}, firstId)) {
    if (id > lastId && (watch?.startedMs === undefined || watch.startedMs !== overhanging)) return;
    const block = archive.read(id);
    if (block === undefined) continue;
    if (watch === undefined || !follows(block.head, earlier)) {
      watch?.finish('cut');
      yield* watch?.ended ?? [];
      watch = new ClosureWatch(block, traces);
    }
    watch.add(block);
    yield* watch.ended.splice(0);
    earlier = block.head;
    stopped = block.entries.at(-1)?.note?.kind === 'stop';
    if (id <= lastId) overhanging = watch.startedMs;
  }
  watch?.finish(stopped ? 'cut' : 'unfinished');
  yield* watch?.ended ?? [];
}

/** Those that start in the range, oldest first. */
export function* readClosures(archive: Archive, query: ClosureQuery): Generator<Closure> {
  const { afterId = 0 } = query;
  const first = archive.heads(query, Math.floor(afterId / IDS_PER_BLOCK)).next().value as BlockHead | undefined;
  if (first === undefined) return;
  const lastId = archive.lastBefore((query.toMs ?? Infinity) + 1)?.id ?? first.id;
  // The block before may hold the trigger of a timed check.
  for (const closure of closuresIn(archive, first.id - 1, lastId, query.traces ?? false)) {
    if (closure.id > afterId && isInRange(closure.startedMs, query)) yield closure;
  }
}

/** The latest closures with their traces, newest first. */
export function readRecentClosures(archive: Archive, count: number): Closure[] {
  const lastId = archive.before()?.id ?? 0;
  for (let back = 2 * count + 2; ; back *= 4) {
    const found: Closure[] = [];
    for (const closure of closuresIn(archive, lastId - back, Infinity, true)) {
      if (found.unshift(closure) > count) found.pop();
    }
    if (found.length === count || back >= FURTHEST_BACK || !archive.before(lastId - back)) return found;
  }
}
