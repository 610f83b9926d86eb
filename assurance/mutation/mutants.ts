/** Every small change to a program's logic: one contact, operator or preset at a time. */
import type { Contact, Expr, Place, Program, Rule, SignalId } from '../../dsl/program.ts';

export interface Mutant {
  readonly signal: SignalId;
  readonly rule: Rule;
  readonly place: Place;
  /** The coil and the change. It is the same in every crossing that shares the rule. */
  readonly description: string;
}

type Change<Thing> = readonly [text: string, changed: Thing];

export function mutantsOf(program: Program): Mutant[] {
  return program.signals.flatMap(({ name, part, place, rule }, signal) => {
    if (part !== 'logic') return [];
    const seen = new Map<string, number>();
    return changesToRule(rule, program).map(([text, changed]) => {
      const count = (seen.get(text) ?? 0) + 1;
      seen.set(text, count);
      return { signal, rule: changed, place, description: `${name}: ${text}${count > 1 ? ` (use ${count})` : ''}` };
    });
  });
}

/** No signal is added and none reads anything new, so ids and dependency order stay as they were. */
export function mutate(program: Program, { signal, rule }: Mutant): Program {
  return { ...program, signals: program.signals.map((each, id) => (id === signal ? { ...each, rule } : each)) };
}

function changesToRule(rule: Rule, program: Program): Change<Rule>[] {
  if (rule.kind === 'input') return [];
  if (rule.kind === 'latch') {
    const priority = rule.priority === 'set' ? 'reset' : 'set';
    return [
      ...changesTo(rule.set, program).map(([text, set]): Change<Rule> => [`in set, ${text}`, { ...rule, set }]),
      ...changesTo(rule.reset, program).map(([text, reset]): Change<Rule> => [`in reset, ${text}`, { ...rule, reset }]),
      [`${priority} wins`, { ...rule, priority }],
    ];
  }
  const changes = changesTo(rule.when, program).map(([text, when]): Change<Rule> => [text, { ...rule, when }]);
  if (rule.kind === 'rung') return changes;
  return [
    ...changes,
    ['preset halved', { ...rule, presetMs: rule.presetMs / 2 }],
    ['preset doubled', { ...rule, presetMs: rule.presetMs * 2 }],
  ];
}

function changesTo(expr: Expr, program: Program): Change<Expr>[] {
  const words = (part: Expr): string => `"${wordsOf(part, program)}"`;
  if (expr.op === 'const') return [[`${expr.value} becomes ${!expr.value}`, { op: 'const', value: !expr.value }]];
  if ('signal' in expr)
    return [[`${words(expr)} inverted`, { op: 'not', arg: expr }], ...edgeToLevel(expr, words(expr))];
  if (expr.op === 'not') {
    // Inverting a contact under a `not` is the same change as dropping the `not`.
    const inner = 'signal' in expr.arg ? edgeToLevel(expr.arg, words(expr.arg)) : changesTo(expr.arg, program);
    return [
      [`${words(expr)} inverted`, expr.arg],
      ...inner.map(([text, arg]): Change<Expr> => [text, { op: 'not', arg }]),
    ];
  }
  const { op, args } = expr;
  const other = op === 'and' ? 'or' : 'and';
  const swapped: Change<Expr>[] =
    args.length > 1 ? [[`"${other}" for "${op}" in ${words(expr)}`, { op: other, args }]] : [];
  return [
    ...swapped,
    ...args.flatMap((arg, at): Change<Expr>[] => {
      const isContact = 'signal' in arg || (arg.op === 'not' && 'signal' in arg.arg);
      const dropped: Change<Expr>[] = isContact ? [[`${words(arg)} dropped`, { op, args: args.toSpliced(at, 1) }]] : [];
      return [
        ...dropped,
        ...changesTo(arg, program).map(([text, to]): Change<Expr> => [text, { op, args: args.with(at, to) }]),
      ];
    }),
  ];
}

function edgeToLevel({ op, signal }: Contact, words: string): Change<Expr>[] {
  const level: Expr = { op: 'now', signal };
  if (op === 'now' || op === 'previous') return [];
  return [[`${words} becomes a level`, op === 'starts' ? level : { op: 'not', arg: level }]];
}

/** Enough of a condition to find it: a group shows its first two members. */
function wordsOf(expr: Expr, program: Program, nested = false): string {
  if (expr.op === 'const') return String(expr.value);
  if (expr.op === 'not') return `not ${wordsOf(expr.arg, program, true)}`;
  if ('args' in expr) {
    const members = expr.args.slice(0, nested ? 1 : 2).map((arg) => wordsOf(arg, program, true));
    const text = [...members, ...(members.length < expr.args.length ? ['...'] : [])].join(` ${expr.op} `);
    return nested ? `(${text})` : text;
  }
  const name = program.signals[expr.signal]?.name ?? '';
  if (expr.op === 'now') return name;
  return expr.op === 'previous' ? `previous ${name}` : `${name} ${expr.op}`;
}
