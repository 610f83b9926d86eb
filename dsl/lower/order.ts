/**
 * Puts the signals in dependency order. A loop through a latch or timer is opened there; any other is an error.
 *
 *   passes: x = go or (previous x and not halt)
 *   fails:  x = go or (x and not halt)
 */
import type { Expr, Rule, Signal } from '../program.ts';
import { components } from './components.ts';
import { contactsOf, type Draft, FALSE, type Net, type Node, previous, rung, type Wire, wiresOf } from './net.ts';

const MAX_LOOP_SHOWN = 12;

/** The signals that must be settled before this one, in the same scan. */
function operands({ rule }: Node): Node[] {
  return wiresOf(rule)
    .flatMap(contactsOf)
    .flatMap(({ op, node }) => (op === 'previous' ? [] : [node]));
}

function loopsAmong(groups: readonly Node[][]): Node[][] {
  return groups.filter((group) => group.length > 1 || group.some((node) => operands(node).includes(node)));
}

function openLoop(loop: ReadonlySet<Node>, net: Net): void {
  for (const owner of loop) {
    const delay = (wire: Wire): Wire => {
      if (wire.op === 'not') return { op: 'not', arg: delay(wire.arg) };
      if ('args' in wire) return { op: wire.op, args: wire.args.map(delay) };
      return 'node' in wire && wire.op !== 'previous' && loop.has(wire.node)
        ? previous(net.nodeFor(wire, owner))
        : wire;
    };
    const { rule } = owner;
    if (rule?.kind === 'latch') owner.rule = { ...rule, set: delay(rule.set), reset: delay(rule.reset) };
    else if (rule !== undefined && 'presetMs' in rule) owner.rule = { ...rule, when: delay(rule.when) };
  }
}

function reportLoop(members: readonly Node[], net: Net): void {
  const inLoop = new Set(members);
  const walked = new Set<Node>();
  let node = members[0] as Node;
  for (; !walked.has(node); node = operands(node).find((operand) => inLoop.has(operand)) as Node) walked.add(node);
  const ring = [...walked].slice([...walked].indexOf(node));
  const names = ring
    .map(({ name }) => name.replace(/^term:|#.*/g, ''))
    .filter((name, index, all) => name !== all[index - 1]);
  const shown = [...names.slice(0, MAX_LOOP_SHOWN), ...(names.length > MAX_LOOP_SHOWN ? ['...'] : []), names[0]];
  const message = `These rungs depend on each other within one scan: ${shown.join(' needs ')}. Use a latch, or read one of them with "previous".`;
  net.diagnostics.error('loop', (ring.find(({ place }) => place.via === undefined) ?? node).place, message);
}

export function numbered(wire: Wire): Expr {
  if ('node' in wire) return { op: wire.op, signal: wire.node.id };
  if (wire.op === 'not') return { op: 'not', arg: numbered(wire.arg) };
  return 'args' in wire ? { op: wire.op, args: wire.args.map(numbered) } : wire;
}

function numberedRule(rule: Draft = rung(FALSE)): Rule {
  if (rule.kind === 'input') return rule;
  if (rule.kind === 'latch') return { ...rule, set: numbered(rule.set), reset: numbered(rule.reset) };
  return { ...rule, when: numbered(rule.when) };
}

/** Numbers the signals: the inputs, then the logic, then what watches it. */
export function orderSignals(net: Net): Signal[] {
  for (const loop of loopsAmong(components(net.nodes, operands))) openLoop(new Set(loop), net);
  const rank = ({ rule, part }: Node): number => (rule?.kind === 'input' ? 0 : part === 'logic' ? 1 : 2);
  const groups = components(
    net.nodes.toSorted((left, right) => rank(left) - rank(right)),
    operands,
  );
  for (const loop of loopsAmong(groups)) reportLoop(loop, net);
  const nodes = groups.flat();
  nodes.forEach((node, id) => (node.id = id));
  return nodes.map(({ name, description, part, block, place, rule }) => ({
    name,
    description,
    part,
    block,
    place,
    rule: numberedRule(rule),
  }));
}
