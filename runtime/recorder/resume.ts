/**
 * Puts a scanner into the state that a snapshot shows, so that replay can begin in the middle of a run.
 *
 * A scanner can only start from nothing, and nothing but a scan changes it. So each rule gets a switch: until the
 * switch is thrown, coils are held at their recorded values and each timer is worked by an input of its own, which
 * starts it at its recorded time. From then on every rule reads just as it was written.
 */
import type { Expr, Program, Rule, Signal, SignalId, TimerRule } from '../../dsl/program.ts';
import { Scanner } from '../scanner.ts';

/** Enough to outlast rounding in a deadline, and less than the time between any two scans. */
const HAIR_MS = 0.001;

export interface SignalState {
  readonly value: boolean;
  /** For a timer that is counting. */
  readonly sinceMs: number | undefined;
}

interface Drive {
  readonly atMs: number;
  readonly value: boolean;
}

function switched(rule: Rule, thrown: SignalId, value: boolean, drive: SignalId): Rule {
  const isThrown: Expr = { op: 'previous', signal: thrown };
  const either = (written: Expr, held: Expr): Expr => ({
    op: 'or',
    args: [
      { op: 'and', args: [isThrown, written] },
      { op: 'and', args: [{ op: 'not', arg: isThrown }, held] },
    ],
  });
  if (rule.kind === 'input') return rule;
  if (rule.kind === 'rung') return { ...rule, when: either(rule.when, { op: 'const', value }) };
  if (rule.kind !== 'latch') return { ...rule, when: either(rule.when, { op: 'previous', signal: drive }) };
  const set = either(rule.set, { op: 'const', value });
  return { ...rule, set, reset: either(rule.reset, { op: 'const', value: !value }) };
}

/** How to work a timer's condition so that it ends up in a state. */
function drivesOf({ kind, presetMs }: TimerRule, { value, sinceMs }: SignalState, longAgoMs: number): Drive[] {
  if (sinceMs === undefined) return [{ atMs: longAgoMs, value }];
  if (kind === 'on_delay' || (kind === 'flasher' && value)) return [{ atMs: sinceMs, value: true }];
  // A flasher in its dark half was lit for one half before it.
  const litMs = kind === 'flasher' ? sinceMs - presetMs - HAIR_MS : longAgoMs;
  return [
    { atMs: litMs, value: true },
    { atMs: sinceMs, value: kind === 'flasher' },
  ];
}

/** `states` is by signal. One with no state is left to settle from the others. */
export function resumeScanner(program: Program, states: readonly (SignalState | undefined)[], nowMs: number): Scanner {
  const thrown = program.signals.length;
  const longestMs = program.signals.reduce(
    (most, { rule }) => Math.max(most, 'presetMs' in rule ? rule.presetMs : 0),
    1,
  );
  const settledMs = states.reduce((least, state) => Math.min(least, state?.sinceMs ?? least), nowMs) - 2 * longestMs;
  const longAgoMs = settledMs - 2 * longestMs;
  const drives: (Drive & { signal: SignalId })[] = [{ atMs: settledMs, signal: thrown, value: false }];
  let inputs = 1;
  const signals = program.signals.map((signal, id): Signal => {
    const { rule } = signal;
    const state = states[id];
    if (state === undefined) return signal;
    const drive = 'presetMs' in rule ? thrown + inputs++ : thrown;
    if ('presetMs' in rule)
      drives.push(...drivesOf(rule, state, longAgoMs).map((each) => ({ ...each, signal: drive })));
    return { ...signal, rule: switched(rule, thrown, state.value, drive) };
  });
  const input: Signal = { ...(signals[0] as Signal), name: '#resume', rule: { kind: 'input', source: 'system' } };
  const scanner = new Scanner({ ...program, signals: [...signals, ...Array<Signal>(inputs).fill(input)] });
  program.signals.forEach(({ rule }, id) => rule.kind === 'input' && scanner.setInput(id, states[id]?.value ?? false));
  let lastMs = longAgoMs;
  scanner.scan(lastMs);
  for (const { atMs, signal, value } of drives.sort((one, other) => one.atMs - other.atMs)) {
    scanner.setInput(signal, value);
    // The timer reads its input as the last scan left it, so it takes two.
    scanner.scan((lastMs = atMs));
    scanner.scan(lastMs);
  }
  scanner.setInput(thrown, true);
  scanner.scan(lastMs);
  return scanner;
}
