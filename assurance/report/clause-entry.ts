/** One clause with all of its evidence. */
import { allowedText, spanText, type TimedWindow, windowsOf } from '../../dsl/chart/windows.ts';
import { type Content, joined, type Markup, markup } from '../../dsl/drawing/markup.ts';
import { counted, duration } from '../../dsl/drawing/wording.ts';
import type { Numbering, Rung } from '../../dsl/ladder/numbering.ts';
import { phraseOf } from '../../dsl/ladder/phrase.ts';
import type { Check, Clause } from '../../dsl/program.ts';
import type { Change, CheckProof, Refutation } from '../prover/result.ts';
import { rungsOfClause } from './clause-rungs.ts';
import type { Evidence } from './evidence.ts';
import { anchorOf, failedRuns } from './findings.ts';
import { code, facts, link, seconds, table, tag } from './parts.ts';

export interface Context extends Evidence {
  readonly numbering: Numbering;
}

/** What the evidence comes to for one clause: never more than was shown. */
export function standingOf(evidence: Evidence, clause: Clause): Markup {
  const verdict = evidence.proof?.clauses.find(({ id }) => id === clause.id)?.verdict;
  const covered = evidence.coverage.find((each) => each.clause === clause);
  const measured = [...clause.checks.keys(), 'warning'].map((key) =>
    evidence.service?.windows.get(`${clause.id}/${key}`),
  );
  if (verdict !== undefined && verdict !== 'proved') return tag(verdict, 'bad');
  if (failedRuns(evidence).some(({ failure }) => failure?.breach?.clause === clause)) return tag('Broken', 'bad');
  if (measured.some((window) => window?.missed)) return tag('Missed in service', 'bad');
  if (evidence.service?.alarms.has(`alarm.clause.${clause.id}`)) return tag('Broken in service', 'bad');
  if (verdict === 'proved') return tag('Proved', 'good');
  if (clause.kind === 'site') return tag('To inspect', 'plain');
  if (covered === undefined) return tag('Checked when compiled', 'plain');
  const simulated = covered.scenarios.length + covered.randomRuns > 0;
  if (clause.kind === 'equipment') return tag(simulated ? 'Simulated' : 'Not exercised', 'plain');
  return tag(simulated ? 'Simulated, not proved' : 'Not proved', 'plain');
}

export function clauseEntry(context: Context, clause: Clause): Markup {
  const { cite, text, kind, checks } = clause;
  const proofs = context.proof?.clauses.find(({ id }) => id === clause.id)?.checks ?? [];
  const windows = context.specimen?.closure === undefined ? [] : windowsOf(context.specimen.closure);
  const rows = checks.map((check, index) =>
    checkRow(check, proofs[index], measurements(context, windows, `${clause.id}/${index}`)),
  );
  const refutations = proofs.map(({ refutation, text: line }) => refutation && timeline(line, refutation));
  return markup`<article id="${anchorOf(clause)}">
<h3>${cite} <small>${kind}</small>${standingOf(context, clause)}</h3>
<p>${text}</p>${kind !== 'site' && facts([['Checks', rows], ...details(context, clause)])}${refutations}</article>\n`;
}

function checkRow({ text }: Check, proof: CheckProof | undefined, notes: readonly string[]): Markup {
  const verdict = proof && (proof.verdict === 'proved' ? 'proved' : tag(proof.verdict, 'bad'));
  const remarks = [proof?.reason, ...notes].filter(Boolean).join(' ');
  return markup`<div class="check"><div>${code(text)}${remarks !== '' && markup`<br><i>${remarks}</i>`}</div><span>${verdict}</span></div>`;
}

function measurements({ service }: Context, windows: readonly TimedWindow[], key: string): string[] {
  const tookMs = windows.find((window) => window.key === key)?.waits.map(({ fromMs, toMs }) => toMs - fromMs);
  const inService = service?.windows.get(key);
  return [
    ...(tookMs ? [`In the simulated closure: ${spanText(Math.min(...tookMs), Math.max(...tookMs))}.`] : []),
    ...(inService
      ? [`In service: ${spanText(inService.leastMs, inService.mostMs)}, ${counted(inService.count, 'time')}.`]
      : []),
  ];
}

function details(context: Context, clause: Clause): [string, Content][] {
  const { program, numbering } = context;
  const { driving, feeding } = rungsOfClause(program, numbering, clause);
  const rungLink = ({ number }: Rung): Markup => link(`rung-${number}`, number);
  const limits = clause.limits.map(({ parameter, valueMs, leastMs, mostMs }) => [
    code(parameter),
    ` is ${duration(valueMs)} (${allowedText({ earliestMs: leastMs, latestMs: mostMs })} allowed)`,
  ]);
  const warnings = clause.warnings.map(({ line, givenMs, requiredMs }) =>
    link('warning', `${seconds(givenMs, 1)} on line ${line} (at least ${duration(requiredMs)})`),
  );
  return [
    ['Setting', joined(limits, '; ')],
    ['Warning', joined(warnings, '; ')],
    ['Rungs', joined(driving.map((rung) => [rungLink(rung), '\u00a0', phraseOf(program, rung.id)]))],
    ['Fed by', joined(feeding.map(rungLink))],
    ['Runs', runsOf(context, clause)],
  ];
}

function runsOf(context: Context, clause: Clause): Content {
  const covered = context.coverage.find((each) => each.clause === clause);
  if (covered === undefined) return false;
  const numbers = context.scenarios.flatMap(({ failure, triggered }, index) =>
    failure === undefined && clause.checks.some((check) => triggered.has(check)) ? [index + 1] : [],
  );
  const broken = failedRuns(context).filter(({ failure }) => failure?.breach?.clause === clause);
  return [
    numbers.length === 0 ? 'No scenario' : ['Triggered in ', joined(ranges(numbers).map(scenarioRange))],
    covered.randomRuns > 0 &&
      `${numbers.length === 0 ? ', but triggered' : ', and'} in ${counted(covered.randomRuns, 'random run')}`,
    broken.length > 0 &&
      markup`; <b>broken in ${link('simulation', broken.map(({ title }) => `“${title}”`).join(', '))}</b>`,
  ];
}

function ranges(numbers: readonly number[]): [number, number][] {
  const found: [number, number][] = [];
  for (const number of numbers) {
    const last = found.at(-1);
    if (last?.[1] === number - 1) last[1] = number;
    else found.push([number, number]);
  }
  return found;
}

function scenarioRange([first, last]: readonly [number, number]): Markup {
  return link(`scenario-${first}`, first === last ? `S${first}` : `S${first}–S${last}`);
}

function timeline(check: string, { retained, timeline: rows }: Refutation): Markup {
  const say = (changes: readonly Change[]): string =>
    changes.map(({ signal, value }) => `${signal.replace(/^term:/, '')} ${value ? 'on' : 'off'}`).join(', ');
  const stored = retained.length > 0 && ` and ${retained.join(', ')} retained`;
  return markup`<p>This history breaks ${code(check)}. It runs from start-up, with every input off${stored}.</p>${table(
    ['Time', 'Inputs', 'What followed', 'Check'],
    rows.map(({ atMs, inputs, effects, notes }) => [seconds(atMs, 3), say(inputs), say(effects), notes.join(', ')]),
    'fine',
  )}`;
}
