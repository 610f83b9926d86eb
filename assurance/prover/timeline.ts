/** A refutation, as a signalling engineer would want to read it. */
import type { Check, Program, Rule, Signal, SignalId } from '../../dsl/program.ts';
import type { Change, TimelineRow } from './result.ts';
import { sourcesOf } from './sources.ts';
import { run, type Trace } from './trace.ts';

/** A signal that changes with a flasher this often is taken to be flashing. */
const FLASHES = 3;

interface Event extends TimelineRow {
  /** A flasher changed over, no input changed, and the scan means nothing to the check. */
  readonly flash: boolean;
}

export function timelineOf(program: Program, check: Check, trace: Trace): TimelineRow[] {
  const events = [...eventsOf(program, check, trace)];
  const inFlashes = events.filter(({ flash }) => flash).flatMap(({ effects }) => effects);
  const flashing = [...Map.groupBy(inFlashes, ({ signal }) => signal)]
    .filter(([, changes]) => changes.length >= FLASHES)
    .map(([signal]) => signal);
  const first = events.find(({ flash, effects }) => flash && effects.some(({ signal }) => flashing.includes(signal)));
  return events
    .map((event) => ({
      atMs: event.atMs,
      inputs: event.inputs,
      effects: event.effects.filter(({ signal }) => !(event.flash && flashing.includes(signal))),
      notes: event === first ? [`from here, the flashes of ${flashing.join(', ')} are left out`] : event.notes,
    }))
    .filter(({ inputs, effects, notes }) => inputs.length + effects.length + notes.length > 0);
}

function* eventsOf(program: Program, check: Check, trace: Trace): Generator<Event> {
  const { signals, system, points } = program;
  const ofKind = (kind: Rule['kind']): SignalId[] =>
    [...signals.keys()].filter((signal) => signals[signal]?.rule.kind === kind);
  const inputs = ofKind('input').filter((signal) => signal !== system.late);
  const [flashers, shown] = [ofKind('flasher'), worthShowing(program, check)];
  // The scan turns every output off at a breach, which would hide the very change that caused it.
  const untripped = { ...program, points: points.filter(({ direction }) => direction === 'input') };
  let before = Uint8Array.from(signals, (_, signal) => Number(trace.retained.includes(signal)));
  for (const { atMs, afterMs, values } of run(untripped, trace)) {
    const changed = (signal: SignalId): boolean => values[signal] !== before[signal];
    const change = (signal: SignalId): Change => ({ signal: signals[signal]?.name ?? '', value: values[signal] === 1 });
    const pending = check.timing?.pending;
    const notes = [];
    if (values[system.late] === 1) notes.push(`this scan is late: ${Math.round(afterMs)} ms after the last`);
    if (pending !== undefined && changed(pending) && values[pending] === 1) notes.push('the wait begins');
    if (values[check.breach] === 1) notes.push('the check is broken');
    yield {
      atMs: Math.round(atMs * 1000) / 1000,
      inputs: inputs.filter(changed).map(change),
      effects: shown.filter(changed).map(change),
      notes,
      flash: flashers.some(changed) && !inputs.some(changed) && notes.length === 0,
    };
    before = values.slice();
  }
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
