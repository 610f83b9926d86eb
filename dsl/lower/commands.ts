/** Lowers a command to its request input, its press, its refusals and its acceptance. */
import type { Scoped } from '../expand/expander.ts';
import type { StatementOf, Word } from '../syntax/ast.ts';
import type { Define, Lowering } from './lowering.ts';
import { and, FALSE, type Node, not, now, or, rung } from './net.ts';

function resolveButton(name: Word, { names, diagnostics }: Lowering): Node | undefined {
  const button = names.resolve(name, 'logic');
  if (button !== undefined && (button.rule?.kind !== 'input' || button.rule.source !== 'point')) {
    diagnostics.error('wrong-value', name.place, `A button must be an input point, and ${name.text} is not one.`);
  }
  return button;
}

export function lowerCommand({ statement, scope }: Scoped<StatementOf<'command'>>, lowering: Lowering): Define {
  const { names, net, conditions, system } = lowering;
  const { text: name, place } = scope.name(statement.name);
  const label = scope.text(statement.label);
  const origin = { part: 'logic', block: scope.block, place } as const;
  const given = names.declare({ text: `command.${name}`, place }, `${label} is given`, origin, 'public');
  const accepted = names.declare({ text: `command.${name}.accepted`, place }, `${label} is accepted`, origin, 'public');
  const request = net.add(`command.${name}.request`, `${label} from a client`, origin, {
    kind: 'input',
    source: 'command',
  });
  names.alias({ text: request.name, place }, request, 'public');
  return () => {
    const button = statement.button && resolveButton(scope.name(statement.button), lowering);
    // A button found down when the inputs come back was not pressed just then: it is held or stuck.
    const pressed = button === undefined ? FALSE : and({ op: 'starts', node: button }, now(system.live));
    given.rule = rung(or(now(request), pressed));
    const refusals = lowering.expander.expand(statement.body, scope, 'command').flatMap((line) => {
      if (line.statement.kind !== 'refuse') return [];
      const owner = net.helper(given);
      Object.assign(owner, {
        description: line.scope.text(line.statement.reason),
        place: line.scope.at(line.statement.place),
      });
      owner.rule = conditions.rule(line.statement.when, { scope: line.scope, owner, reader: 'logic' });
      return [owner];
    });
    accepted.rule = rung(and(now(given), ...refusals.map((refusal) => not(now(refusal)))));
    lowering.commands.push(() => ({
      ...{ name, label, request: request.id, button: button?.id, given: given.id, accepted: accepted.id },
      refusals: refusals.map(({ description, id }) => ({ reason: description, signal: id })),
    }));
  };
}
