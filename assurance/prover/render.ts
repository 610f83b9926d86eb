/** A proof, as text for a terminal. */
import { counted } from '../../dsl/drawing/wording.ts';
import type { Change, CheckProof, Proof, Refutation, Verdict } from './result.ts';

const VERDICTS: readonly Verdict[] = ['proved', 'refuted', 'undecided', 'vacuous'];
const VERDICT_WIDTH = 11;
const LINE_WIDTH = 120;
const INDENT = ' '.repeat(VERDICT_WIDTH);

/** `savedAs` gives the file that holds a refuted check's scenario. */
export function renderProof(proof: Proof, savedAs: ReadonlyMap<CheckProof, string>): string {
  const lines = [`${proof.crossing} (fingerprint ${proof.fingerprint.slice(0, 12)})`, ''];
  for (const { verdict, kind, cite, text, checks } of proof.clauses) {
    const label = verdict === 'proved' ? verdict : verdict.toUpperCase();
    lines.push(`${label.padEnd(VERDICT_WIDTH)}${kind === 'lemma' ? 'Lemma ' : ''}${cite}: ${text}`);
    const details = checks.flatMap((check) => renderCheck(check, savedAs.get(check)));
    lines.push(...details.map((line) => (line === '' ? line : INDENT + line)));
  }
  lines.push(
    '',
    proof.assumptions.length === 0 ? 'The crossing assumes nothing.' : 'The crossing assumes, in every scan:',
  );
  lines.push(...proof.assumptions.map((text) => `  ${text}`));
  lines.push('Taken as given:', ...proof.facts.map((text) => `  ${text}`), '', summary(proof));
  return `${lines.join('\n')}\n`;
}

function summary({ crossing, clauses, elapsedMs }: Proof): string {
  const tally = VERDICTS.flatMap((verdict) => {
    const count = clauses.filter((clause) => clause.verdict === verdict).length;
    return count === 0 ? [] : [`${count} ${verdict}`];
  });
  const checks = counted(clauses.flatMap((clause) => clause.checks).length, 'check');
  return `${crossing}: ${counted(clauses.length, 'clause')} (${checks}) in ${(elapsedMs / 1000).toFixed(1)} s: ${tally.join(', ')}.`;
}

function renderCheck({ verdict, text, place, reason, refutation }: CheckProof, file: string | undefined): string[] {
  if (verdict === 'proved') return [];
  return [
    `${verdict}: ${text}`,
    `  at ${place.file}:${place.line}`,
    ...(reason === undefined ? [] : [`  ${reason}`]),
    ...(refutation === undefined ? [] : renderTimeline(refutation)),
    ...(file === undefined ? [] : [`  Saved as ${file}`]),
    '',
  ];
}

function renderTimeline({ retained, timeline }: Refutation): string[] {
  const say = ({ signal, value }: Change): string => `${signal.replace(/^term:/, '')} ${value ? 'on' : 'off'}`;
  const rows = timeline.flatMap(({ atMs, inputs, effects, notes }) =>
    [...listed('in ', inputs.map(say)), ...listed('-> ', effects.map(say)), ...notes.map((note) => `** ${note}`)].map(
      (line, index) => `${(index === 0 ? `${(atMs / 1000).toFixed(3)} s` : '').padStart(12)}  ${line}`,
    ),
  );
  const stored = retained.length === 0 ? '' : ` and ${retained.join(', ')} retained`;
  return [`  From start-up, with every input off${stored}:`, ...rows];
}

/** A list after its mark, on as many lines as it needs. */
function listed(mark: string, items: readonly string[]): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const line = lines.at(-1);
    if (line !== undefined && line.length + item.length < LINE_WIDTH - 30) lines[lines.length - 1] = `${line}, ${item}`;
    else lines.push(mark + item);
  }
  return lines;
}
