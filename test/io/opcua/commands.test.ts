import { expect } from 'chai';
import { until } from '../../support/cli.ts';
import { login, relayTo, serveCrossing } from '../../support/opcua.ts';

const ACCEPTED = ['accepted', ''];
const HELD = ['refused', 'signaller has control, at another control point'];

describe('OPC UA commands', () => {
  let served, box, other;
  before(async () => (served = await serveCrossing()));
  beforeEach(async () => ([box, other] = [await served.login('signaller'), await served.login('signaller')]));
  afterEach(() => served.logOut());
  after(() => served.stop());

  const freed = () => until('control is free', async () => (await other.value('Control/Holder')) === '');

  it("reach the logic under the user's name, and answer with its outcome", async () => {
    const outcomes = [];
    const listening = served.view.scans$.subscribe(({ commands }) => outcomes.push(...commands));
    expect(await box.call('Commands/lower')).to.eql(ACCEPTED);
    expect(await box.value('Indications/down')).to.equal(true);
    expect(await box.call('Commands/raise')).to.eql(ACCEPTED);
    expect(await box.value('Indications/down')).to.equal(false);
    listening.unsubscribe();
    expect(outcomes.map(({ command, by }) => `${command} ${by}`)).to.eql(['lower signaller', 'raise signaller']);
  });

  it('show a standing refusal, and give it as the reason', async () => {
    expect(await box.value('Refusals/raise')).to.equal('');
    served.set({ 'train.away': false });
    expect(await box.value('Refusals/raise')).to.equal('A train is near');
    expect(await box.call('Commands/raise')).to.eql(['refused', 'A train is near']);
    served.set({ 'train.away': true });
  });

  it('are overridden by local control, even for the holder', async () => {
    expect(await box.call('Control/Take')).to.eql(ACCEPTED);
    served.set({ 'local.selected': true });
    expect(await box.call('Commands/lower')).to.eql(['refused', 'The crossing is under local control']);
    served.set({ 'local.selected': false });
  });

  it('come from the first session to command, until it releases control', async () => {
    expect(await box.call('Commands/lower')).to.eql(ACCEPTED);
    expect(await other.value('Control/Holder')).to.equal('signaller');
    for (const method of ['Commands/raise', 'Control/Take', 'Control/Release']) {
      expect(await other.call(method)).to.eql(HELD);
    }
    expect(served.view.get('indication.down')).to.equal(true);
    expect(served.turnedAway).to.eql([{ command: 'raise', by: 'signaller', result: HELD[0], reason: HELD[1] }]);
    expect(await box.call('Control/Release')).to.eql(ACCEPTED);
    expect(await other.call('Commands/raise')).to.eql(ACCEPTED);
    expect(await box.call('Commands/lower')).to.eql(HELD);
  });

  it("are free again when the holder's session closes", async () => {
    await box.call('Control/Take');
    await box.session.close();
    await freed();
    expect(await other.call('Control/Take')).to.eql(ACCEPTED);
  });

  it("are free again when the holder's connection breaks, long before its session times out", async () => {
    const link = await relayTo(served);
    const remote = await login(link.url, 'signaller', { requestedSessionTimeout: 600_000 });
    expect(await remote.call('Control/Take')).to.eql(ACCEPTED);
    link.cut();
    await until('it is logged', () => served.log.lines.at(-1).includes('its session has gone'), 20_000);
    await remote.close();
    expect(await other.call('Control/Take')).to.eql(ACCEPTED);
  });

  it('can be freed by a maintainer', async () => {
    await box.call('Control/Take');
    expect(await (await served.login('maintainer')).call('Control/Release')).to.eql(ACCEPTED);
    expect(await other.call('Control/Take')).to.eql(ACCEPTED);
  });

  it('are free again once the holder has been silent for 30 s', async () => {
    await box.call('Control/Take');
    const { hrtime } = process;
    let aheadS = 0;
    process.hrtime = Object.assign((since) => hrtime(since).with(0, hrtime(since)[0] + aheadS), hrtime);
    try {
      await until('control is freed', async () => {
        aheadS += 0.25;
        return (await other.value('Control/Holder')) === '';
      });
    } finally {
      process.hrtime = hrtime;
    }
    expect(aheadS).to.be.above(20);
    expect(served.log.lines.at(-1)).to.contain('gone quiet');
    expect(await other.call('Control/Take')).to.eql(ACCEPTED);
  });
});
