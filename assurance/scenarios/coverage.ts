import type { Check, Clause, Program } from '../../dsl/program.ts';
import type { RunResult } from './watch.ts';

export interface Triggers {
  /** The titles of the scenarios that triggered it. */
  readonly scenarios: readonly string[];
  readonly randomRuns: number;
}

/** A clause is triggered when any of its checks is. */
export interface ClauseCoverage extends Triggers {
  readonly clause: Clause;
  readonly checks: readonly (Triggers & { readonly check: Check })[];
}

/** Which runs triggered each clause that has checks. A run that failed is no evidence, and does not count. */
export function coverageOf(
  program: Program,
  scenarios: readonly RunResult[],
  randomRuns: readonly RunResult[] = [],
): ClauseCoverage[] {
  const triggersOf = (checks: readonly Check[]): Triggers => {
    const counts = ({ failure, triggered }: RunResult): boolean =>
      failure === undefined && checks.some((check) => triggered.has(check));
    return {
      scenarios: scenarios.filter(counts).map(({ title }) => title),
      randomRuns: randomRuns.filter(counts).length,
    };
  };
  return program.clauses
    .filter(({ checks }) => checks.length > 0)
    .map((clause) => ({
      clause,
      ...triggersOf(clause.checks),
      checks: clause.checks.map((check) => ({ check, ...triggersOf([check]) })),
    }));
}
