import { Observable, type Subscriber } from 'rxjs';
import type { Expr, Rule, Signal, SignalId } from '../dsl/program.ts';
import { Contacts, operandsOf } from './evaluate.ts';
import { Marks } from './marks.ts';
import { Timers } from './timers.ts';

/** Stored values of retained latches, by name. A latch that is not there starts false. */
export type RetainedValues = ReadonlyMap<string, boolean>;

/** One signal's changes. A `Subject` would do at several times the cost, as it allows for readers that come and go. */
class Changes extends Observable<void> {
  readonly #readers: Subscriber<void>[];

  constructor() {
    const readers: Subscriber<void>[] = [];
    super((reader) => void readers.push(reader));
    this.#readers = readers;
  }

  emit(): void {
    const readers = this.#readers;
    for (let at = 0; at < readers.length; at += 1) (readers[at] as Subscriber<void>).next();
  }
}

/**
 * The rule graph. Every signal is an observable and each rule subscribes to its operands, but a change only marks the
 * rule: `settle` then runs the marked rules once each, in dependency order, so no rule sees a half-changed scan.
 */
export class Graph {
  readonly values: Uint8Array;
  readonly timers: Timers;
  readonly #previous: Uint8Array;
  readonly #inputs: Uint8Array;
  readonly #kinds: readonly Rule['kind'][];
  readonly #presetsMs: Float64Array;
  readonly #conditions: Contacts;
  /** Emits as a signal changes, to the rules that read it in the same scan. */
  readonly #changing: (Changes | undefined)[];
  /** Emits once the scan is over, to the rules that read its previous value. */
  readonly #changed: (Changes | undefined)[];
  readonly #marks: Marks;
  readonly #mark = (signal: SignalId): void => this.#marks.add(signal);

  constructor(signals: readonly Signal[], retained: RetainedValues = new Map()) {
    this.values = Uint8Array.from(signals, ({ name, rule }) =>
      Number(rule.kind === 'latch' && rule.retained !== undefined && retained.get(name) === true),
    );
    this.timers = new Timers(signals.length);
    this.#previous = this.values.slice();
    this.#inputs = new Uint8Array(signals.length);
    this.#kinds = signals.map(({ rule }) => rule.kind);
    this.#presetsMs = Float64Array.from(signals, ({ rule }) => ('presetMs' in rule ? rule.presetMs : 0));
    this.#conditions = new Contacts(signals.map(conditionOf), this.values, this.#previous);
    this.#changing = signals.map(() => undefined);
    this.#changed = signals.map(() => undefined);
    const marks = (this.#marks = new Marks(signals.length));
    signals.forEach(({ rule }, signal) => {
      const operands = operandsOf(rule);
      const marker = { next: (): void => marks.add(signal) };
      for (const operand of operands.now) (this.#changing[operand] ??= new Changes()).subscribe(marker);
      for (const operand of operands.previous) (this.#changed[operand] ??= new Changes()).subscribe(marker);
      marks.add(signal);
    });
  }

  /** Sets an input for the next scan. */
  setInput(signal: SignalId, value: boolean): void {
    const bit = value ? 1 : 0;
    if (this.#inputs[signal] === bit) return;
    this.#inputs[signal] = bit;
    this.#marks.add(signal);
  }

  /** The earliest time at which a scan could change anything, with the inputs as they are. */
  get nextDueMs(): number {
    return this.#marks.count > 0 ? -Infinity : this.timers.nextDueMs;
  }

  /** Runs one scan, and gives the signals that changed in dependency order. */
  settle(nowMs: number): SignalId[] {
    this.timers.forEachDue(nowMs, this.#mark);
    const changed: SignalId[] = [];
    const { values } = this;
    const marks = this.#marks;
    while (marks.count > 0) {
      const signal = marks.takeLowest();
      const bit = this.#run(signal, nowMs);
      if (bit === values[signal]) continue;
      values[signal] = bit;
      changed.push(signal);
      this.#changing[signal]?.emit();
    }
    for (const signal of changed) {
      this.#previous[signal] = values[signal] as number;
      this.#changed[signal]?.emit();
    }
    return changed;
  }

  #run(signal: SignalId, nowMs: number): number {
    const kind = this.#kinds[signal];
    if (kind === 'input') return this.#inputs[signal] as number;
    const when = this.#conditions.follow(signal);
    if (kind === 'rung' || kind === 'latch') return when;
    if (kind === 'flasher') return this.#flash(signal, when, nowMs);
    return this.#delay(signal, when, kind === 'on_delay' ? 1 : 0, nowMs);
  }

  #flash(signal: SignalId, when: number, nowMs: number): number {
    const { timers } = this;
    const value = this.values[signal] as number;
    if (when === 0) {
      timers.stop(signal);
      return 0;
    }
    if (timers.isRunning(signal) && !timers.isDue(signal, nowMs)) return value;
    timers.start(signal, nowMs, this.#presetsMs[signal] as number);
    return 1 - value;
  }

  /** The two delays are mirror images: each follows its condition to `delayed` after the preset, and back at once. */
  #delay(signal: SignalId, when: number, delayed: number, nowMs: number): number {
    const { timers } = this;
    if (when !== delayed || this.values[signal] === delayed || timers.isDue(signal, nowMs)) {
      timers.stop(signal);
      return when;
    }
    if (!timers.isRunning(signal)) timers.start(signal, nowMs, this.#presetsMs[signal] as number);
    return 1 - delayed;
  }
}

/** A latch is a rung that holds itself in through its own contact. An input has no condition. */
function conditionOf({ rule }: Signal, signal: SignalId): Expr {
  if (rule.kind === 'input') return { op: 'const', value: false };
  if (rule.kind !== 'latch') return rule.when;
  const held: Expr = { op: 'now', signal };
  const kept: Expr = { op: 'not', arg: rule.reset };
  return rule.priority === 'set'
    ? { op: 'or', args: [rule.set, { op: 'and', args: [held, kept] }] }
    : { op: 'and', args: [kept, { op: 'or', args: [held, rule.set] }] };
}
