import type { Expr, Rule, Signal, SignalId } from '../dsl/program.ts';

/**
 * Evaluates every rule in every scan, as a conventional PLC does. It shares no code with the rule graph, so it is both
 * the reference that the graph is tested against and the baseline that the graph is timed against.
 */
export class PlainInterpreter {
  readonly values: Uint8Array;
  readonly #rules: readonly Rule[];
  readonly #previous: Uint8Array;
  readonly #inputs: Uint8Array;
  /** For each timer: what its condition was in the last scan, and when it last began to count. */
  readonly #was: Uint8Array;
  readonly #sinceMs: Float64Array;

  constructor(signals: readonly Signal[], retained: ReadonlyMap<string, boolean> = new Map()) {
    this.#rules = signals.map(({ rule }) => rule);
    this.values = Uint8Array.from(signals, ({ name, rule }) =>
      'retained' in rule && rule.retained && retained.get(name) ? 1 : 0,
    );
    this.#previous = new Uint8Array(signals.length);
    this.#inputs = new Uint8Array(signals.length);
    this.#was = new Uint8Array(signals.length);
    this.#sinceMs = new Float64Array(signals.length).fill(-Infinity);
  }

  setInput(signal: SignalId, value: boolean): void {
    this.#inputs[signal] = value ? 1 : 0;
  }

  scan(nowMs: number): void {
    this.#previous.set(this.values);
    for (let signal = 0; signal < this.#rules.length; signal += 1) {
      this.values[signal] = this.#next(this.#rules[signal] as Rule, signal, nowMs) ? 1 : 0;
    }
  }

  #next(rule: Rule, signal: SignalId, nowMs: number): boolean {
    const last = this.#previous[signal] === 1;
    if (rule.kind === 'input') return this.#inputs[signal] === 1;
    if (rule.kind === 'rung') return this.#holds(rule.when);
    if (rule.kind === 'latch') {
      const set = this.#holds(rule.set);
      return set === this.#holds(rule.reset) ? (set ? rule.priority === 'set' : last) : set;
    }
    const input = this.#holds(rule.when);
    const changed = input !== (this.#was[signal] === 1);
    this.#was[signal] = input ? 1 : 0;
    if (changed) this.#sinceMs[signal] = nowMs;
    const elapsed = nowMs - (this.#sinceMs[signal] as number) >= rule.presetMs;
    if (rule.kind === 'on_delay') return input && elapsed;
    if (rule.kind === 'off_delay') return input || !elapsed;
    if (elapsed) this.#sinceMs[signal] = nowMs;
    return input && (changed || last !== elapsed);
  }

  #holds(expr: Expr): boolean {
    switch (expr.op) {
      case 'const':
        return expr.value;
      case 'now':
        return this.values[expr.signal] === 1;
      case 'previous':
        return this.#previous[expr.signal] === 1;
      case 'starts':
        return this.values[expr.signal] === 1 && this.#previous[expr.signal] === 0;
      case 'ends':
        return this.values[expr.signal] === 0 && this.#previous[expr.signal] === 1;
      case 'not':
        return !this.#holds(expr.arg);
      case 'and':
        for (const arg of expr.args) if (!this.#holds(arg)) return false;
        return true;
      case 'or':
        for (const arg of expr.args) if (this.#holds(arg)) return true;
        return false;
    }
  }
}
