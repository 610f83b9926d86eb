/** Lowers one line of a clause to signals that watch for its breach. */
import type { Scoped } from '../expand/expander.ts';
import type { Check, Clause } from '../program.ts';
import type { CheckForm, Condition, StatementOf, Timing } from '../syntax/ast.ts';
import type { Scope } from '../expand/scope.ts';
import { duration } from './conditions.ts';
import type { Lowering } from './lowering.ts';
import { and, FALSE, type Later, type Net, type Node, not, now, or, previous, rung, TRUE, type Wire } from './net.ts';

export interface Window {
  readonly earliestMs?: number;
  readonly latestMs?: number;
}

interface Monitor {
  readonly trigger: Node;
  readonly broken: Wire;
  readonly timing?: Later<Check['timing']>;
}

/** What every form of monitor is built from. */
interface Parts {
  readonly net: Net;
  readonly owner: Node;
  readonly wire: (condition: Condition) => Wire;
  /** Not excused by `unless`. */
  readonly inForce: Wire;
  readonly ioOk: Wire;
  readonly late: Wire;
}

export function readWindow({ earliest, latest }: Timing, scope: Scope): Window {
  const earliestMs = earliest && duration(earliest, scope, latest !== undefined);
  const latestMs = latest && duration(latest, scope);
  if (latest !== undefined && (earliestMs ?? 0) > (latestMs ?? Infinity)) {
    scope.diagnostics.error('wrong-value', scope.at(latest.place), 'This window ends before it begins.');
  }
  return { earliestMs: earliestMs === 0 ? undefined : earliestMs, latestMs };
}

function lasted(when: Wire, presetMs: number, { net, owner }: Parts): Wire {
  return now(net.helper(owner, { kind: 'on_delay', when, presetMs }));
}

/** A wait may begin in the very scan after the last was met, with no gap to reset a timer in, so two take turns. */
function waitedFor(presetMs: number, waiting: Node, met: Node, parts: Parts): Wire {
  const second = parts.net.helper(parts.owner);
  const changedOver = or(and(previous(second), not(previous(met))), and(not(previous(second)), previous(met)));
  second.rule = rung(and(now(waiting), changedOver));
  return or(lasted(and(now(waiting), not(now(second))), presetMs, parts), lasted(now(second), presetMs, parts));
}

function watchWhen(guard: Wire, expected: Wire, { latestMs }: Window, parts: Parts): Monitor {
  const trigger = parts.net.helper(parts.owner, rung(and(guard, parts.inForce)));
  const wrong = and(now(trigger), not(expected));
  if (latestMs === undefined) return { trigger, broken: wrong };
  return { trigger, broken: lasted(and(wrong, parts.ioOk, not(parts.late)), latestMs, parts) };
}

function watchAfter(cause: Wire, expected: Wire, window: Window, parts: Parts): Monitor {
  const { net, owner } = parts;
  const { earliestMs, latestMs } = window;
  const [waiting, met, pending] = [net.helper(owner), net.helper(owner), net.helper(owner)];
  waiting.rule = rung(and(or(cause, previous(pending)), parts.inForce, parts.ioOk));
  met.rule = rung(and(now(waiting), expected));
  pending.rule = rung(and(now(waiting), not(now(met))));
  const tooSoon = earliestMs === undefined ? FALSE : and(now(met), not(waitedFor(earliestMs, waiting, met, parts)));
  const tooLate = latestMs === undefined ? FALSE : lasted(and(now(pending), not(parts.late)), latestMs, parts);
  return {
    trigger: waiting,
    broken: or(tooSoon, tooLate),
    timing: () => ({ pending: pending.id, met: met.id, ...window }),
  };
}

function watch(check: CheckForm, scope: Scope, parts: Parts): Monitor {
  const { wire } = parts;
  if (check.form === 'always') return watchWhen(TRUE, wire(check.expect), {}, parts);
  if (check.form !== 'keep') {
    const form = check.form === 'when' ? watchWhen : watchAfter;
    return form(wire(check.trigger), wire(check.expect), readWindow(check.timing, scope), parts);
  }
  const [set, expected, reset] = [wire(check.trigger), wire(check.expect), or(wire(check.until), not(parts.inForce))];
  const trigger = parts.net.helper(parts.owner, { kind: 'latch', set, reset, priority: 'reset' });
  return { trigger, broken: and(now(trigger), not(expected)) };
}

export function lowerCheck(
  { statement, scope }: Scoped<StatementOf<'check'>>,
  name: string,
  about: Clause['kind'],
  { net, conditions, system }: Lowering,
): { breach: Node; check: Later<Check> } {
  const [text, place] = [scope.quote(statement.text), scope.at(statement.place)];
  const owner = net.add(name, text, { part: 'watch', block: scope.block, place });
  const wire = (condition: Condition): Wire =>
    conditions.wire(condition, { scope, owner, reader: about === 'lemma' ? 'lemma' : 'clause' });
  // Stale inputs say nothing about the equipment, nor does their jump back to the truth.
  const seen = about === 'equipment' ? now(system.live) : TRUE;
  const inForce = and(seen, statement.unless === undefined ? TRUE : not(wire(statement.unless)));
  const { trigger, broken, timing } = watch(statement.check, scope, {
    net,
    owner,
    wire,
    inForce,
    ioOk: now(system.ioOk),
    late: now(system.late),
  });
  owner.rule = rung(broken);
  return { breach: owner, check: () => ({ text, trigger: trigger.id, breach: owner.id, timing: timing?.(), place }) };
}
