/** Pages of history from the event record, as OPC UA Part 11 orders and bounds them. */
import type { ChangeEvent, RecordReader, Sample } from '../../../runtime/recorder/reader.ts';

const FIRST_WINDOW_MS = 60_000;
const WINDOW_GROWTH = 4;

/** Where the next page begins: at this time, less the entries of that time which have been sent. */
export interface Cursor {
  readonly wallMs: number;
  readonly skip: number;
}

/** From `startMs`, which is included, towards `endMs`, which is not. It runs backwards if the end is the earlier. */
export interface Span {
  readonly startMs: number;
  readonly endMs: number;
  readonly limit: number;
  readonly cursor?: Cursor;
}

export interface ValueQuery extends Span {
  readonly kind: 'values';
  readonly signal: string;
  /** The signal that must be true for this one to be believed. */
  readonly needs?: string;
  readonly bounds: boolean;
}

export type Query = ValueQuery | (Span & { readonly kind: 'alarms' });

/** A sample, or the place where a bound was asked for and there is none. */
export type Entry = Sample | { readonly wallMs: number; readonly quality: 'no_bound' };

export interface Page<T> {
  readonly entries: readonly T[];
  readonly next?: Cursor;
}

type Stamped = { readonly wallMs: number };
/** Gives the entries between two times, both included, oldest first. */
type Read<T> = (fromMs: number, toMs: number) => IteratorObject<T>;

export function readPage(record: RecordReader, query: Query): Page<Entry> | Page<ChangeEvent> {
  if (!record.exists) return { entries: [] };
  if (query.kind === 'values') return valuePage(record, query);
  const read: Read<ChangeEvent> = (fromMs, toMs) =>
    record.events({ kinds: ['alarm'], fromMs, toMs }) as Generator<ChangeEvent>;
  return pageOf(walk(read, query), query);
}

function pageOf<T extends Stamped>(all: IteratorObject<T>, { limit, cursor }: Span): Page<T> {
  const skipped = cursor?.skip ?? 0;
  const entries = all
    .drop(skipped)
    .take(limit + 1)
    .toArray();
  const wallMs = entries[limit]?.wallMs;
  if (wallMs === undefined) return { entries };
  entries.pop();
  const sent = entries.filter((entry) => entry.wallMs === wallMs).length;
  return { entries, next: { wallMs, skip: sent + (wallMs === cursor?.wallMs ? skipped : 0) } };
}

/** The record reads only forwards, so a backward walk takes ever wider windows and keeps the last page of each. */
function* walk<T extends Stamped>(read: Read<T>, { startMs, endMs, limit, cursor }: Span): Generator<T> {
  const firstMs = cursor?.wallMs ?? startMs;
  if (endMs >= startMs) return yield* read(firstMs, Math.max(startMs, endMs - 1));
  const wanted = limit + 1 + (cursor?.skip ?? 0);
  for (let toMs = firstMs, widthMs = FIRST_WINDOW_MS; toMs > Math.max(endMs, 0); widthMs *= WINDOW_GROWTH) {
    const fromMs = Math.max(toMs - widthMs, endMs + 1);
    const latest: T[] = [];
    for (const entry of read(fromMs, toMs)) if (latest.push(entry) > wanted) latest.shift();
    yield* latest.reverse();
    toMs = fromMs - 1;
  }
}

function valuePage(record: RecordReader, query: ValueQuery): Page<Entry> {
  const { startMs, endMs, cursor } = query;
  const read: Read<Sample> = (fromMs, toMs) => samples(record, query, fromMs, toMs);
  const after = (wallMs: number): Entry => read(wallMs, Infinity).take(1).toArray()[0] ?? noBound(wallMs);
  const before = (wallMs: number): Entry => sampleAt(record, query, wallMs) ?? noBound(wallMs);
  const forwards = endMs >= startMs;
  function* entries(): Generator<Entry> {
    if (query.bounds && cursor === undefined) {
      const bound = forwards ? before(startMs) : after(startMs);
      if (bound.wallMs !== startMs || bound.quality === 'no_bound') yield bound;
    }
    yield* walk(read, query);
    if (query.bounds && Number.isFinite(endMs)) yield forwards ? after(Math.max(endMs, startMs + 1)) : before(endMs);
  }
  const page = pageOf(entries(), query);
  // A missing first bound is stamped with the start, but is not among the entries that the next page skips.
  return page.next?.wallMs === startMs && page.entries[0]?.quality === 'no_bound'
    ? { ...page, next: { ...page.next, skip: page.next.skip - 1 } }
    : page;
}

function noBound(wallMs: number): Entry {
  return { wallMs, quality: 'no_bound' };
}

function believed(sample: Sample, needed: Sample | undefined): Sample {
  if (sample.quality !== 'good' || needed?.value !== false) return sample;
  return { wallMs: Math.max(sample.wallMs, needed.wallMs), value: sample.value, quality: 'stale' };
}

function sampleAt(record: RecordReader, { signal, needs }: ValueQuery, wallMs: number): Sample | undefined {
  const sample = record.valueAt(signal, wallMs);
  const needed = needs === undefined ? undefined : record.valueAt(needs, wallMs);
  if (sample?.quality !== 'good' || needed === undefined) return sample;
  return believed({ ...sample, wallMs: Math.max(sample.wallMs, needed.wallMs) }, needed);
}

/** A signal's changes, merged with those of the signal that vouches for it. */
function* samples(record: RecordReader, query: ValueQuery, fromMs: number, toMs: number): Generator<Sample> {
  const { signal, needs } = query;
  if (needs === undefined) return yield* record.history(signal, { fromMs, toMs });
  const streams = [signal, needs].map((name) => {
    const rest = record.history(name, { fromMs, toMs });
    return { rest, now: record.valueAt(name, fromMs - 1), next: rest.next().value as Sample | undefined };
  });
  const current = (): Sample | undefined => streams[0]?.now && believed(streams[0].now, streams[1]?.now);
  try {
    for (let last = current(); streams.some(({ next }) => next !== undefined);) {
      const wallMs = Math.min(...streams.map(({ next }) => next?.wallMs ?? Infinity));
      for (const stream of streams) {
        if (stream.next?.wallMs === wallMs) [stream.now, stream.next] = [stream.next, stream.rest.next().value];
      }
      const sample = current();
      if (sample === undefined) continue;
      const same = sample.quality === last?.quality && (sample.quality !== 'good' || sample.value === last.value);
      if (!same) yield (last = { ...sample, wallMs });
    }
  } finally {
    for (const { rest } of streams) rest.return(undefined);
  }
}
