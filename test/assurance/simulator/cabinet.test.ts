import { expect } from 'chai';
import { Cabinet } from '../../../assurance/simulator/cabinet.ts';
import { narrate } from '../../../assurance/simulator/narrator.ts';
import { compiled, gravity, motor } from '../small-crossings.ts';

/** A cabinet with its outputs written without cease, unless a test says otherwise. */
function bench(text) {
  const cabinet = new Cabinet(compiled(text).program);
  cabinet.feedWatchdog('cabinet', Infinity);
  const reads = (role) => cabinet.read(cabinet.pointOf(role));
  return {
    cabinet,
    reads,
    drive: (role, on = true) => cabinet.write(cabinet.pointOf(role), on),
    run: (ms) => cabinet.advance(cabinet.nowMs + ms),
    /** Runs from event to event, and gives the time from now at which each of the roles changes. */
    changes(roles, forMs) {
      const fromMs = cabinet.nowMs;
      const last = roles.map(reads);
      const found = roles.map(() => []);
      while (cabinet.nextEventMs <= fromMs + forMs) {
        cabinet.advance(cabinet.nextEventMs);
        roles.forEach((role, at) => {
          if (reads(role) !== last[at]) found[at].push(Math.round(cabinet.nowMs - fromMs));
          last[at] = reads(role);
        });
      }
      cabinet.advance(fromMs + forMs);
      return found;
    },
  };
}

const contacts = ['barrier.a.lowered', 'barrier.a.above_45', 'barrier.a.raised'];
const sections = ['track.main.a.clear', 'track.main.island.clear', 'track.main.b.clear'];
const barrierA = { kind: 'barrier', barrier: 'a' };

describe('the simulated cabinet', () => {
  describe('barriers', () => {
    it('make their contacts at 2°, 45° and 83°, and fall when no longer held', () => {
      const { drive, changes } = bench(gravity);
      drive('barrier.a.hold_up');
      expect(changes(contacts, 10_000)).to.eql([[200], [4500], [8300]]);
      drive('barrier.a.hold_up', false);
      expect(changes(contacts, 10_000)).to.eql([[8300], [4000], [200]]);
    });

    it('stay put when a motor is driven neither way, or both', () => {
      const { cabinet, drive, run } = bench(motor);
      drive('barrier.m.lower');
      run(5000);
      drive('barrier.m.raise');
      run(5000);
      drive('barrier.m.lower', false);
      drive('barrier.m.raise', false);
      run(5000);
      expect(cabinet.booms[0].degrees).to.be.closeTo(60, 0.001);
    });

    for (const [fault, held, degrees] of [
      [{ how: 'stuck' }, true, 0],
      [{ how: 'stuck', degrees: 40 }, true, 40],
      [{ how: 'slow' }, true, 50],
      [{ how: 'slow', travelMs: 85_000 }, true, 10],
      [{ how: 'lifted', degrees: 30 }, false, 30],
      [{ how: 'sinking', degrees: 20 }, true, 20],
    ]) {
      it(`reach ${degrees}° in 10 s when ${JSON.stringify(fault)}, and obey once mended`, () => {
        const { cabinet, drive, run } = bench(gravity);
        cabinet.fail({ ...barrierA, ...fault });
        drive('barrier.a.hold_up', held);
        run(10_000);
        expect(cabinet.booms[0].degrees).to.be.closeTo(degrees, 0.001);
        cabinet.mend(barrierA);
        run(10_000);
        expect(cabinet.booms[0].degrees).to.equal(held ? 85 : 0);
      });
    }
  });

  it('draws current in a lamp only while it is driven and sound', () => {
    const { cabinet, reads, drive } = bench(gravity);
    drive('healthy');
    expect(reads('road.a1.red_left.lit')).to.equal(false);
    drive('red_left');
    expect([reads('road.a1.red_left.lit'), reads('road.a1.red_right.lit')]).to.eql([true, false]);
    cabinet.fail({ kind: 'lamp', signal: 'a1', lamp: 'red_left' });
    expect(reads('road.a1.red_left.lit')).to.equal(false);
  });

  it('drops its outputs 500 ms after the last write, and flashes the reds itself once a barrier leaves the top', () => {
    const { cabinet, drive, run, changes } = bench(gravity);
    drive('healthy');
    drive('barrier.a.hold_up');
    run(10_000);
    cabinet.feedWatchdog('cabinet');
    expect(changes(['healthy', 'road.a1.red_left.lit', 'road.a1.red_right.lit'], 1600)).to.eql([
      [500],
      [700, 1100, 1500],
      [1100, 1500],
    ]);
  });

  it('goes dark and silent with both supplies lost, but not with one', () => {
    const { cabinet, reads } = bench(gravity);
    cabinet.fail({ kind: 'mains' });
    expect([reads('power.main'), reads('power.standby'), cabinet.isReachable('cabinet')]).to.eql([false, true, true]);
    expect(cabinet.isRedDriven('red_left')).to.equal(true);
    cabinet.fail({ kind: 'standby' });
    expect([cabinet.isRedDriven('red_left'), cabinet.isReachable('cabinet')]).to.eql([false, false]);
  });

  it("rests the site's own inputs off, unless their names say otherwise", () => {
    const { reads } = bench(gravity);
    expect([reads('gate.open'), reads('gate.ok')]).to.eql([false, true]);
  });

  describe('trains', () => {
    it('occupy each section and treadle for as long as their length and speed say, from either end', () => {
      const treadles = ['treadle.main.a.normal', 'treadle.main.b.normal'];
      const { cabinet, changes } = bench(gravity);
      cabinet.addTrain({ line: 'main', from: 'a' });
      const times = [[35_000], [30_000, 36_000], [31_000, 66_000], [5000], [61_000, 66_000]];
      expect(changes([...sections, ...treadles], 70_000)).to.eql(times);
      expect(cabinet.trains).to.eql([]);
      cabinet.addTrain({ line: 'main', from: 'b' });
      expect(changes([...sections.toReversed(), ...treadles.toReversed()], 70_000)).to.eql(times);
    });

    it('go back the way they came when reversed', () => {
      const { cabinet, run, changes } = bench(gravity);
      const train = cabinet.addTrain({ line: 'main', from: 'a' });
      run(10_000);
      cabinet.alter(() => train.reverse());
      expect(changes([...sections, 'treadle.main.a.normal'], 60_000)).to.eql([[10_000], [], [], [5000, 10_000]]);
    });

    it('fit the section that they start in', () => {
      const { cabinet, reads } = bench(gravity);
      cabinet.addTrain({ line: 'main', from: 'a', start: { kind: 'in', section: 'island' }, standing: true });
      expect(sections.map(reads)).to.eql([true, false, true]);
    });

    it('stand at a signal until it has both its route and its release, unless they overrun', () => {
      const { cabinet, drive, changes } = bench(motor);
      const inner = ['track.main.a_inner.clear'];
      cabinet.addTrain({ line: 'main', from: 'a' });
      drive('signal.a.release');
      expect(changes(inner, 60_000)).to.eql([[]]);
      cabinet.turn(cabinet.pointOf('signal.a.route_set'), true);
      expect(changes(inner, 60_000)).to.eql([[500, 15_500]]);
      drive('signal.a.release', false);
      cabinet.addTrain({ line: 'main', from: 'a', overruns: true });
      expect(changes(inner, 60_000)).to.eql([[20_000, 35_000]]);
    });
  });

  it('tells the same story whether its clock moves in one leap or in ragged steps', () => {
    const story = (steps) => {
      const { cabinet, drive, run } = bench(gravity);
      const told = [];
      narrate(cabinet).subscribe(({ atMs, text }) => told.push(`${Math.round(atMs)} ${text}`));
      drive('barrier.a.hold_up');
      cabinet.addTrain({ line: 'main', from: 'b' });
      steps.forEach(run);
      return told;
    };
    expect(story([70_000])).to.eql([
      '0 Train 1 strikes in on main from b, at 45 mph, 100 m long',
      '0 Barrier a starts to rise',
      '8300 The reds go out',
      '8300 Barrier a is up',
      '30000 Train 1 reaches the road',
      '36000 Train 1 clears the road',
      '66000 Train 1 has gone',
    ]);
    expect(story(Array.from({ length: 10_000 }, (_, at) => 0.37 + (at % 15)))).to.eql(story([70_000]));
  });
});
