/** What is wrong with a crossing, and what its evidence does not cover. */
import { counted } from '../../dsl/drawing/wording.ts';
import type { Clause } from '../../dsl/program.ts';
import type { Verdict } from '../prover/result.ts';
import type { RunResult } from '../scenarios/watch.ts';
import type { Evidence } from './evidence.ts';

export interface Finding {
  readonly text: string;
  /** The id of the part of the report that has the detail. */
  readonly anchor: string;
}

export const anchorOf = ({ id }: Pick<Clause, 'id'>): string => `clause-${id}`;

export function failedRuns({ scenarios, randomRuns, specimen }: Evidence): RunResult[] {
  return [...scenarios, ...randomRuns, ...(specimen ? [specimen.run] : [])].filter(({ failure }) => failure);
}

/** Any one of these means that the crossing has not been shown to keep its clauses. The gravest come first. */
export function failuresOf(evidence: Evidence): Finding[] {
  const { proof } = evidence;
  const unproved = (wanted: Verdict, word: string): Finding[] =>
    (proof?.clauses ?? [])
      .filter(({ verdict }) => verdict === wanted)
      .map((clause) => ({ text: `${word}: ${clause.cite}. ${clause.text}`, anchor: anchorOf(clause) }));
  return [
    ...(proof?.clauses.length === 0
      ? [{ text: 'There is no logic clause, so nothing is proved.', anchor: 'basis' }]
      : []),
    ...unproved('refuted', 'Refuted'),
    ...failedRuns(evidence).map(({ title, failure }) => ({
      text: `“${title}” failed. ${failure?.message}`,
      anchor: 'simulation',
    })),
    ...serviceFailures(evidence).map((text) => ({ text, anchor: 'service' })),
    ...unproved('undecided', 'Undecided'),
    ...unproved('vacuous', 'Vacuous'),
  ];
}

function serviceFailures({ program, service }: Evidence): string[] {
  if (service === undefined) return [];
  return [
    ...service.chain.faults.map((fault) => `The event record does not verify. ${fault}`),
    ...[...service.windows.values()]
      .filter(({ missed }) => missed > 0)
      .map(
        ({ cite, text, missed }) => `In service, a window of ${cite} was missed ${counted(missed, 'time')}: ${text}`,
      ),
    ...program.alarms.flatMap(({ origin, signal, label }) => {
      const raised = service.alarms.get(program.signals[signal]?.name ?? '');
      return origin === 'clause' && raised ? [`In service, raised ${counted(raised.count, 'time')}: ${label}`] : [];
    }),
  ];
}

/** Not failures, but a reader should not take them as covered. */
export function gapsOf({ program, proof, scenarios, coverage, service }: Evidence): Finding[] {
  const untried = coverage.filter((each) => each.clause.kind !== 'lemma' && each.scenarios.length === 0);
  const untriedCites = [...new Set(untried.map(({ clause }) => clause.cite))].join('; ');
  const site = program.clauses.filter(({ kind }) => kind === 'site').length;
  const gaps: readonly (readonly [boolean, string, string])[] = [
    [proof === undefined, 'basis', 'The proof was left out of this report: no clause is shown to be proved.'],
    [scenarios.length === 0, 'simulation', 'The crossing has no scenarios.'],
    [
      scenarios.length > 0 && untried.length > 0,
      'simulation',
      `No passing scenario triggers ${counted(untried.length, 'clause')}, under ${untriedCites}.`,
    ],
    [site > 0, 'site', `${counted(site, 'item')} can be shown only by inspection on site.`],
    [service === undefined, 'simulation', 'Nothing here was measured in service: the equipment is simulated.'],
    [service?.closed.count === 0, 'service', 'The event record holds no closure under this program.'],
  ];
  return gaps.filter(([applies]) => applies).map(([, anchor, text]) => ({ anchor, text }));
}
