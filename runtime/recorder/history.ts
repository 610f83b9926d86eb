/** The values that one signal took. */
import type { SignalId } from '../../dsl/program.ts';
import { type Archive, type Block, type TimeRange, wallOf } from './archive.ts';
import { hasBit, INDEX_BITS } from './block.ts';
import type { Catalogue } from './channels.ts';
import type { BlockHead } from './schema.ts';

export interface Sample {
  readonly wallMs: number;
  readonly value: boolean;
  /**
   * `stale`: the point's device was not answering. `unknown`: from here until the next sample the controller was not
   * running or the record has a gap, and `value` is only the last that was known.
   */
  readonly quality: 'good' | 'stale' | 'unknown';
}

interface Target {
  readonly signal: SignalId;
  /** For a point, its device's `ok`. */
  readonly ok: SignalId | undefined;
  readonly bits: readonly number[];
}

function findTarget({ program, channels }: Catalogue, name: string): Target | undefined {
  const signal = channels.find((channel) => program.signals[channel.signal]?.name === name)?.signal;
  if (signal === undefined) return undefined;
  const device = program.points.find((point) => point.signal === signal)?.device;
  const ok = program.devices.find((candidate) => candidate.name === device)?.ok;
  const bits = channels.flatMap((channel, at) =>
    channel.signal === signal || channel.signal === ok ? [INDEX_BITS.firstSignal + at] : [],
  );
  return { signal, ok, bits: [INDEX_BITS.notice, ...bits] };
}

/** The signal as the block's snapshot has it, then after each scan that touched it. */
function* samplesOf(block: Block, { signal, ok }: Target): Generator<Sample> {
  const values = block.snapshot.values.slice();
  const sample = (nowMs: number): Sample => ({
    wallMs: wallOf(block, nowMs),
    value: values[signal] === 1,
    quality: ok === undefined || values[ok] === 1 ? 'good' : 'stale',
  });
  // A run's first snapshot comes before any scan, and so says nothing of the crossing.
  let known = block.head.seq > 0;
  if (known) yield sample(block.snapshot.nowMs);
  for (const { nowMs, changed, note } of block.entries) {
    for (const each of changed) values[each] = 1 - (values[each] as number);
    if (note?.kind === 'stop') yield { ...sample(nowMs), quality: 'unknown' };
    if (note !== undefined || (known && !changed.some((each) => each === signal || each === ok))) continue;
    known = true;
    yield sample(nowMs);
  }
}

/** Each change of value or quality, from the first block given. The first sample is no change, only a beginning. */
function* changesIn(archive: Archive, name: string, heads: Iterable<BlockHead>): Generator<Sample> {
  const targets = new Map<number, Target | undefined>();
  let last: Sample | undefined;
  for (const head of heads) {
    if (!targets.has(head.program)) targets.set(head.program, findTarget(archive.catalogue(head), name));
    const target = targets.get(head.program);
    if (last && last.quality !== 'unknown' && (head.seq === 0 || head.gap !== '')) {
      yield (last = { ...last, wallMs: archive.before(head.id)?.toMs ?? head.fromMs, quality: 'unknown' });
    }
    if (target === undefined || (last && !target.bits.some((bit) => hasBit(head.changes, bit)))) continue;
    const block = archive.read(head.id);
    for (const sample of block ? samplesOf(block, target) : []) {
      if (sample.value !== last?.value || sample.quality !== last.quality) yield (last = sample);
    }
  }
}

/** The blocks that overlap the range, with one on each side: those show whether the controller ran across its ends. */
function* headsAround(archive: Archive, range: TimeRange): Generator<BlockHead> {
  const { fromMs = -Infinity } = range;
  const first = archive.heads(range).next().value as BlockHead | undefined;
  let last = first ? archive.before(first.id) : archive.lastBefore(fromMs);
  if (last) yield last;
  if (first) for (last of archive.heads(range, first.id)) yield last;
  if (last) yield* archive.heads({}, last.id + 1).take(1);
}

export function readHistory(archive: Archive, name: string, range: TimeRange): IteratorObject<Sample> {
  const { fromMs = -Infinity, toMs = Infinity } = range;
  return changesIn(archive, name, headsAround(archive, range)).filter(
    ({ wallMs }) => wallMs >= fromMs && wallMs <= toMs,
  );
}

/** The last change at or before a time. Only blocks that touch the signal are read on the way back to it. */
export function readValueAt(archive: Archive, name: string, wallMs: number): Sample | undefined {
  let head = archive.lastBefore(wallMs + 1);
  if (head === undefined) return undefined;
  const target = findTarget(archive.catalogue(head), name);
  const lastIn = (heads: Iterable<BlockHead>): Sample[] =>
    changesIn(archive, name, heads)
      .filter((sample) => sample.wallMs <= wallMs)
      .toArray();
  const next = archive
    .heads({}, head.id + 1)
    .take(1)
    .toArray();
  const latest = lastIn([head, ...next]);
  if (target === undefined || latest.length > 1) return latest.at(-1);
  for (let found = latest; ;) {
    const earlier: BlockHead | undefined = head.seq === 0 || head.gap !== '' ? undefined : archive.before(head.id);
    if (earlier === undefined) return (found.length > 0 ? lastIn([head]) : found).at(-1);
    head = earlier;
    if (!target.bits.some((bit) => hasBit(earlier.changes, bit))) continue;
    found = lastIn([head]);
    if (found.length > 1) return found.at(-1);
  }
}
