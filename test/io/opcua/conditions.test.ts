import { expect } from 'chai';
import { until } from '../../support/cli.ts';
import { id, serveCrossing } from '../../support/opcua.ts';

const [REFRESH_START, REFRESH_END] = [2787, 2788];

describe('OPC UA alarms', () => {
  let served, user, events, refresh;
  before(async () => (served = await serveCrossing()));
  beforeEach(async () => {
    user = await served.login('signaller');
    ({ events, refresh } = await user.watchEvents());
  });
  afterEach(async () => {
    served.set({ 'power.main': true, 'door.shut': true, 'device.hut.ok': true });
    for (const event of await refreshed()) await acknowledge(event);
    await served.logOut();
  });
  after(() => served.stop());

  const next = () => until('an event comes', () => events.shift());
  const acknowledge = async ({ ConditionName, EventId }, comment = '') =>
    (await user.session.acknowledgeCondition(id(`Conditions/${ConditionName}`), EventId, comment)).name;

  async function refreshed() {
    expect((await refresh()).statusCode.name).to.equal('Good');
    while ((await next()).EventType.value !== REFRESH_START);
    const retained = [];
    for (let event = await next(); event.EventType.value !== REFRESH_END; event = await next()) retained.push(event);
    return retained;
  }

  it("carry the scan's time, a severity and the paragraph that requires them", async () => {
    const scanMs = Date.now() - 1234;
    served.set({ 'power.main': false }, scanMs);
    const mains = await next();
    expect(mains).to.include({ ConditionName: 'mains', Severity: 900, '2:RequiredBy': 'Para. 7', Retain: true });
    expect(mains).to.include({ 'ActiveState.Id': true, 'AckedState.Id': false });
    expect([mains.Message.text, mains.Time.getTime(), mains.Quality.name]).to.eql(['Mains failed', scanMs, 'Good']);
    served.set({ 'door.shut': false });
    expect(await next()).to.include({ ConditionName: 'door', Severity: 500, '2:RequiredBy': '' });
  });

  it('come once each from the crossing as well as from the server', async () => {
    const own = await user.watchEvents(id('Crossing'));
    served.set({ 'power.main': false });
    served.set({ 'door.shut': false });
    await until('both lists have the door', () => [events, own.events].every((list) => list.at(-1)?.Severity === 500));
    for (const list of [events, own.events]) expect(list.map((each) => each.ConditionName)).to.eql(['mains', 'door']);
  });

  it('stay in a refresh while active, though acknowledged, and say who did it', async () => {
    served.set({ 'power.main': false });
    const raised = await next();
    expect(await acknowledge(raised, 'Technician called')).to.equal('Good');
    const acknowledged = await next();
    expect(acknowledged).to.include({ 'AckedState.Id': true, Retain: true, ClientUserId: 'signaller' });
    expect(acknowledged.Comment.text).to.equal('Technician called');
    expect(await acknowledge(acknowledged)).to.equal('BadConditionBranchAlreadyAcked');
    expect((await refreshed()).map(({ ConditionName }) => ConditionName)).to.eql(['mains']);
    served.set({ 'power.main': true });
    expect(await next()).to.include({ 'ActiveState.Id': false, Retain: false });
    expect(await refreshed()).to.eql([]);
  });

  it('wait to be acknowledged after they clear, however brief they were', async () => {
    served.set({ 'power.main': false });
    served.set({ 'power.main': true });
    const raised = await next();
    expect(raised).to.include({ 'ActiveState.Id': true });
    expect((await refreshed())[0]).to.include({ 'ActiveState.Id': false, 'AckedState.Id': false, Retain: true });
    expect(await acknowledge(raised)).to.equal('Good');
    expect(await refreshed()).to.eql([]);
  });

  it('are not acknowledged by the event of an earlier occurrence', async () => {
    served.set({ 'power.main': false });
    const earlier = await next();
    served.set({ 'power.main': true });
    served.set({ 'power.main': false });
    expect(await acknowledge(earlier)).to.equal('BadEventIdUnknown');
    expect(await acknowledge({ ...earlier, EventId: Buffer.alloc(0) })).to.equal('BadEventIdUnknown');
    expect(await user.value('Conditions/mains-AckedState-Id')).to.equal(false);
  });

  it('report lost I/O with Good quality, and a lost controller with Bad', async () => {
    served.set({ 'device.hut.ok': false });
    const lost = await next();
    expect([lost.Severity, lost['ActiveState.Id'], lost.Quality.name]).to.eql([800, true, 'Good']);
    served.publish(false);
    const blind = await until('its quality falls', () => events.find(({ Quality }) => Quality.isBad()));
    expect([blind['ActiveState.Id'], blind.Quality.name]).to.eql([true, 'BadNoCommunication']);
  });

  it('do not read as a Good "inactive" when nothing is known', async () => {
    served.publish(false);
    expect(await user.quality('Conditions/mains-ActiveState-Id')).to.equal('BadNoCommunication');
    served.publish(true);
    expect(await user.quality('Conditions/mains-ActiveState-Id')).to.equal('Good');
  });
});
