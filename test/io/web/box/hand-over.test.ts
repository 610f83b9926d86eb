import { expect } from 'chai';
import * as fc from 'fast-check';
import { boxOf, ScriptedLink } from './support.ts';

const signalBox = { name: 'First', standby: 'Second' };

/** Two boxes that share a crossing. Each hears the other only when the test says so. */
async function twoBoxes(alsoAtSecond = []) {
  const clock = { ms: 0 };
  const make = async (name, otherName, more) => {
    const side = { heard: undefined, link: new ScriptedLink('Halt', signalBox) };
    const neighbours = new Map([[otherName, { report: () => side.heard }]]);
    const { box, watches } = boxOf(name, [side.link, ...more], clock, neighbours);
    const login = await box.logIn({ user: name, password: '' });
    box.logins.notePresence(login, true);
    box.tick();
    return Object.assign(side, { box, login, state: () => watches[0].state });
  };
  const sides = [await make('First', 'Second', []), await make('Second', 'First', alsoAtSecond)];
  const hear = (side, report) => ((side.heard = report), side.box.tick());
  const exchange = () => [0, 1, 0, 1].forEach((index) => hear(sides[index], sides[1 - index].box.dutyReport()));
  exchange();
  return {
    first: sides[0],
    second: sides[1],
    sides,
    hear,
    exchange,
    duty: () => sides.map((it) => it.state().duty.here),
  };
}

describe('hand-over between two boxes', () => {
  it('lets go of the crossing only once the standby has it', async () => {
    const { first, second, hear, duty } = await twoBoxes();
    expect(duty()).to.eql([true, false]);
    expect(first.box.setClosed(first.login, true).result).to.equal('accepted');
    first.box.tick();
    expect(duty()).to.eql([true, false]);
    hear(second, first.box.dutyReport());
    expect(duty()).to.eql([true, true]);
    hear(first, second.box.dutyReport());
    expect(duty()).to.eql([false, true]);
    expect(second.state().alarms.map(({ label }) => label)).to.include('Taken over: First is closed');
  });

  const absences = {
    'Second is not answering': ({ first, hear }) => hear(first, undefined),
    'Second has no signaller logged in with the sound on': ({ second, exchange }) => {
      second.box.logins.notePresence(second.login, false);
      exchange();
    },
    'Second has no contact with Halt': ({ second, exchange }) => {
      second.link.heard = false;
      exchange();
    },
  };
  for (const [reason, cause] of Object.entries(absences)) {
    it(`refuses to close when ${reason}`, async () => {
      const pair = await twoBoxes();
      cause(pair);
      expect(pair.first.box.setClosed(pair.first.login, true)).to.eql({ result: 'refused', reason });
    });

    it(`takes the crossing back, with an alarm, when ${reason}`, async () => {
      const pair = await twoBoxes();
      pair.first.box.setClosed(pair.first.login, true);
      pair.exchange();
      cause(pair);
      expect(pair.first.state().duty.here).to.equal(true);
      expect(pair.first.state().alarms.at(-1)).to.include({ label: `Taken back: ${reason}`, acknowledged: false });
    });
  }

  it('has the standby take over by itself when the first box falls silent', async () => {
    const { second, hear } = await twoBoxes();
    hear(second, undefined);
    expect(second.state().duty.here).to.equal(true);
    expect(second.state().alarms).to.have.length(1);
    expect(second.state().alarms[0]).to.include({ label: 'Taken over: First is not answering', state: 'active' });
  });

  it('does not close a box that has a crossing of its own, nor for a maintainer', async () => {
    const { first, second } = await twoBoxes([new ScriptedLink('Station', { name: 'Second' })]);
    expect(second.box.setClosed(second.login, true).reason).to.equal('No other box can take Station');
    const fitter = await first.box.logIn({ user: 'fitter', password: '' });
    expect(first.box.setClosed(fitter, true).reason).to.equal('Only a signaller may open or close the box');
  });

  it('keeps the box that is standing by from commanding or acknowledging, and gives up control on closing', async () => {
    const { first, second, exchange } = await twoBoxes();
    expect((await second.box.command(second.login, 'Halt', 'lower')).reason).to.equal('Monitored by First');
    expect((await second.box.acknowledge(second.login, 'Halt', 'mains', 0)).reason).to.equal('Monitored by First');
    first.link.change({ holder: 'First' });
    first.box.setClosed(first.login, true);
    exchange();
    expect([first.link.sent, second.link.sent]).to.eql([['First release'], []]);
  });

  it('never leaves the crossing with neither, however the boxes open and close and their words are delayed', async () => {
    const step = fc.tuple(fc.nat(1), fc.constantFrom('close', 'open', 'speak', 'speak', 'hear', 'hear', 'lose'));
    const property = fc.asyncProperty(fc.array(step, { minLength: 60, maxLength: 120 }), async (steps) => {
      const { sides, hear, duty } = await twoBoxes();
      // A box asks one question at a time, so at most one answer is on its way to it.
      const onItsWay = [undefined, undefined];
      for (const [index, deed] of steps) {
        const side = sides[index];
        if (deed === 'close' || deed === 'open') side.box.setClosed(side.login, deed === 'close');
        if (deed === 'speak') onItsWay[1 - index] ??= side.box.dutyReport();
        if (deed === 'lose') side.heard = undefined;
        if (deed === 'hear' && onItsWay[index] !== undefined) {
          hear(side, onItsWay[index]);
          onItsWay[index] = undefined;
        }
        side.box.tick();
        expect(duty()).to.include(true);
      }
    });
    await fc.assert(property, { seed: 29, numRuns: 400 });
  });
});
