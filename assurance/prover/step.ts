/** One scan of a program, as a circuit. This is the prover's whole understanding of `runtime/graph.ts`. */
import type { Expr, Program, Rule, SignalId, TimerRule } from '../../dsl/program.ts';
import { atMost, below } from './bounds.ts';
import { Circuit, FALSE, isNegated, type Literal, not, TRUE } from './circuit.ts';

/** The instants of the last scan and of this one. Every other instant is a clock: the scan in which it last restarted. */
export const LAST = 0;
export const NOW = 1;

/** A bit that one scan leaves for the next. It is false at start-up, unless it is a retained latch. */
export interface Register {
  next: Literal;
  /** What it remembers. */
  readonly signal: SignalId;
  readonly retained: boolean;
}

/** A set of states between two scans: every literal holds. Each is a register or a difference without `NOW`. */
export type Cube = readonly Literal[];

export class Step {
  readonly program: Program;
  readonly circuit = new Circuit();
  readonly registers = new Map<Literal, Register>();
  /** For each clock, the condition that restarts it in this scan. */
  readonly clocks = new Map<number, Literal>();
  /** The clocks that belong to flashers. */
  readonly flashers = new Set<number>();
  /** The free variable behind each input signal. */
  readonly inputs = new Map<SignalId, Literal>();
  /** The variable of `system.late`. It is not free: it equals `overran`. */
  readonly late: Literal;
  /** This scan comes more than the longest scan after the last. */
  readonly overran: Literal;
  /** Every assumption holds in this scan. */
  readonly assumed: Literal;
  readonly #values: Literal[] = [];
  readonly #previous = new Map<SignalId, Literal>();
  readonly #delayed = new Map<Literal, Literal>();
  readonly #clockByRestart = new Map<Literal, number>();
  readonly #elapsed = new Map<string, Literal>();
  readonly #after = new Map<Literal, Literal>();

  constructor(program: Program) {
    this.program = program;
    program.signals.forEach(({ rule }, signal) => {
      if (rule.kind === 'input') this.inputs.set(signal, this.circuit.variable());
    });
    program.signals.forEach(({ rule }, signal) => {
      const value = this.#rule(rule, signal);
      this.#values.push(value);
      const bit = this.#previous.get(signal);
      const register = bit === undefined ? undefined : this.registers.get(bit);
      if (bit === undefined || register === undefined) return;
      register.next = value;
      if (!register.retained) this.#delayed.set(value, bit);
    });
    this.late = this.value(program.system.late);
    this.overran = not(this.#compare(LAST, program.longestScanMs, atMost));
    this.assumed = this.circuit.and(...program.assumptions.map(({ holds }) => this.value(holds)));
  }

  /** A signal's value in this scan. */
  value(signal: SignalId): Literal {
    return this.#values[signal] as Literal;
  }

  /** What must hold in this scan for a literal of a cube to hold after it. */
  after(literal: Literal): Literal {
    if (isNegated(literal)) return not(this.after(not(literal)));
    const node = this.circuit.node(literal);
    if (node.kind !== 'difference') return (this.registers.get(literal) as Register).next;
    let after = this.#after.get(literal);
    if (after === undefined) {
      const moved = (instant: number, use: (instant: number) => Literal): Literal =>
        instant === LAST ? use(NOW) : this.circuit.choose(this.clocks.get(instant) as Literal, use(NOW), use(instant));
      after = moved(node.a, (a) => moved(node.b, (b) => this.circuit.difference(a, b, node.bound)));
      this.#after.set(literal, after);
    }
    return after;
  }

  /** The clock that a timer's comparison reads. */
  clockOf(literal: Literal): number | undefined {
    const node = this.circuit.node(literal);
    return node.kind === 'difference' && node.b > NOW ? node.b : undefined;
  }

  /** Every node that can affect the roots, in this scan or a later one. */
  influence(roots: readonly Literal[]): Literal[] {
    return this.circuit.cone(roots, (leaf) => {
      const node = this.circuit.node(leaf);
      const clocks = node.kind === 'difference' ? [node.a, node.b] : [];
      return [this.registers.get(leaf)?.next, ...clocks.map((clock) => this.clocks.get(clock))].filter(
        (each) => each !== undefined,
      );
    });
  }

  #rule(rule: Rule, signal: SignalId): Literal {
    const { circuit } = this;
    if (rule.kind === 'input') return this.#input(signal);
    if (rule.kind === 'rung') return this.#condition(rule.when);
    if (rule.kind !== 'latch') return this.#timer(rule, signal);
    const [set, reset, was] = [this.#condition(rule.set), this.#condition(rule.reset), this.#was(signal)];
    return rule.priority === 'set'
      ? circuit.or(set, circuit.and(was, not(reset)))
      : circuit.and(not(reset), circuit.or(was, set));
  }

  #input(signal: SignalId): Literal {
    const { system, points, devices } = this.program;
    const free = this.inputs.get(signal) as Literal;
    if (signal === system.stopping) return this.circuit.or(free, this.#was(signal));
    const point = points.find((each) => each.signal === signal);
    const device = devices.find(({ name }) => name === point?.device);
    return device === undefined ? free : this.circuit.and(free, this.inputs.get(device.ok) as Literal);
  }

  #timer({ kind, when, presetMs }: TimerRule, signal: SignalId): Literal {
    const { circuit } = this;
    const input = this.#condition(when);
    const [fed, was] = [this.#delay(input, signal), this.#was(signal)];
    if (kind === 'on_delay') return circuit.and(input, fed, circuit.or(was, this.#due(not(fed), presetMs)));
    if (kind === 'off_delay')
      return circuit.or(input, circuit.and(was, circuit.or(fed, not(this.#due(fed, presetMs)))));
    const clock = this.#newClock(FALSE);
    const due = not(this.#compare(clock, presetMs, below));
    this.clocks.set(clock, circuit.or(not(fed), due));
    this.flashers.add(clock);
    return circuit.and(input, circuit.or(not(fed), circuit.same(due, not(was))));
  }

  /** The preset has passed since the last scan in which `restart` held. Timers with one condition share a clock. */
  #due(restart: Literal, presetMs: number): Literal {
    const clock = this.#clockByRestart.get(restart) ?? this.#newClock(restart);
    this.#clockByRestart.set(restart, clock);
    return not(this.#compare(clock, presetMs, below));
  }

  #newClock(restart: Literal): number {
    const clock = NOW + 1 + this.clocks.size;
    this.clocks.set(clock, restart);
    return clock;
  }

  /** The time since an instant is within a bound. Within the microsecond that holds a finer bound, it may go either way. */
  #compare(since: number, ms: number, bound: typeof atMost): Literal {
    const { circuit } = this;
    const within = (us: number): Literal => circuit.difference(NOW, since, bound(us));
    const us = ms * 1000;
    if (Math.round(us) / 1000 === ms) return within(Math.round(us));
    const key = `${since}:${ms}`;
    const literal =
      this.#elapsed.get(key) ??
      circuit.or(within(Math.floor(us)), circuit.and(within(Math.ceil(us)), not(circuit.variable())));
    this.#elapsed.set(key, literal);
    return literal;
  }

  #condition(expr: Expr): Literal {
    switch (expr.op) {
      case 'const':
        return expr.value ? TRUE : FALSE;
      case 'not':
        return not(this.#condition(expr.arg));
      case 'and':
      case 'or':
        return this.circuit[expr.op](...expr.args.map((arg) => this.#condition(arg)));
      case 'now':
        return this.value(expr.signal);
      case 'previous':
        return this.#was(expr.signal);
      case 'starts':
        return this.circuit.and(this.value(expr.signal), not(this.#was(expr.signal)));
      case 'ends':
        return this.circuit.and(not(this.value(expr.signal)), this.#was(expr.signal));
    }
  }

  /** A signal as the last scan left it. If it has no value yet, the constructor closes the loop once it has. */
  #was(signal: SignalId): Literal {
    let bit = this.#previous.get(signal);
    if (bit === undefined) {
      const value = this.#values[signal];
      const rule = this.program.signals[signal]?.rule;
      const retained = rule?.kind === 'latch' && rule.retained !== undefined;
      bit = value === undefined ? this.#newRegister({ next: FALSE, signal, retained }) : this.#delay(value, signal);
      this.#previous.set(signal, bit);
    }
    return bit;
  }

  /** A literal as it was in the last scan, and false in the first. */
  #delay(next: Literal, signal: SignalId): Literal {
    const bit = this.#delayed.get(next) ?? this.#newRegister({ next, signal, retained: false });
    this.#delayed.set(next, bit);
    return bit;
  }

  #newRegister(register: Register): Literal {
    const bit = this.circuit.variable();
    this.registers.set(bit, register);
    return bit;
  }
}
