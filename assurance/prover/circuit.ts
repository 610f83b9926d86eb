import { type Bound, type Difference, opposite } from './bounds.ts';

/** A node's number, doubled; one more for its negation. */
export type Literal = number;

export const FALSE: Literal = 0;
export const TRUE: Literal = 1;
export const not = (literal: Literal): Literal => literal ^ 1;
export const nodeOf = (literal: Literal): number => literal >> 1;
export const isNegated = (literal: Literal): boolean => (literal & 1) === 1;

/** More than a `Map` can hold, so two gates never share a key. */
const MAX_LITERALS = 2 ** 26;

export type Node =
  | { readonly kind: 'false' | 'variable' }
  | { readonly kind: 'and'; readonly left: Literal; readonly right: Literal }
  | ({ readonly kind: 'difference' } & Difference);

/** A Boolean circuit over variables and differences of times. Equal gates are shared; operands precede their gates. */
export class Circuit {
  readonly #nodes: Node[] = [{ kind: 'false' }];
  readonly #shared = new Map<string | number, Literal>();

  node(literal: Literal): Node {
    return this.#nodes[nodeOf(literal)] as Node;
  }

  variable(): Literal {
    return (this.#nodes.push({ kind: 'variable' }) - 1) * 2;
  }

  /** True when instant `a` less instant `b` is within the bound. */
  difference(a: number, b: number, bound: Bound): Literal {
    if (a === b) return bound >= 0 ? TRUE : FALSE;
    if (a > b) return not(this.difference(b, a, opposite(bound)));
    return this.#share(`${a}-${b}:${bound}`, { kind: 'difference', a, b, bound });
  }

  /** What a literal says about times, if it is a difference or the negation of one. */
  differenceOf(literal: Literal): Difference | undefined {
    const node = this.node(literal);
    if (node.kind !== 'difference') return undefined;
    return isNegated(literal) ? { a: node.b, b: node.a, bound: opposite(node.bound) } : node;
  }

  and(...operands: Literal[]): Literal {
    return operands.reduce((all, operand) => this.#gate(Math.min(all, operand), Math.max(all, operand)), TRUE);
  }

  or(...operands: Literal[]): Literal {
    return not(this.and(...operands.map(not)));
  }

  choose(condition: Literal, then: Literal, otherwise: Literal): Literal {
    return then === otherwise ? then : this.or(this.and(condition, then), this.and(not(condition), otherwise));
  }

  same(a: Literal, b: Literal): Literal {
    return this.choose(a, b, not(b));
  }

  /** The plain literals of the nodes that the roots depend on, operands first. `behind` continues from a leaf. */
  cone(roots: readonly Literal[], behind: (leaf: Literal) => readonly Literal[] = () => []): Literal[] {
    const found = new Set(roots.map((root) => root & ~1));
    for (const literal of found) {
      const node = this.node(literal);
      for (const operand of node.kind === 'and' ? [node.left, node.right] : behind(literal)) found.add(operand & ~1);
    }
    return [...found].sort((a, b) => a - b);
  }

  #gate(left: Literal, right: Literal): Literal {
    if (left === FALSE || left === not(right)) return FALSE;
    if (left === TRUE || left === right) return right;
    return this.#share(left * MAX_LITERALS + right, { kind: 'and', left, right });
  }

  #share(key: string | number, node: Node): Literal {
    let literal = this.#shared.get(key);
    if (literal === undefined) this.#shared.set(key, (literal = (this.#nodes.push(node) - 1) * 2));
    return literal;
  }
}
