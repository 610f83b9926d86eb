import type { Program, SignalId } from '../../dsl/program.ts';
import { operandsOf } from '../../runtime/evaluate.ts';

/** The roots and every signal that they read, at once or in a later scan, looking behind only those that `through` allows. */
export function sourcesOf(
  { signals }: Program,
  roots: readonly SignalId[],
  through: (signal: SignalId) => boolean = () => true,
): Set<SignalId> {
  const found = new Set(roots);
  for (const signal of found) {
    const rule = signals[signal]?.rule;
    if (rule === undefined || !through(signal)) continue;
    const { now, previous } = operandsOf(rule);
    for (const operand of [...now, ...previous]) found.add(operand);
  }
  return found;
}
