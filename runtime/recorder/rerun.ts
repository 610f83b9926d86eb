/** Runs one unbroken stretch of the record through a crossing's logic. */
import type { Program, SignalId } from '../../dsl/program.ts';
import { Scanner } from '../scanner.ts';
import { isInWindow, localMinutes } from '../time-of-day.ts';
import type { Block } from './archive.ts';
import type { Entry } from './block.ts';
import { retainedIn } from './events.ts';
import type { Compared, Pairing } from './pairing.ts';
import { resumeScanner } from './resume.ts';

const MINUTE_MS = 60_000;
/** After a difference the recorded equipment no longer answers to the replayed outputs, so it is followed only so far. */
const FOLLOW_MS = 5 * MINUTE_MS;

export interface DifferingSignal {
  readonly name: string;
  /** The replay gave the opposite. */
  readonly recorded: boolean;
  /** Which of the two changed, where the other did not. */
  readonly changedIn: 'record' | 'replay';
  /** How long it was until they agreed, if they soon did. */
  agreedAfterMs?: number;
}

export interface Difference {
  readonly wallMs: number;
  readonly signals: readonly DifferingSignal[];
}

function startScanner(
  program: Program,
  { head, snapshot, program: ran }: Block,
  partners?: Pairing['partners'],
): Scanner {
  const { values, timers, nowMs } = snapshot;
  if (head.seq === 0) return new Scanner(program, retainedIn(ran, values));
  const states = program.signals.map((_, signal) => {
    const partner = partners ? partners[signal] : signal;
    return partner === undefined ? undefined : { value: values[partner] === 1, sinceMs: timers.get(partner) };
  });
  return resumeScanner(program, states, nowMs);
}

export class Rerun {
  scans = 0;
  /** Changes of output, indication and alarm that the replay made just as recorded. */
  changes = 0;
  difference: Difference | undefined;
  readonly #pairing: Pairing;
  readonly #scanner: Scanner;
  /** The program that ran, where the file differs. It tells when the real controller is known not to have scanned. */
  readonly #original: Scanner | undefined;
  readonly #minutes: (wallMs: number) => number;
  readonly #recorded: Uint8Array;
  readonly #agreed: Uint8Array;
  readonly #isCompared: ReadonlySet<SignalId>;
  readonly #periodMs: number;
  #unsettled: { compared: Compared; differing: DifferingSignal }[] = [];
  #differedMs = Infinity;
  #wallOffsetMs = 0;
  #lastMs: number;

  constructor(program: Program, block: Block, pairing: Pairing) {
    this.#pairing = pairing;
    this.#scanner = startScanner(program, block, pairing.partners);
    this.#original = pairing.same ? undefined : startScanner(block.program, block);
    this.#minutes = localMinutes(program.timeZone);
    this.#recorded = block.snapshot.values.slice();
    this.#agreed = block.snapshot.values.slice();
    this.#isCompared = new Set(pairing.compared.map(({ recorded }) => recorded));
    this.#periodMs = Math.max(block.snapshot.periodMs, 0.1);
    this.#lastMs = block.snapshot.nowMs;
  }

  /** There is a difference, and no more to learn about it. */
  get done(): boolean {
    return (
      this.difference !== undefined && (this.#unsettled.length === 0 || this.#lastMs - this.#differedMs > FOLLOW_MS)
    );
  }

  add({ snapshot, entries, program }: Block, toMs: number): void {
    this.#wallOffsetMs = snapshot.wallOffsetMs;
    for (const entry of entries) {
      this.#catchUp(Math.min(entry.nowMs, toMs - this.#wallOffsetMs));
      if (this.done || Math.round(entry.nowMs + this.#wallOffsetMs) > toMs) return;
      if (entry.note === undefined) this.#recordedScan(entry, program);
    }
  }

  /**
   * Only scans in which something happened are recorded, but the controller also ran idle ones, in which a changed
   * file's timers could have run out. None ran once the real program had something due, or it would be on record.
   */
  #catchUp(untilMs: number): void {
    if (this.#original === undefined) return;
    const limitMs = Math.min(untilMs, this.#original.nextDueMs);
    while (!this.done) {
      const dueMs = Math.min(this.#scanner.nextDueMs, this.#nextMinuteMs());
      const periods = Math.max(1, Math.ceil((dueMs - this.#lastMs) / this.#periodMs));
      const nowMs = Math.max(dueMs, this.#lastMs + periods * this.#periodMs);
      if (nowMs >= limitMs) return;
      this.#scan(nowMs);
    }
  }

  #nextMinuteMs(): number {
    if (this.#pairing.newWindows.length === 0) return Infinity;
    return (Math.floor((this.#lastMs + this.#wallOffsetMs) / MINUTE_MS) + 1) * MINUTE_MS - this.#wallOffsetMs;
  }

  #recordedScan({ nowMs, changed }: Entry, { signals }: Program): void {
    let changes = 0;
    for (const signal of changed) {
      const value = (this.#recorded[signal] = 1 - (this.#recorded[signal] as number)) === 1;
      if (this.#isCompared.has(signal)) changes += 1;
      if (signals[signal]?.rule.kind !== 'input') continue;
      this.#original?.setInput(signal, value);
      for (const input of this.#pairing.feeds.get(signal) ?? []) this.#scanner.setInput(input, value);
    }
    this.#original?.scan(nowMs);
    this.#scan(nowMs);
    if (this.difference !== undefined) return;
    this.scans += 1;
    this.changes += changes;
  }

  #scan(nowMs: number): void {
    for (const window of this.#pairing.newWindows) {
      this.#scanner.setInput(window.signal, isInWindow(window, this.#minutes(nowMs + this.#wallOffsetMs)));
    }
    this.#scanner.scan((this.#lastMs = nowMs));
    if (this.difference === undefined) this.#compare(nowMs);
    else this.#follow(nowMs);
  }

  readonly #differs = ({ recorded, replayed }: Compared): boolean =>
    this.#recorded[recorded] !== this.#scanner.values[replayed];

  #compare(nowMs: number): void {
    if (!this.#pairing.compared.some(this.#differs)) {
      this.#agreed.set(this.#recorded);
      return;
    }
    this.#unsettled = this.#pairing.compared.filter(this.#differs).map((compared) => {
      const value = this.#recorded[compared.recorded];
      const changedIn = value === this.#agreed[compared.recorded] ? 'replay' : 'record';
      return { compared, differing: { name: compared.name, recorded: value === 1, changedIn } };
    });
    this.#differedMs = nowMs;
    const signals = this.#unsettled.map(({ differing }) => differing);
    this.difference = { wallMs: Math.round(nowMs + this.#wallOffsetMs), signals };
  }

  #follow(nowMs: number): void {
    this.#unsettled = this.#unsettled.filter(({ compared, differing }) => {
      if (!this.#differs(compared)) differing.agreedAfterMs = nowMs - this.#differedMs;
      return differing.agreedAfterMs === undefined;
    });
  }
}
