/** Lowers a scenario, once the signals have their numbers. */
import type { Scoped } from '../expand/expander.ts';
import type { Scope } from '../expand/scope.ts';
import { wordsOf } from '../expand/values.ts';
import type { Argument, Expectation, Scenario, Step } from '../scenario.ts';
import { Declaration } from '../site/declaration.ts';
import type { StatementOf, Value } from '../syntax/ast.ts';
import { duration } from './conditions.ts';
import type { Lowering } from './lowering.ts';
import { readWindow } from './monitors.ts';
import { numbered } from './order.ts';

function argumentsOf(value: Value): Argument[] {
  const { place } = value;
  if (value.kind !== 'span') return [{ kind: value.kind, value: value.value, place } as Argument];
  const [from, to] = value.value;
  return [
    { kind: 'clock', value: from, place },
    { kind: 'word', value: 'to', place },
    { kind: 'clock', value: to, place },
  ];
}

function windowOf({ timing, throughout }: StatementOf<'expect'>, scope: Scope): Expectation['window'] {
  if (throughout !== undefined) return { kind: 'throughout', durationMs: duration(throughout, scope) };
  const { earliestMs = 0, latestMs } = readWindow(timing, scope);
  return latestMs === undefined ? { kind: 'now' } : { kind: 'between', earliestMs, latestMs };
}

function lowerStep({ statement, scope }: Scoped, { conditions, diagnostics }: Lowering): Step[] {
  const written = { text: scope.quote(statement.text), place: scope.at(statement.place) };
  if (statement.kind === 'expect') {
    const condition = numbered(conditions.wire(statement.condition, { scope, reader: 'clause' }));
    return [{ kind: 'expect', condition, window: windowOf(statement, scope), ...written }];
  }
  if (statement.kind === 'declaration' && statement.body.length === 0) {
    const args = statement.args.flatMap((value) => argumentsOf(scope.value(value)));
    return [{ kind: 'action', verb: statement.verb.text.toLowerCase(), args, ...written }];
  }
  diagnostics.error('misplaced', written.place, 'A scenario holds only actions and "expect" lines.');
  return [];
}

export function lowerScenario({ statement, scope }: Scoped<StatementOf<'declaration'>>, lowering: Lowering): Scenario {
  const heading = new Declaration(statement, scope, 'scenario "What it shows" { ... }');
  const title = wordsOf(heading.next('its title'), 'text', scope.diagnostics);
  heading.properties();
  const steps = lowering.expander.expand(statement.body, scope).flatMap((line) => lowerStep(line, lowering));
  if (statement.body.length === 0)
    scope.diagnostics.error('missing-value', heading.place, 'This scenario has no steps.');
  return { title, steps, place: heading.place };
}
