import { type Literal, not } from '../circuit.ts';
import { LAST, NOW, type Step } from '../step.ts';

/** A scan to look for. */
export interface Goal {
  readonly target: Literal;
  /** Holds in every scan up to and including that one. */
  readonly given: Literal;
}

/**
 * The view of time that a search takes. It allows every real history and more, and is made stricter only when a history
 * that it allows turns out to be impossible.
 *
 * - A timer whose clock is not `exact` may run out in any scan.
 * - One step may stand for a long run of prompt scans, provided that no `steady` register changes in it.
 */
export class Abstraction {
  readonly exact = new Set<number>();
  readonly steady = new Set<Literal>();
  readonly step: Step;
  readonly goal: Goal;
  /** All that can affect the goal. */
  readonly cone: readonly Literal[];
  readonly registers: ReadonlySet<Literal>;
  readonly clocks: ReadonlySet<number>;

  constructor(step: Step, goal: Goal) {
    this.step = step;
    this.goal = goal;
    this.cone = step.influence([goal.target, goal.given]);
    this.registers = new Set(this.cone.filter((literal) => step.registers.has(literal)));
    this.clocks = new Set(this.cone.flatMap((literal) => step.clockOf(literal) ?? []));
  }

  /** Whether a difference means what it says, rather than being free. */
  readonly isExact = (literal: Literal): boolean => {
    const node = this.step.circuit.node(literal);
    const known = (instant: number): boolean => instant === LAST || instant === NOW || this.exact.has(instant);
    return node.kind === 'difference' && known(node.a) && known(node.b);
  };

  /** No steady register changes in this step. */
  calm(): Literal {
    const { step } = this;
    return step.circuit.and(...[...this.steady].map((bit) => step.circuit.same(bit, step.after(bit))));
  }

  /** What ties `system.late` to the length of the step. */
  pace(): Literal {
    const { circuit, late, overran } = this.step;
    return circuit.choose(late, overran, circuit.or(not(overran), this.calm()));
  }
}
