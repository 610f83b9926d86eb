import { expect } from 'chai';
import { prove } from '../../../assurance/prover/prove.ts';
import { renderProof } from '../../../assurance/prover/render.ts';
import { compileFile } from '../../../dsl/compile.ts';
import { crossing } from '../../support/cli.ts';

describe('the shipped crossings', () => {
  for (const name of ['ballymartin', 'kingsbog', 'eglinton', 'cullybackey', 'mcb-extract']) {
    it(`${name} has every logic clause proved within the default time limit`, async () => {
      const { program } = compileFile(crossing(name));
      const proof = await prove(program);
      const open = proof.clauses.filter(({ verdict }) => verdict !== 'proved');
      expect(proof.allProved, renderProof({ ...proof, clauses: open }, new Map())).to.equal(true);
      const logic = program.clauses.filter(({ kind }) => kind === 'logic');
      expect(proof.clauses.map(({ id }) => id)).to.include.members(logic.map(({ id }) => id));
    }).timeout(180_000);
  }
});
