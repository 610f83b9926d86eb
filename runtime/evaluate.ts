import type { Expr, Rule, SignalId } from '../dsl/program.ts';

/** Where a path through the contacts ends. Each is its result with the bits inverted, so neither is a place. */
const OPEN = ~0;
const MADE = ~1;

/**
 * Conditions as chains of contacts, followed as current is through relays. A contact is three numbers: what it reads
 * (a signal, or its bits inverted for the last scan's value), and where to go next if that is 0 and if it is 1.
 */
export class Contacts {
  /** Where each condition begins. */
  readonly #entries: Int32Array;
  readonly #chains: Int32Array;
  readonly #now: Uint8Array;
  readonly #previous: Uint8Array;

  constructor(conditions: readonly Expr[], now: Uint8Array, previous: Uint8Array) {
    const chains: number[] = [];
    this.#entries = Int32Array.from(conditions, (condition) => wire(chains, condition, OPEN, MADE));
    this.#chains = Int32Array.from(chains);
    this.#now = now;
    this.#previous = previous;
  }

  /** The value of one condition, as 0 or 1. */
  follow(condition: number): number {
    const chains = this.#chains;
    const now = this.#now;
    const previous = this.#previous;
    let at = this.#entries[condition] as number;
    while (at >= 0) {
      const read = chains[at] as number;
      at = chains[at + 1 + ((read >= 0 ? now[read] : previous[~read]) as number)] as number;
    }
    return ~at;
  }
}

/** Adds the contacts of a condition, and gives the place of its first. */
function wire(chains: number[], expr: Expr, ifFalse: number, ifTrue: number): number {
  const contact = (read: number, ifOff: number, ifOn: number): number => chains.push(read, ifOff, ifOn) - 3;
  switch (expr.op) {
    case 'const':
      return expr.value ? ifTrue : ifFalse;
    case 'not':
      return wire(chains, expr.arg, ifTrue, ifFalse);
    case 'and':
      return expr.args.reduceRight((rest, arg) => wire(chains, arg, ifFalse, rest), ifTrue);
    case 'or':
      return expr.args.reduceRight((rest, arg) => wire(chains, arg, rest, ifTrue), ifFalse);
    case 'now':
      return contact(expr.signal, ifFalse, ifTrue);
    case 'previous':
      return contact(~expr.signal, ifFalse, ifTrue);
    case 'starts':
      return contact(expr.signal, ifFalse, contact(~expr.signal, ifTrue, ifFalse));
    case 'ends':
      return contact(expr.signal, contact(~expr.signal, ifFalse, ifTrue), ifFalse);
  }
}

/** Turns a condition into a function over this scan's values and the last scan's. */
export function compileCondition(expr: Expr, now: Uint8Array, previous: Uint8Array): () => boolean {
  const contacts = new Contacts([expr], now, previous);
  return () => contacts.follow(0) === 1;
}

/** The signals that a rule reads in this scan, and those that it reads from the last. */
export function operandsOf(rule: Rule): { now: Set<SignalId>; previous: Set<SignalId> } {
  const operands = { now: new Set<SignalId>(), previous: new Set<SignalId>() };
  const visit = (expr: Expr): void => {
    if (expr.op === 'not') visit(expr.arg);
    else if ('args' in expr) expr.args.forEach(visit);
    else if ('signal' in expr) {
      if (expr.op !== 'previous') operands.now.add(expr.signal);
      if (expr.op !== 'now') operands.previous.add(expr.signal);
    }
  };
  if (rule.kind === 'latch') [rule.set, rule.reset].forEach(visit);
  else if (rule.kind !== 'input') visit(rule.when);
  return operands;
}
