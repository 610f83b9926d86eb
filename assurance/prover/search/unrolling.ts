import { atMost, type Difference } from '../bounds.ts';
import { Circuit, FALSE, type Literal, not, TRUE } from '../circuit.ts';
import { LAST, NOW } from '../step.ts';
import type { Trace } from '../trace.ts';
import type { Abstraction } from './abstraction.ts';
import type { Budget } from './budget.ts';
import { Encoder } from './encoder.ts';
import { roundTimesUs, USUAL_GAP_US } from './round-times.ts';
import { Solver } from './solver.ts';

/**
 * A fixed number of steps from start-up that end by meeting the goal. Instant 0 is start-up and instant `n` is step
 * `n`. Each way in which the abstraction could be stricter has a switch, to be assumed when solving.
 */
export class Unrolling {
  readonly solver = new Solver();
  /** By clock: its timers run out on time. */
  readonly exact = new Map<number, number>();
  /** By register: it does not change in a step that stands for many scans. */
  readonly steady = new Map<Literal, number>();
  readonly #view: Abstraction;
  readonly #cone: readonly Literal[];
  readonly #circuit = new Circuit();
  readonly #encoder = new Encoder(this.#circuit, this.solver);
  readonly #copies: Map<Literal, Literal>[] = [];

  constructor(view: Abstraction, length: number, budget: Budget) {
    this.#view = view;
    for (const clock of view.clocks) this.exact.set(clock, this.solver.variable());
    for (const bit of view.registers) this.steady.set(bit, this.solver.variable());
    const { circuit, late, overran } = view.step;
    this.#cone = [...new Set([...view.cone, ...circuit.cone([late, overran])])].sort((a, b) => a - b);
    for (let index = 0; index < length; index++) {
      budget.check();
      this.#addStep(index);
    }
    this.solver.add([this.at(length - 1, view.goal.target)]);
  }

  /** The solver's literal for one of the step's, in one of the steps. */
  at(index: number, literal: Literal): number {
    return this.#encoder.encode(this.#copy(index, literal));
  }

  /** The history in the solver's model. Inputs that cannot matter are left out of it. */
  trace(): Trace {
    const { registers, inputs, program, late } = this.#view.step;
    const isTrue = (index: number, literal: Literal): boolean => this.#encoder.isTrue(this.#copy(index, literal));
    const timesUs = roundTimesUs(this.#copies.length, this.#differences());
    const free = [...inputs].filter(([signal, bit]) => signal !== program.system.late && this.#copies[0]?.has(bit));
    return {
      retained: [...registers].filter(([bit]) => isTrue(0, bit)).map(([, { signal }]) => signal),
      moves: this.#copies.flatMap((_, index) => {
        const afterMs = ((timesUs[index + 1] as number) - (timesUs[index] as number)) / 1000;
        const on = new Set(free.filter(([, bit]) => isTrue(index, bit)).map(([signal]) => signal));
        const move = { afterMs, late: isTrue(index, late) && afterMs > program.longestScanMs, on };
        if (move.late || afterMs <= program.longestScanMs) return [move];
        // The step stands for many scans, all with its inputs.
        const firstMs = Math.min(USUAL_GAP_US / 1000, program.longestScanMs);
        return [firstMs, afterMs - firstMs].map((ms) => ({ ...move, afterMs: ms }));
      }),
    };
  }

  #copy(index: number, literal: Literal): Literal {
    return (this.#copies[index]?.get(literal & ~1) ?? FALSE) ^ (literal & 1);
  }

  #addStep(index: number): void {
    const { step, goal } = this.#view;
    const { solver } = this;
    const { encode } = this.#encoder;
    const copies = new Map<Literal, Literal>();
    this.#copies.push(copies);
    for (const literal of this.#cone) copies.set(literal, this.#instantiate(literal, index));
    solver.add([encode(this.#circuit.difference(index, index + 1, atMost(0)))]);
    solver.add([this.at(index, goal.given)]);
    const [late, overran] = [this.at(index, step.late), this.at(index, step.overran)];
    solver.add([late ^ 1, overran]);
    for (const [bit, steady] of this.steady) {
      this.#equate([steady ^ 1, late, overran ^ 1], this.at(index, bit), this.at(index, step.after(bit)));
    }
  }

  #instantiate(literal: Literal, index: number): Literal {
    const { step } = this.#view;
    const circuit = this.#circuit;
    const node = step.circuit.node(literal);
    if (node.kind === 'and') return circuit.and(this.#copy(index, node.left), this.#copy(index, node.right));
    if (node.kind !== 'difference') {
      const register = step.registers.get(literal);
      if (register === undefined) return node.kind === 'false' ? FALSE : circuit.variable();
      if (index > 0) return this.#copy(index - 1, register.next);
      return register.retained ? circuit.variable() : FALSE;
    }
    if (node.a === LAST && node.b === NOW) return circuit.difference(index, index + 1, node.bound);
    // A timer's comparison: the clock is the latest earlier step that restarted it.
    let real = circuit.difference(index + 1, 0, node.bound);
    for (let earlier = 0; earlier < index; earlier++) {
      const restarted = this.#copy(earlier, step.clocks.get(node.b) as Literal);
      if (restarted === FALSE) continue;
      const since = circuit.difference(index + 1, earlier + 1, node.bound);
      real = restarted === TRUE ? since : circuit.choose(restarted, since, real);
    }
    const free = circuit.variable();
    this.#equate([(this.exact.get(node.b) as number) ^ 1], this.#encoder.encode(free), this.#encoder.encode(real));
    return free;
  }

  #equate(unless: readonly number[], a: number, b: number): void {
    this.solver.add([...unless, a, b ^ 1]);
    this.solver.add([...unless, a ^ 1, b]);
  }

  /** What the model needs of the times: that each step is as long or short, and each exact timer as due, as it says. */
  #differences(): Difference[] {
    const { step } = this.#view;
    const isTrue = (index: number, literal: Literal): boolean => this.#encoder.isTrue(this.#copy(index, literal));
    return this.#copies.flatMap((_, index) =>
      this.#cone.flatMap((literal) => {
        const difference = step.circuit.differenceOf(isTrue(index, literal) ? literal : not(literal));
        const clock = step.clockOf(literal);
        if (difference === undefined) return [];
        if (clock !== undefined && !this.solver.isTrue(this.exact.get(clock) as number)) return [];
        let since = index;
        while (clock !== undefined && since > 0 && !isTrue(since - 1, step.clocks.get(clock) as Literal)) since--;
        const instant = (own: number): number => (own === NOW ? index + 1 : since);
        return { a: instant(difference.a), b: instant(difference.b), bound: difference.bound };
      }),
    );
  }
}
