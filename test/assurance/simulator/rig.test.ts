import { expect } from 'chai';
import { Dice } from '../../../assurance/scenarios/dice.ts';
import { Rig, SCAN_MS } from '../../../assurance/simulator/rig.ts';
import { compiled, gravity } from '../small-crossings.ts';

describe('virtual time', () => {
  const { program } = compiled(gravity);

  /** Every change of every signal through some trouble, and how many scans it took. */
  function history(seed, everyScan) {
    const rig = new Rig(program);
    const { cabinet } = rig;
    const dice = new Dice(seed);
    const link = { kind: 'link', device: 'cabinet' };
    const changes = [];
    let scans = 0;
    rig.scans$.subscribe(({ nowMs, changed }) => changed.length > 0 && changes.push([nowMs, ...changed]));
    rig.start();
    for (let turn = 0; turn < 25; turn += 1) {
      dice.pick([
        () => cabinet.addTrain({ line: 'main', from: 'a', speedMps: dice.between(10, 30) }),
        () => cabinet.fail(link),
        () => cabinet.mend(link),
        () => cabinet.mend(link),
        () => cabinet.press(cabinet.pointOf('gate.open')),
        () => rig.send('forget', 'a client'),
        () => rig.setClock(23 * 60 + 29),
        () => rig.stall(400),
        () => rig.start(),
      ])();
      const untilMs = rig.nowMs + dice.spread(1, 8000) * SCAN_MS;
      // Any change to the controller's faults makes the next scan due, even one that changes nothing.
      do if (everyScan) rig.setFault('recorderFault', false);
      while (rig.step(untilMs) && (scans += 1));
    }
    return { changes, scans };
  }

  for (const seed of [1, 2, 3, 4]) {
    it(`skips only scans in which nothing happens (seed ${seed})`, () => {
      const [skipping, full] = [history(seed, false), history(seed, true)];
      expect(skipping.changes).to.have.length.above(50).and.to.eql(full.changes);
      expect(skipping.scans).to.be.below(full.scans / 5);
    });
  }
});
