import { expect } from 'chai';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { trustCertificate } from '../../../../io/opcua/access/trust.ts';
import { addUser, removeUser } from '../../../../io/opcua/access/users.ts';
import { parseDescription } from '../../../../io/opcua/client/description.ts';
import { clientIdentity, serverIdentity } from '../../../../io/opcua/access/identity.ts';
import { OpcuaLink } from '../../../../io/opcua/client/link.ts';
import { describeCrossing } from '../../../../io/opcua/model.ts';
import { tempDir, until } from '../../../support/cli.ts';
import { memoryLog, stopAfterEach } from '../../../support/field.ts';
import { PASSWORD, serveCrossing } from '../../../support/opcua.ts';

describe("the box's link to a crossing", () => {
  const own = stopAfterEach();
  let crossing, identity, stranger, certificateFile, scanning, scanner;

  before(async () => {
    crossing = await serveCrossing();
    [identity, stranger] = [await clientIdentity(tempDir(), 'Town'), await clientIdentity(tempDir(), 'Other')];
    trustCertificate(crossing.stateDir, identity.file);
    certificateFile = (await serverIdentity(crossing.stateDir)).file;
    scanner = setInterval(() => scanning && crossing.set({}), 100);
  });
  beforeEach(() => (scanning = true));
  after(() => (clearInterval(scanner), crossing.stop()));

  function follow(changes = {}, as = identity) {
    const settings = { name: 'Gate', url: crossing.url, certificateFile, user: 'observer', password: PASSWORD };
    const link = new OpcuaLink({ ...settings, ...changes }, memoryLog());
    void link.follow(as);
    own({ stop: () => link.close() });
    return link;
  }
  const inContact = async (link) => (await until('it is in contact', () => link.reading()), link);
  function operatorOf(link, user, password = PASSWORD) {
    const operator = link.operator({ user, password });
    own({ stop: () => operator.close() });
    return operator;
  }

  /** A cable that can be pulled: it then carries nothing, and closes nothing. */
  async function cable() {
    const pairs = [];
    const server = createServer((near) => {
      const far = connect(crossing.port, '127.0.0.1');
      for (const socket of [near, far]) socket.on('error', () => (near.destroy(), far.destroy()));
      pairs.push([near.pipe(far), far.pipe(near)]);
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    own({ stop: () => (server.close(), pairs.flat().forEach((socket) => socket.destroy())) });
    const pull = () => pairs.flat().forEach((socket) => socket.unpipe().resume());
    return { url: `opc.tcp://127.0.0.1:${server.address().port}`, pull };
  }

  it('learns the description, and follows points, indications and refusals', async () => {
    const link = await inContact(follow());
    expect(link.description).to.eql(JSON.parse(JSON.stringify(describeCrossing(crossing.view.program))));
    expect([...link.reading().alarms.values()].filter((it) => it.active || !it.acknowledged)).to.eql([]);
    crossing.set({ 'train.away': false });
    await until('the lamp is lit', () => link.reading()?.points.lamp);
    expect(link.reading()).to.deep.include({
      indications: { down: false },
      refusals: { lower: '', raise: 'A train is near' },
    });
    crossing.set({ 'train.away': true });
  });

  it('leaves out what the crossing cannot vouch for, and all of it when the scans stop', async () => {
    const link = await inContact(follow());
    crossing.set({ 'device.hut.ok': false });
    await until('the hut is unknown', () => link.reading() && link.reading().points['power.main'] === undefined);
    expect(link.reading().points['train.away']).to.equal(true);
    crossing.set({ 'device.hut.ok': true });
    scanning = false;
    await until('it is unknown', () => link.reading() === undefined);
    expect(link.problem).to.equal('The controller has gone quiet');
    scanning = true;
    await inContact(link);
  });

  it("commands and acknowledges in the signaller's own name", async () => {
    const link = await inContact(follow());
    const [signaller, maintainer] = [operatorOf(link, 'signaller'), operatorOf(link, 'maintainer')];
    expect([await signaller.role(), await maintainer.role()]).to.eql(['signaller', 'maintainer']);
    expect((await maintainer.command('lower')).reason).to.equal('Your role at this crossing does not allow that');
    expect(await signaller.command('lower')).to.eql({ result: 'accepted', reason: '' });
    await until('the signaller has control', () => link.reading()?.holder === 'signaller');
    crossing.set({ 'power.main': false });
    await until('it rings', () => link.reading()?.alarms.get('mains').acknowledged === false);
    expect((await signaller.acknowledge('mains')).result).to.equal('accepted');
    await until('it is acknowledged', () => link.reading()?.alarms.get('mains').acknowledged);
    expect(crossing.log.lines).to.include('signaller acknowledged the alarm "Mains failed".');
    await signaller.close();
    await until('control is free', () => link.reading()?.holder === '');
  });

  it('finds out that a password is wrong, or that its user has been removed', async () => {
    const link = await inContact(follow());
    expect(await operatorOf(link, 'maintainer', 'not the password').role()).to.equal(undefined);
    await addUser(crossing.stateDir, 'relief', 'signaller', PASSWORD);
    const relief = operatorOf(link, 'relief');
    expect(await relief.role()).to.equal('signaller');
    await removeUser(crossing.stateDir, 'relief');
    await until('it is denied', () => relief.denied);
    expect(link.reading()).not.to.equal(undefined);
  });

  it('never claims that an unanswered command was refused, and reconnects after a pulled cable', async () => {
    const { url, pull } = await cable();
    const link = await inContact(follow({ url }));
    const signaller = operatorOf(link, 'signaller');
    await signaller.role();
    pull();
    const answer = signaller.command('raise');
    await until('it is unknown', () => link.reading() === undefined);
    expect((await answer).result).to.equal('unknown');
    await inContact(link);
    expect(crossing.view.get('gate.down')).to.equal(true);
    expect(await signaller.role()).to.equal('signaller');
  });

  const refusals = {
    "The crossing's certificate is not the one that this box has pinned": () =>
      follow({ certificateFile: stranger.file }),
    "The crossing does not trust this box's certificate": () => follow({}, stranger),
    "The crossing does not accept this box's user name and password": () => follow({ password: 'not the password' }),
    'That address is Gate, not Halt': () => follow({ name: 'Halt' }),
  };
  for (const [problem, start] of Object.entries(refusals)) {
    it(`shows nothing, and says: ${problem}`, async () => {
      const link = start();
      expect(await until('it has failed', () => link.problem)).to.equal(problem);
      expect([link.reading(), link.description]).to.eql([undefined, undefined]);
    });
  }

  it('will not draw from a description of a version that it does not know', () => {
    const later = JSON.stringify({ ...describeCrossing(crossing.view.program), version: 2 });
    expect(() => parseDescription(later)).to.throw('does not know');
  });
});
