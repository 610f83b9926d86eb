/** Finds the rungs that bear on a clause. Nearly every rung does in the end, so only the near ones are given. */
import { signalsRead } from '../../dsl/ladder/network.ts';
import { type Numbering, type Rung, signalOf } from '../../dsl/ladder/numbering.ts';
import type { Clause, Program, SignalId } from '../../dsl/program.ts';

export interface ClauseRungs {
  /** Those that drive what the clause reads. */
  readonly driving: readonly Rung[];
  /** Those with a contact in one of the first. */
  readonly feeding: readonly Rung[];
}

export function rungsOfClause(program: Program, { rungs }: Numbering, { cite, checks }: Clause): ClauseRungs {
  /** The numbered rungs that are reached first: the search goes through terms, timers and lettered parts. */
  function nearest(from: readonly SignalId[]): Rung[] {
    const seen = new Set(from);
    for (const id of seen) {
      if (rungs.get(id)?.owner === id) continue;
      for (const operand of signalsRead(signalOf(program, id).rule)) seen.add(operand);
    }
    // The compiler puts the system's signals into every timed check.
    return [...rungs.values()].filter(
      ({ id, owner, signal }) => id === owner && seen.has(id) && !/^system\.(?:io_ok|live)$/.test(signal.name),
    );
  }
  const required = [...program.indications, ...program.alarms].filter(({ requiredBy }) => requiredBy === cite);
  const read = checks.flatMap(({ trigger, breach }) => [trigger, breach]);
  const driving = nearest(checks.length > 0 ? read : required.map(({ signal }) => signal));
  const feeding = nearest(driving.flatMap(({ signal }) => signalsRead(signal.rule)));
  return { driving, feeding: feeding.filter((rung) => !driving.includes(rung)) };
}
