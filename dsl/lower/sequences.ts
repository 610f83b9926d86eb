/** Lowers a sequence to one coil for each step and one for each way out of a step. */
import { didYouMean } from '../diagnostics/suggest.ts';
import type { Scoped } from '../expand/expander.ts';
import type { StatementOf } from '../syntax/ast.ts';
import { duration } from './conditions.ts';
import type { Define, Lowering } from './lowering.ts';
import { and, join, type Node, not, now, or, previous, rung, TRUE, type Wire } from './net.ts';

interface Step extends Scoped<StatementOf<'step'>> {
  readonly name: string;
  readonly node: Node;
  readonly waysIn: Wire[];
  readonly waysOut: Wire[];
}

/** `was` is true when the last scan left the sequence in this step. */
function defineWaysOut(step: Step, was: Wire, steps: ReadonlyMap<string, Step>, lowering: Lowering): void {
  const { net, conditions, diagnostics } = lowering;
  const ways = new Map<string, number>();
  for (const { statement, scope } of lowering.expander.expand(step.statement.body, step.scope, 'step')) {
    if (statement.kind !== 'go') continue;
    const { text, place } = scope.name(statement.target);
    const target = steps.get(text);
    if (target === undefined) {
      diagnostics.error('unknown-name', place, `This sequence has no step "${text}".${didYouMean(text, steps.keys())}`);
    } else if (target === step) {
      diagnostics.error('wrong-value', place, 'A step cannot go to itself: it stays until it goes elsewhere.');
    }
    const way = (ways.get(text) ?? 0) + 1;
    ways.set(text, way);
    const owner = Object.assign(net.helper(step.node), {
      description: `From ${step.name} to ${text}${way > 1 ? ` (way ${way})` : ''}`,
      place,
    });
    const waited =
      statement.after &&
      now(net.helper(owner, { kind: 'on_delay', when: was, presetMs: duration(statement.after, scope) }));
    const when =
      statement.when === undefined ? TRUE : conditions.wire(statement.when, { scope, owner, reader: 'logic' });
    owner.rule = rung(and(waited ?? was, when, not(join('or', step.waysOut))));
    step.waysOut.push(now(owner));
    target?.waysIn.push(now(owner));
  }
}

export function lowerSequence(sequence: Scoped<StatementOf<'sequence'>>, lowering: Lowering): Define {
  const { names, expander, diagnostics } = lowering;
  const title = sequence.scope.name(sequence.statement.name);
  const steps = new Map<string, Step>();
  names.checkFree({ ...title, text: `${title.text}.` });
  for (const { statement, scope } of expander.expand(sequence.statement.body, sequence.scope, 'sequence')) {
    if (statement.kind !== 'step') continue;
    const { text: name, place } = scope.name(statement.name);
    const origin = { part: 'logic', block: scope.block } as const;
    const node = names.declare({ text: `${title.text}.${name}`, place }, scope.text(statement.label), origin, 'coil');
    steps.set(name, { statement, scope, name, node, waysIn: [], waysOut: [] });
  }
  if (steps.size === 0) diagnostics.omission('missing-value', title.place, 'A sequence needs at least one step.');
  return () => {
    const all = [...steps.values()];
    // The first step is active when no other is, which is also how the sequence starts.
    const inAnother = (contact: (node: Node) => Wire): Wire =>
      join(
        'or',
        all.slice(1).map(({ node }) => contact(node)),
      );
    all.forEach((step, index) =>
      defineWaysOut(step, index === 0 ? not(inAnother(previous)) : previous(step.node), steps, lowering),
    );
    all.forEach(({ node, waysIn, waysOut }, index) => {
      const stays = and(previous(node), not(join('or', waysOut)));
      node.rule = rung(index === 0 ? not(inAnother(now)) : or(join('or', waysIn), stays));
    });
  };
}
