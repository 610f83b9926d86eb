/** Reads a record as it grows. Each function made here gives what it has not given before. */
import { Archive, IDS_PER_BLOCK } from '../../runtime/recorder/archive.ts';
import { readClosures } from '../../runtime/recorder/closures.ts';
import { readEvents } from '../../runtime/recorder/events.ts';
import type { Closure, EventQuery, RecordEvent, TimeRange } from '../../runtime/recorder/reader.ts';
import type { BlockHead } from '../../runtime/recorder/schema.ts';

export type Poll<Row> = () => Iterable<Row>;

/** `read` is told the block that was newest at the last look: nothing at first, or if the record has been replaced. */
function poller<Row>(
  stateDir: string,
  read: (archive: Archive, seen: BlockHead | undefined) => Iterable<Row>,
): Poll<Row> {
  let seen: BlockHead | undefined;
  return function* () {
    const archive = new Archive(stateDir);
    try {
      const newest = archive.before();
      const now = seen && archive.heads({}, seen.id).next().value;
      const isSame = now && seen && (now.id > seen.id || (now.run === seen.run && now.seq === seen.seq));
      yield* read(archive, isSame ? seen : undefined);
      seen = newest;
    } finally {
      archive.close();
    }
  };
}

export function pollEvents(stateDir: string, query: EventQuery): Poll<RecordEvent> {
  let afterId = 0;
  return poller(stateDir, function* (archive, seen) {
    afterId = seen ? Math.max(afterId, seen.id * IDS_PER_BLOCK) : 0;
    for (const event of readEvents(archive, { ...query, afterId })) {
      afterId = event.id;
      yield event;
    }
  });
}

/** A closure is given once it has ended. */
export function pollClosures(stateDir: string, range: TimeRange): Poll<Closure> {
  let afterId = 0;
  return poller(stateDir, function* (archive, seen) {
    if (seen === undefined) afterId = 0;
    for (const closure of readClosures(archive, { ...range, afterId })) {
      if (closure.ending === 'unfinished') return;
      afterId = closure.id;
      yield closure;
    }
  });
}
