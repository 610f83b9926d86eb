import { type Circuit, type Literal, nodeOf } from '../circuit.ts';
import type { Solver } from './solver.ts';

/** Gives a solver the parts of a circuit that are asked for. */
export class Encoder {
  readonly #circuit: Circuit;
  readonly #solver: Solver;
  readonly #isExact: (difference: Literal) => boolean;
  readonly #encoded = new Map<number, number>();

  /** A difference that is not exact becomes a free variable. */
  constructor(circuit: Circuit, solver: Solver, isExact: (difference: Literal) => boolean = () => true) {
    this.#circuit = circuit;
    this.#solver = solver;
    this.#isExact = isExact;
  }

  /** The solver's literal for one of the circuit's. */
  readonly encode = (literal: Literal): number => {
    if (!this.#encoded.has(nodeOf(literal))) this.#define(literal & ~1);
    return (this.#encoded.get(nodeOf(literal)) as number) ^ (literal & 1);
  };

  has(literal: Literal): boolean {
    return this.#encoded.has(nodeOf(literal));
  }

  /** In the solver's model. A node that the solver was never given is false. */
  readonly isTrue = (literal: Literal): boolean => {
    const encoded = this.#encoded.get(nodeOf(literal));
    return (encoded !== undefined && this.#solver.isTrue(encoded)) !== ((literal & 1) === 1);
  };

  /** Works from a stack, since an unrolled circuit is deeper than the call stack. */
  #define(root: Literal): void {
    const solver = this.#solver;
    for (const stack = [root]; stack.length > 0;) {
      const literal = stack.at(-1) as Literal;
      const node = this.#circuit.node(literal);
      if (node.kind === 'and' && !(this.has(node.left) && this.has(node.right))) {
        stack.push((this.has(node.left) ? node.right : node.left) & ~1);
        continue;
      }
      stack.pop();
      const own = solver.variable(node.kind === 'difference' && this.#isExact(literal) ? node : undefined);
      this.#encoded.set(nodeOf(literal), own);
      if (node.kind === 'false') solver.add([own ^ 1]);
      if (node.kind !== 'and') continue;
      const [left, right] = [this.encode(node.left), this.encode(node.right)];
      solver.add([own ^ 1, left]);
      solver.add([own ^ 1, right]);
      solver.add([own, left ^ 1, right ^ 1]);
    }
  }
}
