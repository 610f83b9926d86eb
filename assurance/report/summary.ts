/** The report's first page: what it is, what it is not, and what it found. */
import { type Content, type Markup, markup } from '../../dsl/drawing/markup.ts';
import { counted } from '../../dsl/drawing/wording.ts';
import type { RunResult } from '../scenarios/watch.ts';
import type { Evidence } from './evidence.ts';
import { failuresOf, type Finding, gapsOf } from './findings.ts';
import { code, dateAndTime, facts, link, list, type Section } from './parts.ts';

/** So many failures fit on the page. */
const MOST_LISTED = 8;

export function frontPage(evidence: Evidence, sections: readonly Section[], version: string): Markup {
  const { program, madeMs } = evidence;
  const { signalBox: box } = program;
  const failures = failuresOf(evidence);
  const gaps = gapsOf(evidence);
  const linked = (findings: readonly Finding[]): Markup => list(findings.map(({ anchor, text }) => link(anchor, text)));
  const clear = evidence.proof === undefined ? 'No failure was found, but nothing was proved' : 'No failure was found';
  return markup`<header>
<p class="kicker">Level crossing control logic: evidence against its Order</p>
<h1>${program.title}</h1>
${facts([
  ['Order', program.order || 'None is named in the crossing’s file'],
  ['Signal box', box && `${box.name}${box.standby === undefined ? '' : `, or ${box.standby} while that is closed`}`],
  ['Fingerprint', code(program.fingerprint)],
  ['Made', `${dateAndTime(madeMs, program.timeZone)}, by Wigwag ${version}`],
])}
<p class="notice"><b>This report is evidence. It is not an approval.</b> Wigwag holds no safety approval. The clauses
are a paraphrase of the Order, and a competent person must judge whether they say what it says. The report applies
only to a controller that shows the same fingerprint.</p>
<div class="result ${failures.length > 0 ? 'bad' : evidence.proof === undefined ? 'plain' : 'good'}">
<h2>${failures.length > 0 ? `NOT SHOWN TO COMPLY: ${counted(failures.length, 'failure')}` : clear}</h2>
${facts(tallies(evidence))}${failures.length > 0 && linked(failures.slice(0, MOST_LISTED))}
${failures.length > MOST_LISTED && markup`<p>${failures.length - MOST_LISTED} more are marked in the pages that follow.</p>`}</div>
${gaps.length > 0 && markup`<h3>Not covered</h3>${linked(gaps)}`}
<h3>Contents</h3><ol class="contents">${sections.map(({ id, title }) => markup`<li>${link(id, title)}</li>`)}</ol>
</header>`;
}

function tallies({ proof, scenarios, randomRuns, service }: Evidence): [string, Content][] {
  const passed = (runs: readonly RunResult[]): string =>
    runs.length === 0
      ? 'None'
      : `${runs.filter(({ failure }) => failure === undefined).length} of ${runs.length} passed`;
  const logic = proof?.clauses.filter(({ kind }) => kind === 'logic') ?? [];
  const proved = logic.filter(({ verdict }) => verdict === 'proved').length;
  return [
    ['Proof', proof === undefined ? 'Left out' : `${proved} of ${counted(logic.length, 'logic clause')} proved`],
    ['Scenarios', passed(scenarios)],
    ['Random runs', passed(randomRuns)],
    ['In service', service && `${counted(service.closed.count, 'closure')} measured`],
  ];
}
