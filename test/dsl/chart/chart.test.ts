import { expect } from 'chai';
import { runSpecimen } from '../../../assurance/report/specimen.ts';
import { timeAxis } from '../../../dsl/chart/axis.ts';
import { timingChart } from '../../../dsl/chart/chart.ts';
import { windowsOf } from '../../../dsl/chart/windows.ts';
import { describeInChromium, launchChromium } from '../../support/browser.ts';
import { clashesIn, compiled, openCrossing, SHIPPED, shipped } from '../../support/drawing.ts';

describe('the timing chart', () => {
  let program;
  before(() => (program = compiled(openCrossing())));

  const closureWith = (toMs, met, more = {}) => ({
    program,
    closedMs: 40_000,
    arrivalsMs: [],
    traces: [],
    timings: [{ clause: program.clauses[0].id, check: 0, fromMs: 0, toMs, met }],
    ...more,
  });
  const verdicts = (closure) => windowsOf(closure).flatMap(({ waits }) => waits.map(({ verdict }) => verdict));

  for (const [tookMs, met, expected] of [
    [2699, true, ['too soon']],
    [2700, true, ['within']],
    [3300, true, ['within']],
    [3301, true, ['too late']],
    [5000, false, ['too late']],
    [1000, false, []],
  ]) {
    it(`takes a wait of ${tookMs} ms that was ${met ? 'met' : 'called off'} as ${expected[0] ?? 'no measure'}`, () => {
      expect(verdicts(closureWith(tookMs, met))).to.deep.equal(expected);
    });
  }

  it("holds the first train's warning to the Order's least", () => {
    expect(verdicts(closureWith(0, true, { timings: [], arrivalsMs: [26_900, 60_000] }))).to.deep.equal(['too soon']);
    expect(verdicts(closureWith(0, true, { timings: [], arrivalsMs: [27_000] }))).to.deep.equal(['within']);
  });

  it('says in words what was measured, what is allowed and what was missed', () => {
    const { source } = timingChart(closureWith(3500, true));
    for (const words of ['Para. 10', '3.50 s', '2.7 s to 3.3 s', 'TOO LATE']) expect(source).to.include(`>${words}<`);
  });

  it('draws a bar for just the time that a signal was true', () => {
    const traces = [{ name: 'amber', initial: false, changesMs: [0, 3000] }];
    const { source } = timingChart(closureWith(3000, true, { traces, closedMs: 19_000 }));
    // The axis runs from -1 s to 20 s over 294 points.
    expect(source).to.match(/data-trace="amber".*?d="M14 2.5H56V8.5H14z"/);
  });

  it('cuts a long quiet spell short, and keeps the scale on each side of it', () => {
    const { x, cuts, ticks } = timeAxis([0, 10_000, 3_600_000, 3_610_000], 300);
    expect(cuts).to.have.length(1);
    expect(x(10_000) - x(0)).to.be.above(80);
    expect(x(3_610_000) - x(3_600_000)).to.be.closeTo(x(10_000) - x(0), 1e-6);
    expect(ticks.map(({ label }) => label)).to.include.members(['0', '10', '3600']);
  });

  it('stays small through hours of flashing', () => {
    const changesMs = Array.from({ length: 50_000 }, (_, at) => 400 * at);
    const traces = [{ name: 'red_left', initial: false, changesMs }];
    expect(timingChart(closureWith(3000, true, { traces, closedMs: 2e7 })).source).to.have.length.below(50_000);
  });
});

describeInChromium('the timing chart, as a browser lays it out', () => {
  it('has no overlap, and nothing off the page, for a closure of each shipped crossing', async () => {
    const charts = SHIPPED.map((name) => timingChart(runSpecimen(shipped(name)).closure));
    const browser = await launchChromium();
    try {
      expect(await clashesIn(await browser.newPage(), charts)).to.deep.equal([]);
    } finally {
      await browser.close();
    }
  });
});
