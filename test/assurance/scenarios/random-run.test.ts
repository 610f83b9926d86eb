import { expect } from 'chai';
import { coverageOf } from '../../../assurance/scenarios/coverage.ts';
import { runRandom } from '../../../assurance/scenarios/random-run.ts';
import { runScenario } from '../../../assurance/scenarios/run.ts';
import { compileFile } from '../../../dsl/compile.ts';
import { crossing } from '../../support/cli.ts';
import { compiled, gravity, planned } from '../small-crossings.ts';

const seeds = Array.from({ length: 12 }, (_, at) => at + 1);
const runs = (text, options) => {
  const { program } = compiled(text);
  return seeds.map((seed) => runRandom(program, seed, options));
};
const failures = (text) => runs(text).filter(({ failure }) => failure);

describe('random runs', () => {
  it('pass on a sound crossing, judging real trains and meeting every kind of trouble', () => {
    const results = runs(gravity, { timeline: true, durationMs: 1_800_000 });
    expect(results.filter(({ failure }) => failure)).to.eql([]);
    const story = (faultFree) =>
      results.flatMap((run) => (run.faultFree === faultFree ? run.timeline.map(({ text }) => text) : [])).join('\n');
    for (const trouble of [
      'Fault: lamp',
      'Fault: barrier',
      'Fault: track',
      'Fault: input',
      'the link',
      'dies',
      'stalls',
      'asked to stop',
    ]) {
      expect(story(false)).to.contain(trouble);
      expect(story(true)).not.to.contain(trouble);
    }
    for (const run of results.filter(({ faultFree }) => faultFree)) expect(run.arrivals).to.be.above(5);
  });

  it('are the same for the same seed, told or not', () => {
    const { program } = compiled(gravity);
    const [first, again, other] = [7, 7, 8].map((seed) => runRandom(program, seed, { timeline: true }).timeline);
    expect(first).to.eql(again).and.not.to.eql(other);
    const wrong = gravity.replace('"Gate opened" = noted', '"Gate opened" = noted and power.main');
    const ends = (timeline) => runs(wrong, { timeline }).map(({ elapsedMs }) => elapsedMs);
    expect(ends(true)).to.eql(ends(false));
  });

  it('keep mixing directions and speeds, however long they go on', () => {
    const { timeline } = runRandom(compiled(gravity).program, 3, { timeline: true, durationMs: 4 * 3_600_000 });
    const trains = timeline.flatMap(({ text }) => text.match(/from [ab], at \d+/) ?? []).slice(-60);
    const turns = trains.filter((train, at) => at > 0 && train[5] !== trains[at - 1][5]);
    expect(turns).to.have.length.above(12);
    expect(trains.filter((train) => train.endsWith('at 45'))).to.have.length.above(8);
  });

  it('count their trains, closures and troubles', () => {
    const { program } = compileFile(crossing('eglinton'));
    const [sound, troubled] = [3, 4].map((seed) => runRandom(program, seed, { timeline: true, durationMs: 1_800_000 }));
    const trains = sound.timeline.filter(({ text }) => /from [ab], at \d+/.test(text));
    expect(sound.tally).to.include({ trains: trains.length, troubles: 0 });
    expect(sound.tally.closures).to.be.within(3, trains.length);
    expect(troubled.tally.troubles).to.be.above(5);
  });

  it('can be long and sparse, for a soak', () => {
    const durationMs = 7 * 86_400_000;
    const { failure, elapsedMs, arrivals } = runRandom(compiled(gravity).program, 3, {
      durationMs,
      lullMs: 86_400_000,
    });
    expect([failure, elapsedMs]).to.eql([undefined, durationMs]);
    expect(arrivals).to.be.within(10, 200);
  });

  it('open a road that trouble has left shut, so that most trains of a soak find it open', () => {
    const { program } = compileFile(crossing('eglinton'));
    const { failure, tally } = runRandom(program, 1, { durationMs: 2 * 86_400_000, lullMs: 2 * 3_600_000 });
    expect(failure).to.equal(undefined);
    expect(tally.closures).to.be.above(tally.trains * 0.7);
  });

  it('find a logic breach that needs a fault', () => {
    const found = failures(
      gravity.replace('reds = near or not barrier.a.raised', 'reds = near and power.main or not system.io_ok'),
    );
    expect(found).not.to.eql([]);
    for (const run of found) expect([run.faultFree, run.failure.breach.clause.cite]).to.eql([false, 'Rule 1']);
  });

  it('hold equipment clauses only when there is no fault', () => {
    const found = failures(gravity.replace('lowers_in 8.5 s', 'lowers_in 12 s'));
    expect(found.map(({ seed, failure }) => [seed, failure.breach.clause.cite])).to.eql(
      [3, 6, 9, 12].map((seed) => [seed, 'Rule 2']),
    );
  });

  for (const [sound, wrong, message] of [
    ['near for 4 s', 'near for 28 s', /on the road with barrier a at \d+°/],
    [
      'reds = near or',
      'reds = not track.main.island.clear or (near for 20 s) and',
      /s of warning, where 25 s is required/,
    ],
  ]) {
    it(`judge by ground truth what no clause forbids: ${wrong}`, () => {
      const found = failures(gravity.replace(sound, wrong));
      expect(found).not.to.eql([]);
      for (const { failure } of found) expect(failure.message).to.match(message);
    });
  }
});

describe('evidence for the report', () => {
  it('credits a scenario with what it triggered, and not with the start-up', () => {
    const { program, plans } = planned(gravity, 'press gate.open');
    const coverage = coverageOf(program, [runScenario(program, plans[0])], [runRandom(program, 3)]);
    expect(coverage.map(({ clause, scenarios, randomRuns }) => [clause.cite, scenarios, randomRuns])).to.eql([
      ['Rule 1', [], 1],
      ['Rule 2', [], 1],
      ['Rule 3', ['Trial'], 0],
    ]);
  });
});
