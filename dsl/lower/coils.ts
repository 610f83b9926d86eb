/** Lowers rungs, latches, terms, indications, alarms and assumptions: each is one named signal. */
import type { Scoped } from '../expand/expander.ts';
import type { Scope } from '../expand/scope.ts';
import type { Missing, StatementOf, Word } from '../syntax/ast.ts';
import { duration } from './conditions.ts';
import type { Define, Lowering } from './lowering.ts';
import { type Node, not, now } from './net.ts';

function coilFor(name: Word, description: string, { block }: Scope, lowering: Lowering): Node {
  const { names, net, diagnostics, undriven } = lowering;
  const origin = { part: 'logic', block, place: name.place } as const;
  const existing = names.find(name.text);
  if (existing === undefined) {
    names.checkFree(name);
    return names.declare(name, description, origin, 'coil');
  }
  if (undriven.delete(existing))
    return Object.assign(existing, origin, { description: description || existing.description });
  if (existing.rule === undefined) names.reportDrivenTwice(name, existing);
  else
    diagnostics.error('not-drivable', name.place, `${name.text} is an input, so no rung may drive it.`, {
      message: 'It is declared here.',
      place: existing.place,
    });
  return net.add(name.text, description, origin);
}

export function lowerCoil({ statement, scope }: Scoped<StatementOf<'coil'>>, lowering: Lowering): Define {
  const owner = coilFor(scope.name(statement.name), scope.text(statement.label), scope, lowering);
  return () => (owner.rule = lowering.conditions.rule(statement.rule, { scope, owner, reader: 'logic' }));
}

export function lowerTerm(
  { statement, scope }: Scoped<StatementOf<'term'>>,
  { names, conditions, diagnostics }: Lowering,
): Define {
  const name = scope.name(statement.name);
  const owner = names.declare(name, scope.text(statement.label), { part: 'watch', block: scope.block }, 'term');
  if ('retained' in statement.rule && statement.rule.retained !== undefined) {
    diagnostics.error('misplaced', name.place, 'A term cannot be retained: clauses start afresh with the controller.');
  }
  return () => (owner.rule = conditions.rule(statement.rule, { scope, owner, reader: 'clause' }));
}

function defineMissing(
  owner: Node,
  rule: Missing,
  scope: Scope,
  lowering: Lowering,
): { indication: string; afterMs: number } {
  const name = scope.name(rule.indication);
  const indication = lowering.names.resolve(name, 'logic');
  const afterMs = duration(rule.after, scope);
  if (indication !== undefined && !name.text.startsWith('indication.')) {
    lowering.diagnostics.error(
      'wrong-value',
      name.place,
      `Only an indication can be missing, and ${name.text} is not one.`,
    );
  }
  if (indication !== undefined) owner.rule = { kind: 'on_delay', when: not(now(indication)), presetMs: afterMs };
  return { indication: name.text.replace(/^indication\./, ''), afterMs };
}

export function lowerAnnunciation(
  { statement, scope }: Scoped<StatementOf<'indication' | 'alarm'>>,
  lowering: Lowering,
): Define {
  const { kind, rule } = statement;
  const { text: name, place } = scope.name(statement.name);
  if (kind === 'alarm' && /^(system|clause)\./.test(name)) {
    lowering.diagnostics.error(
      'not-drivable',
      place,
      'Alarms that start with "system." or "clause." belong to the controller. Choose another name.',
    );
  }
  const label = scope.text(statement.label);
  const owner = lowering.names.declare(
    { text: `${kind}.${name}`, place },
    label,
    { part: 'logic', block: scope.block },
    'public',
  );
  return () => {
    const missing = 'op' in rule ? undefined : defineMissing(owner, rule, scope, lowering);
    if ('op' in rule) owner.rule = lowering.conditions.rule(rule, { scope, owner, reader: 'logic' });
    const shown = (): { name: string; label: string; signal: number; requiredBy?: string } => {
      return { name, label, signal: owner.id, requiredBy: lowering.requiredBy.get(owner) };
    };
    if (kind === 'indication') lowering.indications.push(shown);
    else lowering.alarms.push(() => ({ ...shown(), origin: 'crossing', missing }));
  };
}

export function lowerAssumption(
  { statement, scope }: Scoped<StatementOf<'assume'>>,
  { net, conditions, assumptions }: Lowering,
): Define {
  const [text, place] = [scope.text(statement.label), scope.at(statement.place)];
  const owner = net.add(`assume#${assumptions.length + 1}`, text, { part: 'watch', block: scope.block, place });
  assumptions.push(() => ({ text, holds: owner.id, place }));
  return () => (owner.rule = conditions.rule(statement.holds, { scope, owner, reader: 'clause' }));
}
