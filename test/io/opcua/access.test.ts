import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { X509Certificate } from 'node:crypto';
import { join } from 'node:path';
import { expect } from 'chai';
import { AttributeIds, MessageSecurityMode, NodeClass, SecurityPolicy, UserTokenType } from 'node-opcua';
import { serverIdentity } from '../../../io/opcua/access/identity.ts';
import { acceptCertificate, listCertificates, removeCertificate } from '../../../io/opcua/access/trust.ts';
import { trustCertificate } from '../../../io/opcua/access/trust.ts';
import { addUser, removeUser, setPassword, setRole, usersFile } from '../../../io/opcua/access/users.ts';
import { until } from '../../support/cli.ts';
import { browseAll, id, loginFailure, makeClient, makeClientIdentity } from '../../support/opcua.ts';
import { login, PASSWORD, relayTo, serveCrossing } from '../../support/opcua.ts';

describe('access to the OPC UA server', () => {
  let served;
  before(async () => (served = await serveCrossing()));
  afterEach(() => served.logOut());
  after(() => served.stop());

  /** Does something, and waits until the server's own diagnostics no longer list a session. */
  async function endedBy({ session }, withdraw) {
    const { session: auditor } = await served.login('observer');
    const listed = async () => (await auditor.browse('i=3706')).references.map(({ nodeId }) => nodeId.toString());
    expect(await listed()).to.include(session.sessionId.toString());
    await withdraw();
    await until('the session ends', async () => !(await listed()).includes(session.sessionId.toString()));
  }

  async function withClient(options, use) {
    const client = await makeClient(options);
    try {
      await client.connect(served.url);
      return await use(client);
    } catch (error) {
      return error.message;
    } finally {
      await client.disconnect();
    }
  }

  it('offers only signed and encrypted endpoints, with a user name', async () => {
    const endpoints = await withClient({}, (client) => client.getEndpoints());
    expect(endpoints.map(({ securityPolicyUri }) => securityPolicyUri.split('#')[1])).to.have.members([
      'Basic256Sha256',
      'Aes128_Sha256_RsaOaep',
      'Aes256_Sha256_RsaPss',
    ]);
    for (const { securityMode, userIdentityTokens } of endpoints) {
      expect(securityMode).to.equal(MessageSecurityMode.SignAndEncrypt);
      expect([...new Set(userIdentityTokens.map(({ tokenType }) => tokenType))]).to.eql([UserTokenType.UserName]);
    }
  });

  it('gives no session without encryption, or without a user', async () => {
    const user = { type: UserTokenType.UserName, userName: 'observer', password: PASSWORD };
    const tryAs = (identity) => (client) => client.createSession(identity).then(() => 'let in');
    const plain = { securityMode: MessageSecurityMode.None, securityPolicy: SecurityPolicy.None };
    expect(await withClient({}, tryAs(user))).to.equal('let in');
    expect(await withClient(plain, tryAs(user))).not.to.equal('let in');
    expect(await withClient({ securityMode: MessageSecurityMode.Sign }, tryAs(user))).not.to.equal('let in');
    expect(await withClient({}, tryAs({ type: UserTokenType.Anonymous }))).not.to.equal('let in');
  });

  it('listens only on the address that it was given', () => {
    const port = served.port.toString(16).toUpperCase().padStart(4, '0');
    const tables = ['/proc/net/tcp', '/proc/net/tcp6'].filter(existsSync).map((file) => readFileSync(file, 'utf8'));
    const listening = [...tables.join('').matchAll(new RegExp(`(\\w+):${port} \\w+:0000 0A`, 'g'))];
    expect(listening.map(([, address]) => address)).to.eql(['0100007F']);
  });

  it('keeps its key private in the state folder, and names its host and application in its certificate', async () => {
    const [{ serverCertificate, server }] = await withClient({}, (client) => client.getEndpoints());
    const certificate = new X509Certificate(serverCertificate);
    const identity = await serverIdentity(served.stateDir);
    expect(certificate.toString()).to.equal(new X509Certificate(readFileSync(identity.file)).toString());
    expect(certificate.checkIP('127.0.0.1')).to.equal('127.0.0.1');
    expect(certificate.checkHost('localhost')).to.equal('localhost');
    expect(certificate.subjectAltName).to.contain(`URI:${server.applicationUri}`);
    expect(statSync(identity.keyFile).mode & 0o077).to.equal(0);
    expect(readdirSync(join(served.stateDir, 'opcua'))).to.have.members(['own', 'trusted', 'users.json']);
  });

  it('turns an unknown certificate away until it is accepted, and ends its session when it is removed', async () => {
    const identity = await makeClientIdentity();
    for (let attempt = 0; attempt < 2; attempt++) {
      expect(await loginFailure(served.url, 'observer', { identity })).to.match(/BadSecurityChecks|BadCertificate/);
    }
    const rejected = listCertificates(served.stateDir).filter(({ standing }) => standing === 'rejected');
    expect(rejected).to.have.length(1);
    const [{ thumbprint }] = rejected;
    expect(served.log.lines.filter((line) => line.includes(`wigwag trust accept ${thumbprint}`))).to.have.length(1);
    acceptCertificate(served.stateDir, thumbprint);
    const user = await served.login('observer', { identity });
    expect(await user.value('Name')).to.equal('Gate');
    await endedBy(user, () => removeCertificate(served.stateDir, thumbprint));
    expect(await loginFailure(served.url, 'observer', { identity })).to.be.a('string');
  });

  it('turns away a trusted certificate that has expired', async () => {
    const identity = await makeClientIdentity({ startDate: new Date('2020-01-01') });
    trustCertificate(served.stateDir, identity.file);
    expect(await loginFailure(served.url, 'observer', { identity })).to.be.a('string');
    expect(served.log.lines.at(-1)).to.contain('has expired');
  });

  it('answers a wrong password and an unknown user alike', async () => {
    const wrong = await loginFailure(served.url, 'observer', { password: 'not the password' });
    expect(wrong).to.contain('BadUserAccessDenied');
    expect(await loginFailure(served.url, 'nobody')).to.equal(wrong);
    expect(served.log.lines.join()).to.contain('A login as "nobody"').and.not.to.contain('not the password');
  });

  it('follows a new user, role, password and removal with no restart', async () => {
    await addUser(served.stateDir, 'relief', 'signaller', PASSWORD);
    const first = await served.login('relief');
    expect(await first.call('Commands/lower')).to.eql(['accepted', '']);
    await setRole(served.stateDir, 'relief', 'observer');
    await until('control is freed', async () => (await first.value('Control/Holder')) === '');
    expect(await first.value('Role')).to.equal('observer');
    expect(await first.call('Commands/raise')).to.equal('BadUserAccessDenied');

    await endedBy(first, () => setPassword(served.stateDir, 'relief', 'another password'));
    expect(await loginFailure(served.url, 'relief')).to.contain('BadUserAccessDenied');
    const second = await served.login('relief', { password: 'another password' });
    await endedBy(second, () => removeUser(served.stateDir, 'relief'));
  });

  it('keeps its users, and says so, when their file is damaged', async () => {
    const file = usersFile(served.stateDir);
    const good = readFileSync(file);
    writeFileSync(file, '{ "version": 1, "users": [');
    try {
      expect(await (await served.login('observer')).value('Role')).to.equal('observer');
      expect(served.log.lines.filter((line) => line.includes('Cannot read the users'))).to.have.length(1);
    } finally {
      writeFileSync(file, good);
    }
  });

  it('serves 25 secure subscribers at once', async () => {
    const lists = [];
    while (lists.length < 25) lists.push(await (await served.login('observer')).watch('Points/train.away'));
    served.set({ 'train.away': false });
    await until('all have seen the train', () => lists.every((seen) => seen.at(-1)?.value.value === false));
    served.set({ 'train.away': true });
  });

  it('keeps no more than 20 sessions whose connections have broken', async () => {
    const { session } = await served.login('observer');
    const link = await relayTo(served);
    const { client, close } = await login(link.url, 'observer', { requestedSessionTimeout: 600_000 });
    const user = { type: UserTokenType.UserName, userName: 'observer', password: PASSWORD };
    for (let count = 1; count < 23; count++) await client.createSession(user);
    const sessions = async () =>
      (await session.read({ nodeId: 'i=2277', attributeId: AttributeIds.Value })).value.value;
    const before = await sessions();
    link.cut();
    await until('three are closed', async () => (await sessions()) === before - 3);
    await close();
  });

  for (const role of ['observer', 'signaller', 'maintainer']) {
    describe(`as ${role}`, () => {
      const acknowledges = role !== 'observer';
      const verdict = (allowed) => (allowed ? 'Good' : 'BadUserAccessDenied');

      it('can write no variable at all', async () => {
        const { session } = await served.login(role);
        const nodes = await browseAll(session, 'i=85');
        const variables = nodes.filter(({ nodeClass }) => nodeClass === NodeClass.Variable);
        const asks = variables.map(({ nodeId }) => ({ nodeId, attributeId: AttributeIds.Value }));
        const values = await session.read(asks);
        const writes = asks.flatMap((ask, at) => {
          const { dataType, value } = values[at].value;
          return dataType === 22
            ? []
            : [{ ...ask, value: { value: dataType === 1 ? { dataType, value: !value } : values[at].value } }];
        });
        const statuses = await session.write(writes);
        expect(writes.map(({ nodeId }) => String(nodeId))).to.include(id('Points/lamp'));
        expect(writes.filter((_, at) => !/BadNotWritable|BadUserAccessDenied/.test(statuses[at].name))).to.eql([]);
      });

      it('is offered only the methods of its role', async () => {
        const { session } = await served.login(role);
        const methods = (await browseAll(session, 'i=85')).filter(({ nodeClass }) => nodeClass === NodeClass.Method);
        const flags = await session.read(
          methods.map(({ nodeId }) => ({ nodeId, attributeId: AttributeIds.UserExecutable })),
        );
        const offered = new Set(
          methods.filter((_, at) => flags[at].value.value).map(({ browseName }) => browseName.name),
        );
        const own = {
          observer: [],
          signaller: ['lower', 'raise', 'Take', 'Release', 'Acknowledge', 'AddComment'],
          maintainer: ['Release', 'Acknowledge', 'AddComment'],
        };
        expect([...offered]).to.have.members(['GetMonitoredItems', 'ResendData', ...own[role]]);
      });

      it('is held to its role by each method, called by instance and by type', async () => {
        const user = await served.login(role);
        const alarm = 'Conditions/mains';
        const cases = [
          ['Commands', [id('Commands/lower')], role === 'signaller'],
          ['Commands', [id('Commands/raise')], role === 'signaller'],
          ['Control', [id('Control/Take'), 'ns=2;s=ControlType/Take'], role === 'signaller'],
          ['Control', [id('Control/Release'), 'ns=2;s=ControlType/Release'], role !== 'observer'],
          [alarm, [id(`${alarm}-Acknowledge`), 'i=9111'], acknowledges, 'event'],
          [alarm, [id(`${alarm}-AddComment`), 'i=9029'], acknowledges, 'event'],
          [alarm, [id(`${alarm}-Disable`), 'i=9028'], false],
          [alarm, [id(`${alarm}-Enable`), 'i=9027'], false],
          [alarm, ['i=9113'], false, 'event'], // Confirm
          [alarm, ['i=16402', 'i=16403', 'i=17869'], false], // Silence, Suppress, RemoveFromService
        ];
        for (const [object, methodIds, allowed, takesEvent] of cases) {
          for (const methodId of methodIds) {
            served.set({ 'power.main': true });
            served.set({ 'power.main': false });
            const eventId = { dataType: 'ByteString', value: await user.value(`${alarm}-EventId`) };
            const inputArguments = takesEvent ? [eventId, { dataType: 'LocalizedText', value: 'Seen' }] : [];
            const { statusCode } = await user.session.call({ objectId: id(object), methodId, inputArguments });
            // The library says that a method with no code behind it is faulty before it looks at the role.
            const unbound = ['i=16402', 'i=16403', 'i=17869'].includes(methodId);
            if (unbound) expect(statusCode.isBad(), methodId).to.equal(true);
            else expect(statusCode.name, methodId).to.equal(verdict(allowed));
            const acknowledged = allowed && /Acknowledge|9111/.test(methodId);
            expect(await user.value(`${alarm}-AckedState-Id`), methodId).to.equal(acknowledged);
          }
        }
        expect(await user.value(`${alarm}-EnabledState-Id`)).to.equal(true);
        expect(await user.value(`${alarm}-SuppressedOrShelved`)).to.equal(false);
      });

      it('cannot shelve an alarm', async () => {
        const { session } = await served.login(role);
        const oneShotShelve = await session.call({ objectId: id('Conditions/mains'), methodId: 'i=2948' });
        expect(oneShotShelve.statusCode.name).to.equal('BadMethodInvalid');
      });
    });
  }
});
