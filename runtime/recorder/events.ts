/** The record as a list of events, in the order in which they happened. */
import type { Program, SignalId, SourceText } from '../../dsl/program.ts';
import type { CommandOutcome } from '../ports.ts';
import { type Archive, type Block, IDS_PER_BLOCK, isInRange, type TimeRange, wallOf } from './archive.ts';
import { hasBit, INDEX_BITS, type Note } from './block.ts';
import type { Catalogue, ChannelKind } from './channels.ts';
import type { BlockHead } from './schema.ts';

interface Stamp {
  readonly wallMs: number;
  /** Unique, and rising through the record whatever the wall clock did. */
  readonly id: number;
  /** A signal's full name, such as `alarm.power`; `command.<name>`; or `controller`. */
  readonly name: string;
}

export interface ChangeEvent extends Stamp {
  readonly kind: Exclude<ChannelKind, 'request'>;
  readonly value: boolean;
  readonly description: string;
}

export interface CommandEvent extends Stamp, CommandOutcome {
  readonly kind: 'command';
}

export interface StartEvent extends Stamp {
  readonly kind: 'start';
  readonly crossing: string;
  readonly fingerprint: string;
  readonly periodMs: number;
  readonly retained: Readonly<Record<string, boolean>>;
  readonly sources: readonly SourceText[];
  /** Set when the run before ended with no stop: the last that was heard from it. */
  readonly diedAfterMs?: number;
}

/** A `gap` is stamped where the record resumes. An `outage` delayed the writing, and lost only what a gap says. */
export type NoticeEvent = Stamp &
  (
    | { readonly kind: 'gap'; readonly reason: string; readonly sinceMs?: number }
    | Extract<Note, { kind: 'stop' | 'clock' | 'outage' }>
  );

export type RecordEvent = ChangeEvent | CommandEvent | StartEvent | NoticeEvent;
export type EventKind = RecordEvent['kind'];

const NOTICE_KINDS = ['start', 'stop', 'gap', 'outage', 'clock'] as const;
export const EVENT_KINDS: readonly EventKind[] = [
  ...(['input', 'output', 'indication', 'alarm', 'system', 'timing', 'command'] as const),
  ...NOTICE_KINDS,
];

export interface EventQuery extends TimeRange {
  /** By default, all but `timing`. */
  readonly kinds?: readonly EventKind[] | undefined;
  /** Tested against each event's `name`. */
  readonly matches?: ((name: string) => boolean) | undefined;
  /** Carries on after the event with this id. */
  readonly afterId?: number | undefined;
}

const CONTROLLER = 'controller';

/** What a query wants from the blocks of one program. */
interface Selection {
  readonly bits: readonly number[];
  readonly signals: ReadonlyMap<SignalId, Omit<ChangeEvent, 'wallMs' | 'id' | 'value'>>;
}

function wants({ kinds, matches }: EventQuery, kind: EventKind, name: string): boolean {
  return (kinds?.includes(kind) ?? kind !== 'timing') && (matches?.(name) ?? true);
}

function select({ program, channels }: Catalogue, query: EventQuery): Selection {
  const bits: number[] = [];
  const signals = new Map<SignalId, Omit<ChangeEvent, 'wallMs' | 'id' | 'value'>>();
  if (NOTICE_KINDS.some((kind) => wants(query, kind, CONTROLLER))) bits.push(INDEX_BITS.notice);
  if (program.commands.some(({ name }) => wants(query, 'command', `command.${name}`))) bits.push(INDEX_BITS.command);
  const labels = new Map([...program.indications, ...program.alarms].map(({ signal, label }) => [signal, label]));
  const roles = new Map(program.points.map(({ signal, role }) => [signal, role]));
  channels.forEach(({ signal, kind }, channel) => {
    const { name = '', description = '' } = program.signals[signal] ?? {};
    if (kind === 'request' || ![name, roles.get(signal) ?? name].some((each) => wants(query, kind, each))) return;
    bits.push(INDEX_BITS.firstSignal + channel);
    signals.set(signal, { kind, name, description: labels.get(signal) ?? description });
  });
  return { bits, signals };
}

export function* readEvents(archive: Archive, query: EventQuery): Generator<RecordEvent> {
  const selections = new Map<number, Selection>();
  const { afterId = 0 } = query;
  for (const head of archive.heads(query, Math.floor(afterId / IDS_PER_BLOCK))) {
    const selection = selections.get(head.program) ?? select(archive.catalogue(head), query);
    selections.set(head.program, selection);
    const block = selection.bits.some((bit) => hasBit(head.changes, bit)) ? archive.read(head.id) : undefined;
    if (block === undefined) continue;
    yield* eventsOf(archive, block, selection, query).filter(
      ({ id, wallMs }) => id > afterId && isInRange(wallMs, query),
    );
  }
}

function eventsOf(archive: Archive, block: Block, { signals }: Selection, query: EventQuery): RecordEvent[] {
  const events: RecordEvent[] = [];
  const values = block.snapshot.values.slice();
  let id = block.head.id * IDS_PER_BLOCK + 1;
  if (block.head.gap !== '' && wants(query, 'gap', CONTROLLER)) {
    const stamp = { id, wallMs: wallOf(block, block.snapshot.nowMs), name: CONTROLLER };
    const earlier = archive.before(block.head.id);
    events.push({ ...stamp, kind: 'gap', reason: block.head.gap, ...(earlier && { sinceMs: earlier.toMs }) });
  }
  for (const { nowMs, changed, note } of block.entries) {
    const wallMs = wallOf(block, nowMs);
    const noted = note && eventOfNote(archive, block, note, { id: ++id, wallMs, name: CONTROLLER });
    if (noted && wants(query, noted.kind, noted.name)) events.push(noted);
    for (const signal of changed) {
      id += 1;
      const value = (values[signal] = 1 - (values[signal] as number)) === 1;
      const about = signals.get(signal);
      if (about) events.push({ id, wallMs, kind: about.kind, name: about.name, description: about.description, value });
    }
  }
  return events;
}

function eventOfNote(archive: Archive, block: Block, note: Note, stamp: Stamp): RecordEvent | undefined {
  switch (note.kind) {
    case 'alive':
      return undefined;
    case 'command':
      return { ...stamp, ...note, name: `command.${note.command}` };
    case 'start': {
      const { name: crossing, fingerprint, sources } = block.program;
      const retained = Object.fromEntries(retainedIn(block.program, block.snapshot.values));
      const diedAfterMs = deathBefore(archive, block.head);
      const about = { crossing, fingerprint, periodMs: block.snapshot.periodMs, retained, sources };
      return { ...stamp, kind: 'start', ...about, ...(diedAfterMs !== undefined && { diedAfterMs }) };
    }
    default:
      return { ...stamp, ...note };
  }
}

export function retainedIn({ signals }: Program, values: Readonly<Uint8Array>): Map<string, boolean> {
  return new Map(
    signals.flatMap(({ name, rule }, signal) =>
      rule.kind === 'latch' && rule.retained ? [[name, values[signal] === 1] as const] : [],
    ),
  );
}

function deathBefore(archive: Archive, head: BlockHead): number | undefined {
  const earlier = archive.before(head.id);
  return earlier && archive.read(earlier.id)?.entries.at(-1)?.note?.kind !== 'stop' ? earlier.toMs : undefined;
}
