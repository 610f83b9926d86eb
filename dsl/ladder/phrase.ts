/** Puts a signal that the compiler generated back into the words that it came from, such as `road.amber for 3 s`. */
import { duration, flashRate, timeOfDay } from '../drawing/wording.ts';
import type { Expr, Program, SignalId } from '../program.ts';
import { isGenerated, signalOf } from './numbering.ts';

/** Deeper parts than this are left as an ellipsis, which also bounds the work. */
const MAX_DEPTH = 3;

export function phraseOf(program: Program, id: SignalId, depth = 0): string {
  const signal = signalOf(program, id);
  const { name, rule } = signal;
  if (!isGenerated(signal)) return name;
  if (rule.kind === 'input') {
    const window = program.windows.find((one) => one.signal === id);
    return window === undefined ? name : `time ${timeOfDay(window)}`;
  }
  if (signal.description !== '') return depth === 0 ? signal.description : `“${signal.description}”`;
  if (rule.kind === 'latch') return name;
  if (depth > MAX_DEPTH) return '…';
  if (rule.kind === 'rung') return words(program, rule.when, depth, depth > 0);
  const subject = words(program, rule.when, depth, true);
  if (rule.kind === 'flasher') return `${subject} flashing ${flashRate(rule.presetMs)}`;
  return `${subject} ${rule.kind === 'on_delay' ? 'for' : 'held'} ${duration(rule.presetMs)}`;
}

function words(program: Program, expr: Expr, depth: number, bracket: boolean): string {
  if (expr.op === 'const') return String(expr.value);
  if ('signal' in expr) {
    const name = phraseOf(program, expr.signal, depth + 1);
    return expr.op === 'now' ? name : expr.op === 'previous' ? `previous ${name}` : `${name} ${expr.op}`;
  }
  const text =
    expr.op === 'not'
      ? `not ${words(program, expr.arg, depth, true)}`
      : expr.args.map((arg) => words(program, arg, depth, arg.op !== 'not')).join(` ${expr.op} `);
  return bracket ? `(${text})` : text;
}
