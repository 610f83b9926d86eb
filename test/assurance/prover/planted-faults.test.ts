import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect } from 'chai';
import { prove } from '../../../assurance/prover/prove.ts';
import { crossing } from '../../support/cli.ts';
import { compiled } from './support.ts';

const FAULTS = [
  {
    // In the library, since the compiler itself refuses `red_time: 3 s`.
    fault: 'a red time of 3 s',
    site: 'ballymartin',
    edit: ['ahb.xing', /after red_time/, 'after 3 s'],
    cite: 'Sch. 2 para. 9(c)',
    line: /4 s to 6 s/,
  },
  {
    fault: "Eglinton's 45° rule at Ballymartin",
    site: 'ballymartin',
    edit: ['ballymartin.xing', /reds_until: above_45/, 'reds_until: lifting'],
    cite: 'Sch. 2 para. 9(e)',
    line: /above_45/,
  },
  {
    fault: 'a release without Crossing Clear',
    site: 'cullybackey',
    edit: ['protection.xing', /(signal\.<s>\.release =.*)crossing\.clear/, '$1barriers.lowered and barriers.intact'],
    cite: 'Sch. 2 para. 12',
    line: /seen_clear/,
  },
  {
    fault: 'no approach locking',
    site: 'cullybackey',
    edit: ['protection.xing', /(signals\.locked ".*" = )/, '$1false and '],
    cite: 'Approach locking',
    line: /120 s/,
  },
  {
    fault: 'rising with a second train near',
    site: 'kingsbog',
    // While one train is going away, every other is overlooked.
    edit: [
      'ahb.xing',
      /(road\.wanted ".*" = )train\.near/,
      '$1(train.near and not any(l in lines: train.<l>.a.receding or train.<l>.b.receding))',
    ],
    cite: 'Sch. 2 para. 9(e)',
    line: /train_near/,
  },
];

function planted(site, [file, pattern, replacement]) {
  let edits = 0;
  const edit = (path) => {
    if (basename(path) !== file) return undefined;
    const text = readFileSync(path, 'utf8');
    edits += Number(pattern.test(text));
    return text.replace(pattern, replacement);
  };
  const path = crossing(site);
  const program = compiled(edit(path) ?? readFileSync(path, 'utf8'), { file: path, overlay: edit });
  expect(edits, `places in ${file} that match ${pattern}`).to.be.above(0);
  return program;
}

describe('a planted fault', () => {
  for (const { fault, site, edit, cite, line } of FAULTS) {
    it(`is refuted under ${cite}: ${fault}`, async () => {
      const proof = await prove(planted(site, edit), { clause: cite });
      const checks = proof.clauses.flatMap((clause) => clause.checks);
      const broken = checks.find(({ verdict, text }) => verdict === 'refuted' && line.test(text));
      expect(broken, JSON.stringify(checks.map(({ verdict, text }) => [verdict, text]))).not.to.equal(undefined);
      expect(broken.refutation.timeline.at(-1).notes).to.include('the check is broken');
    }).timeout(180_000);
  }
});
