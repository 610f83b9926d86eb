import { expect } from 'chai';
import { atMost, below } from '../../../assurance/prover/bounds.ts';
import { withCertifier } from '../../../assurance/prover/certifier.ts';
import { FALSE, not } from '../../../assurance/prover/circuit.ts';
import { LAST, Step } from '../../../assurance/prover/step.ts';
import { compiled, source } from './support.ts';

describe("Z3's check of a proof", () => {
  let step, value, bit;
  const accepts = (target, cubes) => withCertifier(step, (certifier) => certifier.certify(target, cubes, 60_000));

  before(() => {
    const program = compiled(
      source(`
        latch first set a reset false set wins
        latch second set first and b reset false set wins
        latch kept set false reset false set wins retained safe set
        lamp = a for 2 s`),
    );
    step = new Step(program);
    const idOf = (name) => program.signals.findIndex((signal) => signal.name === name);
    value = (name) => step.value(idOf(name));
    bit = (name) => [...step.registers].find(([, { next }]) => next === value(name))[0];
  });

  it('accepts an invariant that rules the target out, and nothing less', async () => {
    const target = step.circuit.and(value('second'), not(value('first')));
    expect(await accepts(target, [[bit('second'), not(bit('first'))]])).to.equal(true);
    expect(await accepts(target, [])).to.equal(false);
  });

  it('refuses one that a scan can break', async () => {
    expect(await accepts(FALSE, [[bit('second')]])).to.equal(false);
  });

  it('refuses one that start-up can break', async () => {
    expect(await accepts(value('kept'), [[bit('kept')]])).to.equal(false);
    expect(await accepts(FALSE, [[not(bit('first'))]])).to.equal(false);
  });

  it('holds a bound on a clock to the microsecond', async () => {
    const clock = step
      .influence([value('lamp')])
      .map((each) => step.clockOf(each))
      .find(Boolean);
    const early = (bound) => [[bit('lamp'), step.circuit.difference(LAST, clock, bound)]];
    expect(await accepts(FALSE, early(below(2_000_000)))).to.equal(true);
    expect(await accepts(FALSE, early(atMost(2_000_000)))).to.equal(false);
  });

  it('does not lean on an invariant that it has refused', () =>
    withCertifier(step, async (certifier) => {
      expect(await certifier.certify(FALSE, [[bit('kept')]], 60_000)).to.equal(false);
      expect(await certifier.certify(value('kept'), [], 60_000)).to.equal(false);
    }));
});
