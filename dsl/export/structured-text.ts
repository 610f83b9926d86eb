/** Writes a program's logic as one IEC 61131-3 function block. One call of it is one scan. */
import { duration } from '../drawing/wording.ts';
import { numberRungs, type Rung } from '../ladder/numbering.ts';
import type { Expr, Program, SignalId, TimerRule } from '../program.ts';
import { comment, commentText, Identifiers } from './identifiers.ts';
import { timeLiteral, timerBlock } from './timers.ts';
import { declarations, type Variable, variablesOf } from './variables.ts';

const LINE_LENGTH = 110;

type Variables = ReadonlyMap<SignalId, Variable>;

export function structuredText(program: Program): string {
  const names = new Identifiers();
  const name = names.make('Crossing', program.name);
  const numbering = numberRungs(program);
  const variables = variablesOf(program, numbering, names);
  const all = [...variables.values()];
  const kinds = new Set(all.flatMap(({ signal: { rule } }) => ('presetMs' in rule ? [rule.kind] : [])));
  const timerTypes = new Map([...kinds].sort().map((kind) => [kind, names.make(name, kind)]));
  const remember = (title: string, inputs: boolean): string[] => {
    const chosen = all.filter(({ previous, section }) => previous && (section === 'VAR_INPUT') === inputs);
    return chosen.length === 0 ? [] : ['', comment(title), ...chosen.map((one) => `${one.previous} := ${one.name};`)];
  };
  return [
    ...preface(program),
    ...[...timerTypes].flatMap(([kind, type]) => ['', timerBlock(kind, type)]),
    '',
    `FUNCTION_BLOCK ${name}`,
    ...declarations(all, ({ kind }: TimerRule) => timerTypes.get(kind) as string),
    ...remember('The coils as the last scan left them, or as they were retained', false),
    ...all.flatMap((variable) => {
      const rung = numbering.rungs.get(variable.id);
      return rung === undefined ? [] : ['', rungComment(rung, variable), ...statements(variable, variables)];
    }),
    ...remember('The inputs, for the next scan', true),
    'END_FUNCTION_BLOCK',
    '',
  ].join('\n');
}

function preface({ title, order, fingerprint, longestScanMs }: Program): string[] {
  return `(*
  ${commentText([title, order].filter(Boolean).join('. '))}
  IEC 61131-3 Structured Text, written by Wigwag from the program with the fingerprint
  ${fingerprint}
  It holds no safety approval. Change the crossing file and export again, rather than edit it.

  One call is one scan. The rungs are in the order in which they must be solved, under their numbers
  in the ladder diagram. The clauses are left out, and with them their alarms and the trip on a breach.

  The target must:
  - Call one instance at least every ${duration(longestScanMs)}, with inputs that do not change during the call.
  - Give as "elapsed" the difference between this call's reading of a clock and the last call's.
    The clock counts whole milliseconds and never goes back.
  - Give each point in its logical sense, reversing those marked "inverted" on the way in and out.
  - Make device.NAME.ok true only while that device's inputs are fresh, and its inputs false when not.
  - Make a command's request true for one call, one command at a time, with a call between two.
  - Make each time-of-day input true between its local times.
  - Make system.late true in a call whose "elapsed" is over ${duration(longestScanMs)}.
  - Make system.stopping true from a request to stop, and go on calling until system.stopped.
  - Make the other system inputs true while its own event record, or retained memory, has failed.
  - Keep the RETAIN variables over a restart, and clear all others. The initial value of a RETAIN
    variable is its safe one, so a cold start is taken as a loss of the stored state.
  - Drop every output when it stops calling.
*)`.split('\n');
}

function rungComment({ number, block }: Rung, { remark }: Variable): string {
  return comment(`Rung ${number}${block && `, ${block}`}. ${remark}`);
}

function statements({ signal: { rule }, name, timer }: Variable, variables: Variables): string[] {
  const write = (expr: Expr): string => expression(expr, variables, false);
  if (rule.kind === 'input') return [];
  if (rule.kind === 'rung') return folded(`${name} := ${write(rule.when)};`);
  if (rule.kind === 'latch') {
    const branches = { set: [write(rule.set), 'TRUE'], reset: [write(rule.reset), 'FALSE'] };
    const [winner, loser] = [branches[rule.priority], branches[rule.priority === 'set' ? 'reset' : 'set']];
    return [
      ...folded(`IF ${winner[0]} THEN`),
      `  ${name} := ${winner[1]};`,
      ...folded(`ELSIF ${loser[0]} THEN`),
      `  ${name} := ${loser[1]};`,
      'END_IF;',
    ];
  }
  const call = `${timer}(IN := ${write(rule.when)}, PT := ${timeLiteral(rule.presetMs)}, ELAPSED := elapsed);`;
  return [...folded(call), `${name} := ${timer}.Q;`];
}

function expression(expr: Expr, variables: Variables, nested: boolean): string {
  const group = (text: string): string => (nested ? `(${text})` : text);
  if (expr.op === 'const') return expr.value ? 'TRUE' : 'FALSE';
  if (expr.op === 'not') {
    // The grammar allows no NOT straight after another.
    const operand = expression(expr.arg, variables, true);
    return operand.startsWith('NOT ') ? `NOT (${operand})` : `NOT ${operand}`;
  }
  if ('args' in expr) {
    if (expr.args.length === 0) return expr.op === 'and' ? 'TRUE' : 'FALSE';
    return group(expr.args.map((arg) => expression(arg, variables, true)).join(` ${expr.op.toUpperCase()} `));
  }
  const { name, previous = name } = variables.get(expr.signal) as Variable;
  if (expr.op === 'now') return name;
  if (expr.op === 'previous') return previous;
  return group(expr.op === 'starts' ? `${name} AND NOT ${previous}` : `NOT ${name} AND ${previous}`);
}

/** Breaks a long statement before an operator or an argument. */
function folded(statement: string): string[] {
  const lines: string[] = [];
  for (const piece of statement.split(/ (?=(?:AND|OR|PT) )/)) {
    const last = lines.at(-1);
    if (last === undefined) lines.push(piece);
    else if (last.length + piece.length >= LINE_LENGTH) lines.push(`    ${piece}`);
    else lines[lines.length - 1] = `${last} ${piece}`;
  }
  return lines;
}
