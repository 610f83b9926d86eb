/** Lowers a clause: its monitors, its compile-time checks and the alarm that names it. */
import { checkLimit } from '../checks/parameter-window.ts';
import { checkWarning } from '../checks/warning-time.ts';
import { verbOf } from '../expand/context.ts';
import type { Scoped } from '../expand/expander.ts';
import type { Check, Clause, Limit, WarningSum } from '../program.ts';
import { Declaration } from '../site/declaration.ts';
import type { StatementOf } from '../syntax/ast.ts';
import type { Define, Lowering } from './lowering.ts';
import { lowerCheck } from './monitors.ts';
import { FALSE, join, type Later, type Node, now } from './net.ts';
import { ALARM_HOLD_MS } from './system.ts';

type Heading = Omit<Clause, 'checks' | 'limits' | 'warnings'>;

function idFor(cite: string, kind: Clause['kind'], { clauseIds }: Lowering): string {
  const words = `${cite.slice(0, 80)} ${kind === 'logic' ? '' : kind}`.toLowerCase().match(/[a-z\d]+/g);
  const stem = words?.join('_') ?? 'clause';
  const count = (clauseIds.get(stem) ?? 0) + 1;
  clauseIds.set(stem, count);
  // No stem holds two underscores together, so a numbered id never meets another paragraph's.
  return count === 1 ? stem : `${stem}__${count}`;
}

function markRequired(
  { statement, scope }: Scoped<StatementOf<'declaration'>>,
  { cite, reading }: Heading,
  lowering: Lowering,
): void {
  const { names, diagnostics, requiredBy } = lowering;
  if (reading)
    diagnostics.error(
      'misplaced',
      scope.at(statement.place),
      'Only the Order can require an indication or alarm, and this is a reading.',
    );
  for (const name of statement.args.map((value) => scope.value(value))) {
    const node = names.resolve(name, 'clause');
    if (node === undefined || requiredBy.has(node)) continue;
    if (/^(indication|alarm)\./.test(node.name) && node.part === 'logic') requiredBy.set(node, cite);
    else
      diagnostics.error(
        'wrong-value',
        name.place,
        `Only an indication or an alarm of the crossing can be required, and ${name.text} is neither.`,
      );
  }
}

function addAlarm(
  { id, cite, text, kind, reading, place }: Heading,
  breaches: readonly Node[],
  lowering: Lowering,
): void {
  if (breaches.length === 0 || kind === 'lemma') return;
  const label = `${reading ? `Reading "${cite}"` : cite} broken by the ${kind}: ${text}`;
  const broken = join('or', breaches.map(now));
  const node = lowering.net.add(`alarm.clause.${id}`, label, { part: 'watch', block: '', place });
  if (kind === 'logic') lowering.logicBreaches.push(node);
  node.rule =
    kind === 'logic'
      ? { kind: 'latch', set: broken, reset: FALSE, priority: 'set' }
      : { kind: 'off_delay', when: broken, presetMs: ALARM_HOLD_MS };
  lowering.alarms.push(() => ({ name: `clause.${id}`, label, signal: node.id, origin: 'clause' }));
}

function defineClause(heading: Heading, lines: readonly Scoped[], lowering: Lowering): void {
  const { id, cite, kind } = heading;
  const monitors: { breach: Node; check: Later<Check> }[] = [];
  const limits: Limit[] = [];
  const warnings: WarningSum[] = [];
  for (const { statement, scope } of lines) {
    if (statement.kind === 'check' && kind === 'site') {
      lowering.diagnostics.error(
        'misplaced',
        scope.at(statement.place),
        'A site clause is inspected, not watched. Make this a "clause" or an "equipment clause".',
      );
    } else if (statement.kind === 'check') {
      monitors.push(lowerCheck({ statement, scope }, `clause.${id}#${monitors.length + 1}`, kind, lowering));
    } else if (statement.kind === 'declaration' && verbOf(statement) === 'limit') {
      const limit = new Declaration(statement, scope, 'limit red_time from 4 s to 6 s');
      limits.push(...checkLimit(limit, cite, lowering.expander.parameters, lowering.site));
    } else if (statement.kind === 'declaration' && verbOf(statement) === 'warning') {
      warnings.push(...checkWarning(new Declaration(statement, scope, 'warning at least 27 s'), cite, lowering.site));
    } else if (statement.kind === 'declaration') {
      markRequired({ statement, scope }, heading, lowering);
    }
  }
  addAlarm(
    heading,
    monitors.map(({ breach }) => breach),
    lowering,
  );
  lowering.clauses.push(() => ({ ...heading, checks: monitors.map(({ check }) => check()), limits, warnings }));
}

export function lowerClause({ statement, scope }: Scoped<StatementOf<'clause'>>, lowering: Lowering): Define {
  const { about: kind, reading } = statement;
  const cite = scope.text(statement.cite);
  const place = scope.at(statement.place);
  const heading = { id: idFor(cite, kind, lowering), cite, text: scope.text(statement.label), kind, reading, place };
  return () => {
    const lines = lowering.expander.expand(statement.body, scope, 'clause');
    const watched = lines.some((line) => line.statement.kind === 'check');
    if (kind !== 'site' && (kind === 'equipment' ? lines.length === 0 : !watched)) {
      const message = 'This has no line to watch, so it could never fail. Add one, or make it a "site clause".';
      lowering.diagnostics.error('empty-clause', place, message);
    }
    defineClause(heading, lines, lowering);
  };
}
