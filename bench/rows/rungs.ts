/** A scan of ten copies of Cullybackey, shuffled together rule by rule, of which only one is active. */
import type { Signal, SignalId } from '../../dsl/program.ts';
import { Graph } from '../../runtime/graph.ts';
import type { Figure } from '../support/figure.ts';
import { cullybackey } from '../support/release.ts';
import { everyInputInTurn, inTurns, restingInputs, timer } from '../support/scans.ts';

const program = cullybackey();

function timerFor(count: number): () => number {
  const copies = Array.from({ length: count }, (_, copy) => copy);
  const place = (signal: SignalId, copy: number): SignalId => signal * count + copy;
  const copyOf = (signal: Signal, copy: number): Signal =>
    JSON.parse(JSON.stringify(signal), (key, value) => (key === 'signal' ? place(value, copy) : value));
  const graph = new Graph(program.signals.flatMap((signal) => copies.map((copy) => copyOf(signal, copy))));
  return timer(
    { setInput: (signal, value) => graph.setInput(signal, value), scan: (nowMs) => graph.settle(nowMs) },
    restingInputs(program).flatMap((signal) => copies.map((copy) => place(signal, copy))),
    everyInputInTurn(program).map((change) => change && [place(change[0], 0), change[1]]),
    10_000,
  );
}

export function measure(): Figure[] {
  const [measured, value] = inTurns(timerFor(10), timerFor(1));
  const what = `A scan of ${10 * program.signals.length} signals, with the same activity`;
  return [{ what, unit: 'µs', measured, baseline: { what: 'a tenth as many', value }, target: { ratio: 2 } }];
}
