/**
 * Read-only questions to the event record, from any process, whether or not the controller is running.
 *
 *     const record = new RecordReader(stateDir);
 *     const alarms = record.events({ kinds: ['alarm', 'command'], fromMs, toMs }).take(1000).toArray();
 *
 * Answers are lazy, so take only what is needed, in the order recorded: if the wall clock was set back, their times
 * step back with it. Each question opens the file afresh and closes it when its answer is finished or abandoned
 * (`take`, `break`), so a reader can be kept for ever. A missing, damaged or newer record throws a `Problem`.
 */
import { existsSync } from 'node:fs';
import { recordFile } from '../state-folder.ts';
import { Archive, type TimeRange } from './archive.ts';
import type { Closure } from './closure.ts';
import { type ClosureQuery, readClosures, readRecentClosures } from './closures.ts';
import { type EventQuery, readEvents, type RecordEvent } from './events.ts';
import { readHistory, readValueAt, type Sample } from './history.ts';

export type { TimeRange } from './archive.ts';
export type { BarrierTimes, Closure, MeasuredTiming, Trace } from './closure.ts';
export type { ChangeEvent, CommandEvent, EventQuery, RecordEvent } from './events.ts';
export type { Sample } from './history.ts';

export class RecordReader {
  readonly #stateDir: string;

  constructor(stateDir: string) {
    this.#stateDir = stateDir;
  }

  /** False until a controller has made the record. */
  get exists(): boolean {
    return existsSync(recordFile(this.#stateDir));
  }

  events(query: EventQuery = {}): Generator<RecordEvent> {
    return this.#each((archive) => readEvents(archive, query));
  }

  /** Each change in the value or quality of a point, indication, alarm or system signal, by its signal's name. */
  history(name: string, range: TimeRange = {}): Generator<Sample> {
    return this.#each((archive) => readHistory(archive, name, range));
  }

  /** The sample in force at a time, which is the bound before a range; nothing if the record has none. */
  valueAt(name: string, wallMs: number): Sample | undefined {
    return this.#once((archive) => readValueAt(archive, name, wallMs));
  }

  /** The closures that start in a range, oldest first. */
  closures(query: ClosureQuery = {}): Generator<Closure> {
    return this.#each((archive) => readClosures(archive, query));
  }

  /** The latest closures with their traces, newest first. The newest may be `unfinished`. */
  recentClosures(count: number): Closure[] {
    return this.#once((archive) => readRecentClosures(archive, count));
  }

  #once<T>(ask: (archive: Archive) => T): T {
    const archive = new Archive(this.#stateDir);
    try {
      return ask(archive);
    } finally {
      archive.close();
    }
  }

  *#each<T>(ask: (archive: Archive) => Iterable<T>): Generator<T> {
    const archive = new Archive(this.#stateDir);
    try {
      yield* ask(archive);
    } finally {
      archive.close();
    }
  }
}
