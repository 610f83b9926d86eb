import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { coverageOf } from '../../assurance/scenarios/coverage.ts';
import { planScenarios } from '../../assurance/scenarios/plan.ts';
import { runRandom } from '../../assurance/scenarios/random-run.ts';
import { runScenario } from '../../assurance/scenarios/run.ts';
import { compileFile, compileText } from '../../dsl/compile.ts';
import { packageRoot } from '../../dsl/package-root.ts';
import { crossing, wigwag } from '../support/cli.ts';

const failures = (results) =>
  results.flatMap(({ title, failure }) => (failure ? [`${title}: ${failure.message}`] : []));

/** The number of paragraphs in its Schedule 2, and the indications and alarms that its Order requires. */
const orders = {
  ballymartin: [12, 'main_power raised', 'mains not_raised'],
  kingsbog: [12, 'main_power raised', 'mains not_raised'],
  eglinton: [13, 'main_power raised', 'not_raised'],
  cullybackey: [
    19,
    'failed lowered main_power raised reds_showing',
    'dislocated failed mains side_dark slow_lower slow_raise stowmarket',
  ],
  'mcb-extract': [13, 'lowered main_power raised reds_showing', 'dislocated mains reds_failed slow_raise'],
};

for (const [name, [paragraphs, indications, alarms]] of Object.entries(orders)) {
  describe(`the crossing ${name}`, () => {
    let program, scenarios, diagnostics;
    before(() => ({ program, scenarios, diagnostics } = compileFile(crossing(name), { scenarios: true })));

    it('has a clause for every paragraph of its Schedule 2', () => {
      expect(diagnostics).to.deep.equal([]);
      const cited = program.clauses.flatMap(({ cite }) => /^Sch\. 2 para\. (\d+)/.exec(cite)?.[1] ?? []);
      expect([...new Set(cited)].map(Number)).to.have.members(Array.from({ length: paragraphs }, (_, at) => at + 1));
    });

    it('marks just the indications and alarms that its Order requires', () => {
      const required = (all) =>
        all
          .flatMap((each) => (each.requiredBy ? [each.name] : []))
          .sort()
          .join(' ');
      expect([required(program.indications), required(program.alarms)]).to.deep.equal([indications, alarms]);
    });

    it('passes its scenarios, which trigger every line of every clause', () => {
      const planned = planScenarios(program, scenarios);
      expect(planned.diagnostics).to.deep.equal([]);
      const results = planned.plans.map((plan) => runScenario(program, plan));
      expect(failures(results)).to.deep.equal([]);
      const checks = coverageOf(program, results).flatMap((clause) => clause.checks);
      expect(checks).to.have.length.above(50);
      expect(checks.filter((each) => each.scenarios.length === 0).map(({ check }) => check.text)).to.deep.equal([]);
    });

    it('passes seeded random runs', () => {
      expect(failures(Array.from({ length: 12 }, (_, at) => runRandom(program, at + 1)))).to.deep.equal([]);
    });
  });
}

describe("a crossing given a neighbour's behaviour", () => {
  const swaps = [
    ['ballymartin', 'red_time: 5 s', 'red_time: 7 s'],
    ['ballymartin', 'reds_until: above_45', 'reds_until: lifting'],
    ['ballymartin', 'above_45)', 'above_45, relight_after: 7.5 s)'],
    ['ballymartin', 'above_45)', 'above_45, quiet: 23:30 to 07:00)'],
    ['kingsbog', 'strike_in 1170 m', 'strike_in 950 m'],
    ['eglinton', 'lowers_in 7 s', 'lowers_in 9 s'],
    ['eglinton', 'reds_until: lifting', 'reds_until: above_45'],
    ['eglinton', 'relight_after: 7.5 s', 'relight_after: none'],
    ['eglinton', 'quiet: 23:30 to 07:00', 'quiet: none'],
    ['cullybackey', 'lowered_by: auto_lower', 'lowered_by: any_train'],
    ['cullybackey', 'stowmarket: a', 'stowmarket: none'],
    ['cullybackey', 'overrun: reds', 'overrun: close'],
    ['cullybackey', 'lamp_failure: stay_up', 'lamp_failure: alarm'],
    ['cullybackey', 'reds_shown: each_side', 'reds_shown: each_signal'],
    ['cullybackey', 'raise_limit: 10 s', 'raise_limit: none'],
    ['mcb-extract', 'lowered_by: any_train', 'lowered_by: auto_lower'],
    ['mcb-extract', 'lamp_failure: alarm', 'lamp_failure: stay_up'],
    ['mcb-extract', 'reds_shown: each_signal', 'reds_shown: each_side'],
    ['mcb-extract', 'each_signal)', 'each_signal, raise_limit: 10 s)'],
    ['mcb-extract', 'each_signal)', 'each_signal, overrun: reds)'],
  ];
  for (const [name, own, neighbours] of swaps) {
    it(`fails: ${name} with ${neighbours.replace(/^\w+, |\)$/g, '')}`, () => {
      const text = readFileSync(crossing(name), 'utf8');
      expect(text).to.include(own);
      const swapped = compileText(text.replace(own, neighbours), { file: crossing(name), scenarios: true });
      const { program, scenarios, diagnostics } = swapped;
      if (program === undefined) {
        // The Order's own figures refuse it, or its clauses ask for an alarm that the other logic lacks.
        expect(['outside-window', 'short-warning', 'unknown-name']).to.include.members(
          diagnostics.map(({ code }) => code),
        );
      } else {
        expect(planScenarios(program, scenarios).plans.some((plan) => runScenario(program, plan).failure)).to.equal(
          true,
        );
      }
    });
  }
});

describe('the shipped crossing files', () => {
  it('are formatted', () => {
    const files = globSync(join(packageRoot, 'crossings', '**', '*.xing'));
    expect(wigwag(['fmt', '--check', ...files])).to.include({ status: 0, stdout: '' });
  });
});
