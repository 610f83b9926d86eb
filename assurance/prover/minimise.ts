/** Cuts a refutation down to what the breach needs. Every trial is run on the real scan. */
import type { Program, Rule, SignalId } from '../../dsl/program.ts';
import type { Budget } from './search/budget.ts';
import { sourcesOf } from './sources.ts';
import { type Move, type Trace, upTo } from './trace.ts';

const UNUSED: Rule = { kind: 'input', source: 'system' };

export function minimise(whole: Program, found: Trace, breach: SignalId, budget: Budget): Trace {
  // Hundreds of trials are run, so they leave out the rules that cannot affect the breach.
  const needed = sourcesOf(whole, [breach, ...whole.assumptions.map(({ holds }) => holds)]);
  const signals = whole.signals.map((signal, id) => (needed.has(id) ? signal : { ...signal, rule: UNUSED }));
  const program = { ...whole, signals };
  let best = upTo(program, found, breach) ?? found;
  for (let before; best !== before && budget.leftMs > 0;) {
    before = best;
    // After a cut, the round goes on from where it was: what has just failed would most likely fail again.
    let trials = [...simplifications(program, best)];
    for (let index = 0; index < trials.length && budget.leftMs > 0;) {
      const broken = upTo(program, trials[index] as Trace, breach);
      if (broken === undefined) index += 1;
      else [best, trials] = [broken, [...simplifications(program, broken)]];
    }
  }
  return best;
}

/** Each is simpler in some way, and in no way that comes before it here is it less so: so the cutting ends. */
function* simplifications(program: Program, trace: Trace): Generator<Trace> {
  const { retained, moves } = trace;
  const healthy = program.devices.map(({ ok }) => ok);
  for (const ok of healthy) {
    if (moves.some(({ on }) => !on.has(ok))) yield { retained, moves: hold(moves, ok, true, 0, moves.length) };
  }
  for (const [index, move] of moves.entries()) {
    if (!move.late) continue;
    const afterMs = index === 0 ? 0 : move.afterMs;
    yield { retained, moves: moves.with(index, { ...move, afterMs, late: false }) };
  }
  for (const latch of retained) yield { retained: retained.filter((other) => other !== latch), moves };
  for (const signal of new Set(moves.flatMap(({ on }) => [...on]))) {
    for (const steadier of fewerChanges(moves, signal, healthy.includes(signal))) yield { retained, moves: steadier };
  }
  for (const [index, move] of moves.entries()) {
    const next = moves[index + 1];
    if (next === undefined) continue;
    if (index > 0 || next.afterMs <= program.longestScanMs) yield { retained, moves: moves.toSpliced(index, 1) };
    if (index > 0)
      yield { retained, moves: moves.toSpliced(index, 2, { ...next, afterMs: move.afterMs + next.afterMs }) };
  }
}

/** The moves with one input left off altogether, or with one stretch of it made the same as its neighbours. */
function* fewerChanges(moves: readonly Move[], signal: SignalId, bestOn: boolean): Generator<Move[]> {
  if (!bestOn) yield hold(moves, signal, false, 0, moves.length);
  const values = moves.map(({ on }) => on.has(signal));
  const starts = [...values.keys()].filter((index) => values[index] !== values[index - 1]);
  if (starts.length === 1) return;
  for (const [stretch, from] of starts.entries()) {
    if (!(bestOn && values[from])) yield hold(moves, signal, !values[from], from, starts[stretch + 1] ?? moves.length);
  }
}

function hold(moves: readonly Move[], signal: SignalId, value: boolean, from: number, to: number): Move[] {
  return moves.map((move, index) => {
    if (index < from || index >= to || move.on.has(signal) === value) return move;
    const on = new Set(move.on);
    on[value ? 'add' : 'delete'](signal);
    return { ...move, on };
  });
}
