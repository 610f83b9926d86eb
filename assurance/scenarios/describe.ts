/** Results as an engineer reads them. */
import { describePlace } from '../../dsl/diagnostics/render.ts';
import type { Check, Place, SourceText } from '../../dsl/program.ts';
import { formatElapsed, formatTimeline } from '../simulator/timeline.ts';
import type { ClauseCoverage, Triggers } from './coverage.ts';
import type { Failure, RunResult } from './watch.ts';

/** A failure shows this much of its timeline, unless all is asked for. */
const USUAL_HAPPENINGS = 40;

function lineAt(place: Place, sources: readonly SourceText[]): string {
  const lines = sources.find(({ file }) => file === place.file)?.text.split('\n');
  return lines?.[place.line - 1]?.trim() ?? '';
}

/** The step or the clause that failed, and the timeline that led to it. */
export function describeFailure(
  { elapsedMs, timeline }: RunResult,
  { message, place, breach }: Failure,
  sources: readonly SourceText[],
  whole: boolean,
): string[] {
  const shown = whole ? timeline : timeline.slice(-USUAL_HAPPENINGS);
  const where = place === undefined ? [] : [`${describePlace(place)}: ${breach?.check.text ?? lineAt(place, sources)}`];
  const usedAt = breach === undefined ? place?.via : undefined;
  return [
    ...where,
    ...(usedAt === undefined ? [] : [`${describePlace(usedAt)}: in ${lineAt(usedAt, sources)}`]),
    message,
    '',
    ...(shown.length < timeline.length ? ['(Add --timeline to see what came before.)'] : []),
    ...formatTimeline(shown),
    `${formatElapsed(elapsedMs).padStart(10)}  FAILED`,
  ];
}

/** A count, then each clause or check that no scenario triggered. */
export function describeCoverage(coverage: readonly ClauseCoverage[]): string[] {
  const byScenario = ({ scenarios }: Triggers): boolean => scenarios.length > 0;
  const checks = coverage.flatMap((each) => each.checks);
  if (checks.length === 0) return [];
  const list = (heading: string, wanted: (triggers: Triggers) => boolean): string[] => {
    const lines = coverage.flatMap(({ clause, checks }) => {
      const chosen = checks.filter((each) => !byScenario(each) && wanted(each));
      if (chosen.length === 0) return [];
      const share =
        chosen.length === checks.length ? 'the whole clause' : `${chosen.length} of ${checks.length} checks`;
      const line = ({ check }: { check: Check }): string => `    ${describePlace(check.place)}: ${check.text}`;
      return [`  "${clause.cite}" ${clause.text} (${share})`, ...chosen.map(line)];
    });
    return lines.length === 0 ? [] : [heading, ...lines];
  };
  const counted = (all: readonly Triggers[]): string => `${all.filter(byScenario).length} of ${all.length}`;
  return [
    `Scenarios triggered ${counted(coverage)} clauses and ${counted(checks)} checks.`,
    ...list('Triggered only by random runs:', ({ randomRuns }) => randomRuns > 0),
    ...list('Triggered by no run:', ({ randomRuns }) => randomRuns === 0),
  ];
}
