/** A condition as a relay circuit: contacts in series and in parallel. */
import type { Contact, Expr, Rule, SignalId } from '../program.ts';

export interface NetworkContact {
  readonly kind: 'contact';
  readonly op: Contact['op'];
  readonly signal: SignalId;
  /** A closed contact conducts when an open one would not. */
  readonly closed: boolean;
}

export type Network =
  | NetworkContact
  | { readonly kind: 'constant'; readonly conducts: boolean }
  | { readonly kind: 'series' | 'parallel'; readonly parts: readonly Network[] };

/** A ladder can negate only a contact, so De Morgan's laws carry each `not` down to the contacts. */
export function networkOf(expr: Expr, negated = false): Network {
  if (expr.op === 'not') return networkOf(expr.arg, !negated);
  if (expr.op === 'const') return { kind: 'constant', conducts: expr.value !== negated };
  if ('signal' in expr) return { kind: 'contact', op: expr.op, signal: expr.signal, closed: negated };
  const kind = (expr.op === 'and') === negated ? 'parallel' : 'series';
  const parts = expr.args
    .map((arg) => networkOf(arg, negated))
    .flatMap((part) => (part.kind === kind ? part.parts : [part]));
  return parts.length > 1 ? { kind, parts } : (parts[0] ?? { kind: 'constant', conducts: kind === 'series' });
}

export function contactsOf(expr: Expr): Contact[] {
  if (expr.op === 'not') return contactsOf(expr.arg);
  if (expr.op === 'const') return [];
  return 'signal' in expr ? [expr] : expr.args.flatMap(contactsOf);
}

export function conditionsOf(rule: Rule): Expr[] {
  if (rule.kind === 'input') return [];
  return rule.kind === 'latch' ? [rule.set, rule.reset] : [rule.when];
}

/** Every signal that a rule has a contact of, once each, in the order in which they are written. */
export function signalsRead(rule: Rule): SignalId[] {
  return [...new Set(conditionsOf(rule).flatMap((condition) => contactsOf(condition).map(({ signal }) => signal)))];
}
