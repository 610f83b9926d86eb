/** Signals and rules while the program is being built: they refer to each other directly, and are numbered last. */
import type { Diagnostics } from '../diagnostics/diagnostic.ts';
import { limits } from '../limits.ts';
import type { Contact, InputRule, LatchRule, Place, Signal, SignalId, TimerRule } from '../program.ts';

export type Wire =
  | { readonly op: Contact['op']; readonly node: Node }
  | { readonly op: 'const'; readonly value: boolean }
  | { readonly op: 'not'; readonly arg: Wire }
  | { readonly op: 'and' | 'or'; readonly args: readonly Wire[] };

export type Draft =
  | InputRule
  | { readonly kind: 'rung'; readonly when: Wire }
  | (Omit<LatchRule, 'set' | 'reset'> & { readonly set: Wire; readonly reset: Wire })
  | (Omit<TimerRule, 'when'> & { readonly when: Wire });

/** Where a signal comes from. */
export type Origin = Pick<Signal, 'part' | 'block' | 'place'>;

export interface Node extends Origin {
  readonly name: string;
  description: string;
  block: string;
  place: Place;
  /** Absent until its statement is lowered. */
  rule?: Draft;
  /** Its place in the finished program. */
  id: SignalId;
  helpers: number;
}

/** Gives a part of the program once the signals have their numbers. */
export type Later<Part> = () => Part;

export const TRUE: Wire = { op: 'const', value: true };
export const FALSE: Wire = { op: 'const', value: false };

export const now = (node: Node): Wire => ({ op: 'now', node });
export const previous = (node: Node): Wire => ({ op: 'previous', node });
export const rung = (when: Wire): Draft => ({ kind: 'rung', when });

export function not(arg: Wire): Wire {
  if (arg.op === 'const') return arg.value ? FALSE : TRUE;
  return arg.op === 'not' ? arg.arg : { op: 'not', arg };
}

/** Joins conditions, folding constants away so that a choice made when compiling leaves no trace in the ladder. */
export function join(op: 'and' | 'or', parts: readonly Wire[]): Wire {
  const [neutral, decisive] = op === 'and' ? [TRUE, FALSE] : [FALSE, TRUE];
  const args = parts.flatMap((part) => (part.op === op ? part.args : [part]));
  if (args.some((arg) => arg.op === 'const' && arg.value === (op === 'or'))) return decisive;
  const live = args.filter((arg) => arg.op !== 'const');
  return live.length > 1 ? { op, args: live } : (live[0] ?? neutral);
}

export const and = (...parts: Wire[]): Wire => join('and', parts);
export const or = (...parts: Wire[]): Wire => join('or', parts);

export function wiresOf(rule: Draft | undefined): Wire[] {
  if (rule === undefined || rule.kind === 'input') return [];
  return rule.kind === 'latch' ? [rule.set, rule.reset] : [rule.when];
}

export function contactsOf(wire: Wire): Extract<Wire, { node: Node }>[] {
  if ('node' in wire) return [wire];
  if (wire.op === 'not') return contactsOf(wire.arg);
  return 'args' in wire ? wire.args.flatMap(contactsOf) : [];
}

export class Net {
  readonly nodes: Node[] = [];
  readonly diagnostics: Diagnostics;

  constructor(diagnostics: Diagnostics) {
    this.diagnostics = diagnostics;
  }

  add(name: string, description: string, { part, block, place }: Origin, rule?: Draft): Node {
    if (this.nodes.length >= limits.signals) {
      this.diagnostics.abandon(
        'over-limit',
        place,
        `Written out, this has more than the ${limits.signals} signals allowed.`,
      );
    }
    const node = { name, description, part, block, place, rule, id: -1, helpers: 0 };
    this.nodes.push(node);
    return node;
  }

  /** A generated signal that serves another, named after it. */
  helper(owner: Node, rule?: Draft): Node {
    owner.helpers += 1;
    return this.add(`${owner.name}#${owner.helpers}`, '', owner, rule);
  }

  /** A signal with the value of a condition: its own, if it is a plain contact. */
  nodeFor(wire: Wire, owner: Node): Node {
    return wire.op === 'now' ? wire.node : this.helper(owner, rung(wire));
  }
}
