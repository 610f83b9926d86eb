import { statSync } from 'node:fs';
import { expect } from 'chai';
import { parse } from 'csv-parse/sync';
import { compileFile } from '../../../dsl/compile.ts';
import { DEFAULT_RECORD_BYTES } from '../../../runtime/recorder/recorder.ts';
import { recordFile } from '../../../runtime/state-folder.ts';
import { crossing, startWigwag, until, wigwag } from '../../support/cli.ts';
import { Bench, replay, seeded, siding } from './support.ts';

function start(name, options = {}) {
  const bench = new Bench(compileFile(crossing(name)).program, { cabinet: true, ...options });
  return bench.record().scan().run(60_000);
}

function automaticTrain(bench, from = 'a') {
  bench.cabinet.addTrain({ line: bench.program.equipment.lines[0].name, from });
  return bench.run(200_000);
}

function signalledTrain(bench) {
  const { cabinet } = bench;
  const route = cabinet.pointOf('signal.a.route_set');
  cabinet.turn(route, true);
  bench.command('lower', 'sam').run(30_000).command('crossing_clear', 'sam').run(1000);
  cabinet.addTrain({ line: 'main', from: 'a' });
  bench.run(150_000);
  cabinet.turn(route, false);
  return bench.run(1000).command('raise', 'sam').run(30_000);
}

/** The closures that followed start-up. */
const closuresOf = (bench, query) =>
  bench.reader
    .closures(query)
    .filter(({ remarks }) => !remarks.includes('start-up'))
    .toArray();

describe('closures in the record', () => {
  it('keep the timings of the rise after a long closure', async () => {
    const bench = start('ballymartin');
    bench.cabinet.addTrain({ line: 'main', from: 'a', speedMps: 2 });
    await bench.run(600_000).stop();
    const [{ timings, closedMs }] = closuresOf(bench);
    expect(closedMs).to.be.above(500_000);
    expect(timings.filter(({ fromMs, cite }) => fromMs > 500_000 && cite.startsWith('Sch. 2'))).to.not.deep.equal([]);
  });

  it('have the times that the equipment took, at an automatic crossing', async () => {
    const bench = start('eglinton');
    const struckInMs = bench.wallMs();
    await automaticTrain(automaticTrain(bench), 'b').stop();
    const {
      lines: [line],
      barriers,
    } = bench.program.equipment;
    const closures = closuresOf(bench);
    expect(closures).to.have.length(2);
    expect(closures[0].startedMs).to.be.closeTo(struckInMs, 20);
    for (const closure of closures) {
      expect(closure).to.deep.include({ ending: 'opened', remarks: [], alarms: [] });
      expect(closure.arrivalsMs).to.have.length(1);
      expect(closure.arrivalsMs[0]).to.be.closeTo((line.strikeInM / line.speedMps) * 1000, 30);
      expect(closure.redsMs).to.be.within(2700, 3300);
      expect(closure.closedMs - closure.arrivalsMs[0]).to.be.within(barriers[0].raiseMs, 20_000);
      closure.barriers.forEach(({ lowerMs, raiseMs }, at) => {
        expect(lowerMs).to.be.closeTo(barriers[at].lowerMs, 400);
        expect(raiseMs).to.be.closeTo(barriers[at].raiseMs, 400);
      });
    }
    const second = closures[1].startedMs;
    expect(closuresOf(bench, { fromMs: second - 100_000, toMs: second })).to.eql([closures[1]]);
    expect(closuresOf(bench, { fromMs: struckInMs + 1000, toMs: second - 1 })).to.eql([]);
  });

  it('show the exit barriers following the entry barriers, at a controlled crossing', async () => {
    const bench = await signalledTrain(start('cullybackey')).stop();
    const [closure, ...more] = closuresOf(bench);
    expect(more).to.eql([]);
    expect(closure.ending).to.equal('opened');
    expect(closure.arrivalsMs[0]).to.be.above(31_000);
    const barrier = (name) => closure.barriers.find((each) => each.name === name);
    expect(barrier('entry_a').orderedDownMs - closure.redsMs).to.be.within(4000, 6000);
    expect(barrier('exit_a').orderedDownMs).to.be.at.least(
      barrier('entry_a').orderedDownMs + barrier('entry_a').lowerMs,
    );
    for (const { lowerMs, raiseMs } of closure.barriers)
      expect([lowerMs, raiseMs].every((ms) => ms > 3000)).to.equal(true);
    expect(replay(bench.stateDir, bench.program).difference).to.equal(undefined);
  });

  it('come newest first with their traces, and say when one was cut short', async () => {
    const bench = start('eglinton');
    for (let train = 0; train < 5; train += 1) automaticTrain(bench);
    bench.cabinet.addTrain({ line: 'main', from: 'a' });
    await bench.run(5000).stop();
    const [cut, whole, ...rest] = bench.reader.recentClosures(3);
    expect([cut, whole, ...rest].map(({ ending }) => ending)).to.eql(['cut', 'opened', 'opened']);
    expect(cut.arrivalsMs).to.eql([]);
    expect(whole.traces.find(({ name }) => name === 'amber')).to.eql({
      name: 'amber',
      initial: false,
      changesMs: [0, whole.redsMs],
    });
    expect(whole.traces.find(({ name }) => name === 'red_left').changesMs.length).to.be.above(60);
  });

  it("carry each timed check's wait and window, at a site with its own names and one flashing lamp", async () => {
    const bench = new Bench(siding('at cabinet coil 0', 'at cabinet coil 0 as red_left')).record();
    await bench.set('track.clear', true).run(1000).train().train().stop();
    const closures = bench.reader.recentClosures(5);
    expect(closures).to.have.length(2);
    for (const { timings } of closures) {
      expect(timings).to.have.length(1);
      expect(timings[0]).to.include({
        cite: 'Rule 1',
        fromMs: 0,
        toMs: 3000,
        met: true,
        earliestMs: 1000,
        latestMs: 9000,
      });
    }
  });

  it('give no warning time to a train that reaches the island unannounced', async () => {
    const bench = start('eglinton');
    bench.cabinet.addTrain({ line: 'main', from: 'a', start: { kind: 'in', section: 'island' }, standing: true });
    await bench.run(20_000).stop();
    expect(closuresOf(bench)[0].arrivalsMs).to.eql([0]);
  });

  it('are printed one to a line, and followed as they end', async () => {
    const bench = automaticTrain(start('eglinton'));
    await until('there is a record', () => bench.reader.exists);
    const args = [
      'log',
      '--state-dir',
      bench.stateDir,
      '--closures',
      '--format',
      'csv',
      '--from',
      '2027-01-15 12:00:30Z',
    ];
    const following = startWigwag([...args, '--follow']);
    const rows = (text) => parse(text, { columns: true });
    await until('the first shows', () => rows(following.stdout).length >= 1);
    await automaticTrain(bench).stop();
    await until('the second shows', () => rows(following.stdout).length >= 2);
    await following.stop();
    expect(wigwag(args).stdout).to.equal(following.stdout);
    const [closure] = closuresOf(bench);
    const [row] = rows(following.stdout);
    expect(Number(row.warning_s)).to.equal(closure.arrivalsMs[0] / 1000);
    expect(Number(row.road_closed_s)).to.equal(closure.closedMs / 1000);
    expect(Number(row.reds_to_descent_s)).to.be.within(4, 8);
  });

  for (const [name, train] of [
    ['kingsbog', automaticTrain],
    ['cullybackey', signalledTrain],
  ]) {
    it(`fit the default size for a year at 200 trains a day, at ${name}`, async function () {
      const trains = 40;
      const random = seeded(1);
      const bench = start(name, { jitter: () => Math.floor(random() * 4) });
      await bench.recorder.written();
      for (let left = trains; left > 0; left -= 1) await train(bench).recorder.written();
      await bench.stop();
      const empty = await start(name).stop();
      const sizeOf = ({ stateDir }) => statSync(recordFile(stateDir)).size;
      const bytes = (sizeOf(bench) - sizeOf(empty)) / trains;
      const closures = closuresOf(bench);
      this.test.title += ` (${Math.round(bytes)} bytes for a closure of ${Math.round(closures[0].closedMs / 1000)} s)`;
      expect(closures).to.have.length(trains);
      expect(bytes * 200 * 366).to.be.below(DEFAULT_RECORD_BYTES);
    });
  }
});
