import { Subject } from 'rxjs';
import type { Rule, Signal, SignalId } from '../dsl/program.ts';
import { compileCondition, operandsOf } from './evaluate.ts';
import { Timers } from './timers.ts';

/** Stored values of retained latches, by name. A latch that is not there starts false. */
export type RetainedValues = ReadonlyMap<string, boolean>;

/**
 * The rule graph. Every signal is an observable and each rule subscribes to its operands, but a change only marks the
 * rule: `settle` then runs the marked rules once each, in dependency order, so no rule sees a half-changed scan.
 */
export class Graph {
  readonly values: Uint8Array;
  readonly timers = new Timers();
  readonly #previous: Uint8Array;
  readonly #inputs: Uint8Array;
  readonly #rules: ((nowMs: number) => boolean)[];
  /** Emits as a signal changes, to the rules that read it in the same scan. */
  readonly #changing: (Subject<void> | undefined)[] = [];
  /** Emits once the scan is over, to the rules that read its previous value. */
  readonly #changed: (Subject<void> | undefined)[] = [];
  /** One bit for each signal whose rule must run. */
  readonly #marks: Int32Array;
  #markCount = 0;
  #firstMarkedWord = 0;

  constructor(signals: readonly Signal[], retained: RetainedValues = new Map()) {
    this.values = Uint8Array.from(signals, ({ name, rule }) =>
      Number(rule.kind === 'latch' && rule.retained !== undefined && retained.get(name) === true),
    );
    this.#previous = this.values.slice();
    this.#inputs = new Uint8Array(signals.length);
    this.#marks = new Int32Array(Math.ceil(signals.length / 32));
    this.#rules = signals.map(({ rule }, signal) => this.#compileRule(rule, signal));
    signals.forEach(({ rule }, signal) => {
      const operands = operandsOf(rule);
      const mark = (): void => this.#mark(signal);
      for (const operand of operands.now) (this.#changing[operand] ??= new Subject()).subscribe(mark);
      for (const operand of operands.previous) (this.#changed[operand] ??= new Subject()).subscribe(mark);
      mark();
    });
  }

  /** Sets an input for the next scan. */
  setInput(signal: SignalId, value: boolean): void {
    const bit = value ? 1 : 0;
    if (this.#inputs[signal] === bit) return;
    this.#inputs[signal] = bit;
    this.#mark(signal);
  }

  /** The earliest time at which a scan could change anything, with the inputs as they are. */
  get nextDueMs(): number {
    return this.#markCount > 0 ? -Infinity : this.timers.nextDueMs;
  }

  /** Runs one scan, and gives the signals that changed in dependency order. */
  settle(nowMs: number): SignalId[] {
    this.timers.forEachDue(nowMs, this.#mark);
    const changed: SignalId[] = [];
    const { values } = this;
    const marks = this.#marks;
    for (let word = this.#firstMarkedWord; this.#markCount > 0;) {
      const bits = marks[word] as number;
      if (bits === 0) {
        word += 1;
        continue;
      }
      const lowest = bits & -bits;
      marks[word] = bits ^ lowest;
      this.#markCount -= 1;
      const signal = word * 32 + 31 - Math.clz32(lowest);
      const bit = (this.#rules[signal] as (nowMs: number) => boolean)(nowMs) ? 1 : 0;
      if (bit === values[signal]) continue;
      values[signal] = bit;
      changed.push(signal);
      this.#changing[signal]?.next();
    }
    this.#firstMarkedWord = marks.length;
    for (const signal of changed) {
      this.#previous[signal] = values[signal] as number;
      this.#changed[signal]?.next();
    }
    return changed;
  }

  readonly #mark = (signal: SignalId): void => {
    const word = signal >>> 5;
    const bits = this.#marks[word] as number;
    const bit = 1 << (signal & 31);
    if ((bits & bit) !== 0) return;
    this.#marks[word] = bits | bit;
    this.#markCount += 1;
    if (word < this.#firstMarkedWord) this.#firstMarkedWord = word;
  };

  #compileRule(rule: Rule, signal: SignalId): (nowMs: number) => boolean {
    const { values, timers } = this;
    const inputs = this.#inputs;
    if (rule.kind === 'input') return () => inputs[signal] === 1;
    if (rule.kind === 'latch') {
      const set = compileCondition(rule.set, values, this.#previous);
      const reset = compileCondition(rule.reset, values, this.#previous);
      return rule.priority === 'set'
        ? () => set() || (values[signal] === 1 && !reset())
        : () => !reset() && (values[signal] === 1 || set());
    }
    const when = compileCondition(rule.when, values, this.#previous);
    if (rule.kind === 'rung') return when;
    const { presetMs } = rule;
    if (rule.kind === 'flasher') {
      return (nowMs) => {
        if (!when()) {
          timers.stop(signal);
          return false;
        }
        if (timers.isRunning(signal) && !timers.isDue(signal, nowMs)) return values[signal] === 1;
        timers.start(signal, nowMs, presetMs);
        return values[signal] === 0;
      };
    }
    // The two delays are mirror images: each follows its condition at once one way, and after the preset the other.
    const delayed = rule.kind === 'on_delay';
    return (nowMs) => {
      const input = when();
      if (input !== delayed || (values[signal] === 1) === delayed || timers.isDue(signal, nowMs)) {
        timers.stop(signal);
        return input;
      }
      if (!timers.isRunning(signal)) timers.start(signal, nowMs, presetMs);
      return !delayed;
    };
  }
}
