/** The sections that go through the clauses: the Order's, our readings, what the proof rests on, and the site's. */
import { markup } from '../../dsl/drawing/markup.ts';
import { counted, duration } from '../../dsl/drawing/wording.ts';
import { isGenerated } from '../../dsl/ladder/numbering.ts';
import { phraseOf, ruleText } from '../../dsl/ladder/phrase.ts';
import type { Clause } from '../../dsl/program.ts';
import { clauseEntry, type Context, standingOf } from './clause-entry.ts';
import { anchorOf } from './findings.ts';
import { code, facts, inOrder, link, list, seconds, type Section, table } from './parts.ts';

const isParagraph = ({ reading, kind }: Clause): boolean => !reading && kind !== 'lemma';

export function glanceSection(context: Context): Section {
  const clauses = inOrder(context.program.clauses.filter(isParagraph));
  const rows = clauses.map((clause) => [
    clause.kind === 'site'
      ? markup`<span id="${anchorOf(clause)}">${link('site', clause.cite)}</span>`
      : link(anchorOf(clause), clause.cite),
    clause.text,
    standingOf(context, clause),
  ]);
  const meanings = facts([
    ['Proved', 'The logic keeps it in every history of its inputs, faults and restarts included.'],
    [
      'Simulated',
      'It was triggered in the simulator, and broke only where it was meant to. A clause about equipment cannot be proved, and is watched in service.',
    ],
    ['To inspect', 'It is about the site, and no software can show it.'],
  ]);
  return {
    id: 'glance',
    title: 'The Order at a glance',
    body:
      rows.length === 0
        ? markup`<p>The crossing’s file cites no paragraph.</p>`
        : [meanings, table(['Paragraph', 'Requirement, paraphrased', 'Evidence'], rows, 'glance')],
  };
}

export function orderSection(context: Context): Section {
  const clauses = inOrder(context.program.clauses.filter((clause) => isParagraph(clause) && clause.kind !== 'site'));
  return {
    id: 'order',
    title: 'The Order, paragraph by paragraph',
    body: markup`<p>Each clause is given with its checks, as written in the crossing’s file with its ${link('terms', 'terms')}.
<i>Rungs</i> drive what those
checks read, and <i>fed by</i> are the rungs next behind them; both are numbered as in the ${link('ladder', 'ladder diagram')}.
<i>Runs</i> are the ${link('simulation', 'scenarios')} that triggered it.</p>
${clauses.length === 0 ? markup`<p>There is none.</p>` : clauses.map((clause) => clauseEntry(context, clause))}`,
  };
}

export function readingsSection(context: Context): Section {
  const readings = context.program.clauses.filter(({ reading, kind }) => reading && kind !== 'lemma');
  return {
    id: 'readings',
    title: 'Readings',
    body: markup`<p>A reading settles something that the Order leaves open. It is an engineering decision, and not the
Order’s words. ${readings.length === 0 && 'The crossing’s file records none.'}</p>
${readings.map((clause) => clauseEntry(context, clause))}`,
  };
}

export function basisSection(context: Context): Section {
  const { program, proof } = context;
  const lemmas = program.clauses.filter(({ kind }) => kind === 'lemma');
  const assumptions = program.assumptions.map(({ text }) => text);
  const checks = counted(proof?.clauses.flatMap((clause) => clause.checks).length ?? 0, 'check');
  const parameters = program.parameters.map(({ name, value }) => markup`<li>${name} <b>${value}</b></li>`);
  return {
    id: 'basis',
    title: 'Assumptions and settings',
    body: markup`<p>${
      proof === undefined
        ? markup`<b>The proof was left out of this report.</b>`
        : `The prover worked on the very program that runs: ${checks} in ${seconds(proof.elapsedMs, 1)}.`
    } A proof is about the logic alone: not the wiring, the I/O module, the computer or the barrier machines. Deadlines
are promised while scans come no more than ${duration(program.longestScanMs)} apart and the I/O answers.</p>
<h3>Assumed by the crossing’s file, in every scan</h3>${assumptions.length === 0 ? markup`<p>Nothing.</p>` : list(assumptions)}
${proof && markup`<h3>Taken as given by the prover</h3>${list(proof.facts)}`}
${parameters.length > 0 && markup`<h3>Settings</h3><ul class="columns">${parameters}</ul>`}
${lemmas.length > 0 && markup`<h3>Lemmas</h3><p>These are steps in the proof, and are not assumed: each must itself be proved.</p>`}
${lemmas.map((clause) => clauseEntry(context, clause))}`,
  };
}

export function termsSection({ program }: Context): Section {
  const rows = program.signals.flatMap((signal, id) =>
    signal.name.startsWith('term:') && !isGenerated(signal) && signal.rule.kind !== 'input'
      ? [{ name: phraseOf(program, id), description: signal.description, meaning: ruleText(program, signal.rule) }]
      : [],
  );
  const cells = rows
    .sort((a, b) => a.name.localeCompare(b.name, 'en-GB'))
    .map(({ name, description, meaning }) => [code(name), [description && markup`${description}<br>`, code(meaning)]]);
  return {
    id: 'terms',
    title: 'Terms used in the checks',
    body: markup`<p>A check means no more than its terms do. Any other name in one is a ${link('schedule', 'point')}, a
command, an indication, an alarm or a signal of the controller’s own.</p>
${cells.length === 0 ? markup`<p>The crossing defines none.</p>` : table(['Term', 'True when'], cells, 'terms')}`,
  };
}

export function siteSection({ program }: Context): Section {
  const items = inOrder(program.clauses.filter(({ kind }) => kind === 'site'));
  const rows = items.map(({ cite, text }) => [cite, text, markup`<span class="box"></span>`, '']);
  return {
    id: 'site',
    title: 'Items to inspect on site',
    body:
      rows.length === 0
        ? markup`<p>The crossing’s file lists none.</p>`
        : markup`<p>Nothing in this report shows any of these. Inspect each against the Order’s own words.</p>
${table(['Paragraph', 'Item', 'Seen', 'Notes'], rows, 'inspect')}
<p class="sign"><span>Inspected by</span><span>Signature</span><span>Date</span></p>`,
  };
}
