/** A refutation, as a signalling engineer would want to read it. */
import type { Check, Program, Signal, SignalId } from '../../dsl/program.ts';
import type { Change, TimelineRow } from './result.ts';
import { sourcesOf } from './sources.ts';
import { run, type Trace } from './trace.ts';

/** While no input changes, a signal is shown changing this often; after that it is taken to be flashing. */
const CHANGES_SHOWN = 2;

export function timelineOf(program: Program, check: Check, trace: Trace): TimelineRow[] {
  const { signals, system } = program;
  const inputs = [...signals.keys()].filter(
    (signal) => signals[signal]?.rule.kind === 'input' && signal !== system.late,
  );
  const shown = worthShowing(program, check);
  const rows: TimelineRow[] = [];
  const repeats = new Map<SignalId, number>();
  let before = Uint8Array.from(signals, (_, signal) => Number(trace.retained.includes(signal)));
  // The scan turns every output off at a breach, which would hide the very change that caused it.
  const untripped = { ...program, points: program.points.filter(({ direction }) => direction === 'input') };
  for (const { atMs, afterMs, values } of run(untripped, trace)) {
    const changed = (signal: SignalId): boolean => values[signal] !== before[signal];
    const change = (signal: SignalId): Change => ({ signal: signals[signal]?.name ?? '', value: values[signal] === 1 });
    const notes = [];
    if (values[system.late] === 1) notes.push(`this scan is late: ${Math.round(afterMs)} ms after the last`);
    if (check.timing && changed(check.timing.pending) && values[check.timing.pending] === 1)
      notes.push('the wait begins');
    if (values[check.breach] === 1) notes.push('the check is broken');
    if (inputs.some(changed)) repeats.clear();
    const effects = shown.filter(changed);
    for (const signal of effects) repeats.set(signal, (repeats.get(signal) ?? 0) + 1);
    const count = (signal: SignalId): number => (values[check.breach] === 1 ? 0 : (repeats.get(signal) ?? 0));
    const flashing = effects.filter((signal) => count(signal) === CHANGES_SHOWN + 1).map(change);
    if (flashing.length > 0)
      notes.push(`still changing, but no longer shown: ${flashing.map(({ signal }) => signal).join(', ')}`);
    const row = {
      atMs: Math.round(atMs * 1000) / 1000,
      inputs: inputs.filter(changed).map(change),
      effects: effects.filter((signal) => count(signal) <= CHANGES_SHOWN).map(change),
      notes,
    };
    if (row.inputs.length + row.effects.length + notes.length > 0) rows.push(row);
    before = values.slice();
  }
  return rows;
}

/** What the check names, and the outputs and named memories of the logic that lie behind it. */
function worthShowing(program: Program, { breach }: Check): SignalId[] {
  const { signals, points, system } = program;
  const at = (signal: SignalId): Signal => signals[signal] as Signal;
  const isNamed = (signal: SignalId): boolean => !at(signal).name.includes('#');
  const named = sourcesOf(program, [breach], (signal) => !isNamed(signal));
  const isOutput = (signal: SignalId): boolean => points.some((point) => point.signal === signal);
  return [...sourcesOf(program, [breach])]
    .filter((signal) => signal !== system.ioOk && isNamed(signal) && at(signal).rule.kind !== 'input')
    .filter((signal) => named.has(signal) || isOutput(signal) || at(signal).rule.kind === 'latch')
    .sort((a, b) => a - b);
}
