/** Widens one step that the solver found into the set of states from which the same inputs have the same effect. */
import { atMost, type Bound, chain, type Difference } from '../bounds.ts';
import { type Circuit, type Literal, not } from '../circuit.ts';
import { type Cube, LAST, NOW } from '../step.ts';
import type { Abstraction } from './abstraction.ts';

export interface Predecessor {
  readonly cube: Cube;
  /** The inputs, registers and free timers that the step relies on. */
  readonly reasons: readonly Literal[];
}

type Model = (literal: Literal) => boolean;

const REGISTER_COST = 2;
const FREE_TIMER_COST = 1;
const DIFFERENCE_COST = 3;
/** Costs only guide a choice, so they may stop short of the end of the call stack. */
const COSTED_DEPTH = 200;

export function predecessor(view: Abstraction, effects: readonly Literal[], isTrue: Model): Predecessor {
  const { step } = view;
  const leaves = new Justification(view, isTrue);
  for (const effect of [...effects, view.goal.given]) leaves.justify(effect);
  // Unless the effect relies on `late`, any length of step will do, with `late` to suit.
  if (leaves.found.includes(step.late)) leaves.justify(step.overran);
  else if (leaves.found.includes(not(step.late))) leaves.justify(isTrue(view.calm()) ? view.calm() : not(step.overran));
  const reasons = leaves.found.filter((leaf) => !view.isExact(leaf));
  const differences = leaves.found.filter(view.isExact).map((leaf) => step.circuit.differenceOf(leaf) as Difference);
  const bits = reasons.filter((leaf) => step.registers.has(leaf & ~1));
  return { cube: [...bits, ...zoneBefore(step.circuit, differences)], reasons };
}

/** Finds leaves whose values in a model are enough to make literals true, using as little state as it can. */
class Justification {
  readonly found: Literal[] = [];
  readonly #view: Abstraction;
  readonly #isTrue: Model;
  readonly #done = new Set<Literal>();
  readonly #costs = new Map<Literal, number>();

  constructor(view: Abstraction, isTrue: Model) {
    this.#view = view;
    this.#isTrue = isTrue;
  }

  justify(root: Literal): void {
    for (const stack = [root]; stack.length > 0;) {
      const literal = stack.pop() as Literal;
      if (this.#done.has(literal)) continue;
      this.#done.add(literal);
      const { kind } = this.#view.step.circuit.node(literal);
      if (kind === 'variable' || kind === 'difference') this.found.push(literal);
      stack.push(...this.#causes(literal, 0).reverse());
    }
  }

  #causes(literal: Literal, depth: number): Literal[] {
    const node = this.#view.step.circuit.node(literal);
    if (node.kind !== 'and') return [];
    if ((literal & 1) === 0) return [node.left, node.right];
    const [left, right] = [not(node.left), not(node.right)];
    if (!this.#isTrue(left)) return [right];
    return [this.#isTrue(right) && this.#cost(right, depth) < this.#cost(left, depth) ? right : left];
  }

  #cost(literal: Literal, depth: number): number {
    if (this.#done.has(literal) || depth > COSTED_DEPTH) return 0;
    let cost = this.#costs.get(literal);
    if (cost === undefined) {
      cost = this.#ownCost(literal);
      for (const cause of this.#causes(literal, depth + 1)) cost += this.#cost(cause, depth + 1);
      this.#costs.set(literal, cost);
    }
    return cost;
  }

  #ownCost(literal: Literal): number {
    const { step, isExact } = this.#view;
    if (step.circuit.node(literal).kind === 'difference') return isExact(literal) ? DIFFERENCE_COST : FREE_TIMER_COST;
    return step.registers.has(literal & ~1) ? REGISTER_COST : 0;
  }
}

/** Every bound between the clocks under which some time for this scan satisfies the differences. */
function zoneBefore(circuit: Circuit, differences: readonly Difference[]): Literal[] {
  const instants = [...new Set([LAST, NOW, ...differences.flatMap(({ a, b }) => [a, b])])];
  const bounds = new Map<number, Bound>();
  const key = (a: number, b: number): number => a * 0x10000 + b;
  const tighten = (a: number, b: number, bound: Bound): void => {
    if (a !== b && bound < (bounds.get(key(a, b)) ?? Infinity)) bounds.set(key(a, b), bound);
  };
  tighten(LAST, NOW, atMost(0));
  const kept = instants.filter((instant) => instant !== NOW);
  for (const clock of kept) tighten(clock, LAST, atMost(0));
  for (const { a, b, bound } of differences) tighten(a, b, bound);
  for (const via of instants) {
    for (const a of instants) {
      const first = bounds.get(key(a, via));
      if (first === undefined) continue;
      for (const b of instants) {
        const second = bounds.get(key(via, b));
        if (second !== undefined) tighten(a, b, chain(first, second));
      }
    }
  }
  return kept.flatMap((a) =>
    kept.flatMap((b) => {
      const bound = bounds.get(key(a, b));
      return bound === undefined || (b === LAST && bound >= 0) ? [] : [circuit.difference(a, b, bound)];
    }),
  );
}
