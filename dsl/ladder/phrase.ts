/** Puts a signal that the compiler generated back into the words that it came from, such as `road.amber for 3 s`. */
import { duration, flashRate, timeOfDay } from '../drawing/wording.ts';
import type { Expr, InputRule, Program, Rule, SignalId } from '../program.ts';
import { isGenerated, signalOf } from './numbering.ts';

/** Deeper parts than this are left as an ellipsis, which also bounds the work. */
const MAX_DEPTH = 8;

export function phraseOf(program: Program, id: SignalId, depth = 0): string {
  const signal = signalOf(program, id);
  const { name, rule } = signal;
  if (!isGenerated(signal)) return name.replace(/^term:/, '');
  if (rule.kind === 'input') {
    const window = program.windows.find((one) => one.signal === id);
    return window === undefined ? name : `time ${timeOfDay(window)}`;
  }
  if (signal.description !== '') return depth === 0 ? signal.description : `“${signal.description}”`;
  return depth > MAX_DEPTH ? '…' : ruleText(program, rule, depth);
}

/** A rule as the language would put it, with its sets and parameters written out. */
export function ruleText(program: Program, rule: Exclude<Rule, InputRule>, depth = 0): string {
  if (rule.kind === 'latch') {
    const [set, reset] = [rule.set, rule.reset].map((when) => words(program, when, depth, false));
    return `set ${set} reset ${reset} ${rule.priority} wins`;
  }
  if (rule.kind === 'rung') return words(program, rule.when, depth, false);
  const subject = words(program, rule.when, depth, true);
  if (rule.kind === 'flasher') return `${subject} flashing ${flashRate(rule.presetMs)}`;
  return `${subject} ${rule.kind === 'on_delay' ? 'for' : 'held'} ${duration(rule.presetMs)}`;
}

/** `alone` asks for brackets round anything but a name, as `not X for 3 s` could be read two ways without them. */
function words(program: Program, expr: Expr, depth: number, alone: boolean): string {
  const bracketed = (text: string): string => (/^(?:\S+|“[^”]*”)$/.test(text) ? text : `(${text})`);
  if (alone) return bracketed(words(program, expr, depth, false));
  if (expr.op === 'const') return String(expr.value);
  if (expr.op === 'not') return `not ${words(program, expr.arg, depth, true)}`;
  if ('args' in expr) {
    const isGroup = (arg: Expr): boolean =>
      'args' in arg || (arg.op === 'now' && isGenerated(signalOf(program, arg.signal)));
    return expr.args.map((arg) => words(program, arg, depth, isGroup(arg))).join(` ${expr.op} `);
  }
  const phrase = phraseOf(program, expr.signal, depth + 1);
  if (expr.op === 'now') return phrase;
  return expr.op === 'previous' ? `previous ${bracketed(phrase)}` : `${bracketed(phrase)} ${expr.op}`;
}
