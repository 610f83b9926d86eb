import { expect } from 'chai';
import * as fc from 'fast-check';
import { Budget } from '../../../assurance/prover/search/budget.ts';
import { Solver } from '../../../assurance/prover/search/solver.ts';

const VARIABLES = 9;
const INSTANTS = 4;
const literal = fc.nat(VARIABLES * 2 - 1);
const instant = fc.nat(INSTANTS - 1);
const difference = fc
  .record({ a: instant, b: instant, bound: fc.integer({ min: -4, max: 4 }) })
  .filter(({ a, b }) => a !== b);
const problem = fc.record({
  meanings: fc.array(fc.option(difference, { nil: undefined, freq: 3 }), {
    minLength: VARIABLES,
    maxLength: VARIABLES,
  }),
  clauses: fc.array(fc.array(literal, { minLength: 2, maxLength: 3 }), { maxLength: 25, size: 'max' }),
  questions: fc.array(fc.array(literal, { maxLength: 4 }), { minLength: 3, maxLength: 3 }),
});

/** Whether the truth values satisfy the clauses, and some times satisfy the differences. */
function satisfies(isTrue, meanings, clauses) {
  if (!clauses.every((clause) => clause.some(isTrue))) return false;
  const limits = meanings.flatMap((meaning, variable) => {
    if (meaning === undefined) return [];
    return isTrue(variable * 2) ? meaning : { a: meaning.b, b: meaning.a, bound: -meaning.bound - 1 };
  });
  const times = new Array(INSTANTS).fill(0);
  for (let round = 0; round < INSTANTS; round++) {
    for (const { a, b, bound } of limits) times[a] = Math.min(times[a], times[b] + bound);
  }
  return limits.every(({ a, b, bound }) => times[a] - times[b] <= bound);
}

function satisfiable(meanings, clauses) {
  for (let bits = 0; bits < 1 << VARIABLES; bits++) {
    if (satisfies((each) => ((bits >> (each >> 1)) & 1) !== (each & 1), meanings, clauses)) return true;
  }
  return false;
}

describe("the search's solver", () => {
  it('gives a true model or a true core for random clauses over differences', () => {
    const answers = { sat: 0, unsat: 0 };
    const agrees = ({ meanings, clauses, questions }) => {
      const solver = new Solver();
      for (const meaning of meanings) solver.variable(meaning);
      for (const clause of clauses) solver.add(clause);
      for (const assumptions of questions) {
        const answer = solver.solve(assumptions, new Budget(Infinity)) ? 'sat' : 'unsat';
        answers[answer] += 1;
        const withUnits = (units) => [...clauses, ...units.map((unit) => [unit])];
        if (answer === 'sat') {
          expect(satisfies((each) => solver.isTrue(each), meanings, withUnits(assumptions))).to.equal(true);
        } else {
          expect(assumptions).to.include.members([...solver.core]);
          expect(satisfiable(meanings, withUnits([...solver.core]))).to.equal(false);
        }
      }
    };
    fc.assert(fc.property(problem, agrees), { seed: 7, numRuns: 1500 });
    expect(Math.min(answers.sat, answers.unsat)).to.be.above(500);
  });
});
