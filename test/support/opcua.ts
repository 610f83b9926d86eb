import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { AttributeIds, constructEventFilter, MessageSecurityMode, OPCUACertificateManager } from 'node-opcua';
import { OPCUAClient, SecurityPolicy, setErrorLogger, setWarningLogger, TimestampsToReturn } from 'node-opcua';
import { UserTokenType } from 'node-opcua';
import { BehaviorSubject } from 'rxjs';
import { serverIdentity } from '../../io/opcua/access/identity.ts';
import { trustCertificate } from '../../io/opcua/access/trust.ts';
import { addUser } from '../../io/opcua/access/users.ts';
import { ROLES } from '../../io/opcua/model.ts';
import { startOpcuaServer } from '../../io/opcua/server.ts';
import { freePort, tempDir } from './cli.ts';
import { memoryLog } from './field.ts';
import { handScanned } from './gate.ts';

// The library prints every refusal, and these tests cause many.
setWarningLogger(() => undefined);
setErrorLogger(() => undefined);

export const PASSWORD = 'amber then red';
export const id = (path) => `ns=3;s=${path}`;

/** A client's own key and certificate. */
export async function makeClientIdentity(options = {}) {
  const rootFolder = tempDir();
  const manager = new OPCUACertificateManager({
    rootFolder,
    automaticallyAcceptUnknownCertificate: true,
    disableFileWatchers: true,
  });
  await manager.initialize();
  manager.referenceCounter = Infinity;
  const file = join(rootFolder, 'client.pem');
  const subject = '/CN=Test client';
  const applicationUri = 'urn:test:client';
  const certificate = { subject, applicationUri, dns: ['localhost'], startDate: new Date(Date.now() - 60_000) };
  await manager.createSelfSignedCertificate({ ...certificate, validity: 2, outputFile: file, ...options });
  return { manager, file, applicationUri };
}

let prepared;

/** Keys and hashes are slow to make, so one set is made and copied. */
function prepare() {
  return (prepared ??= (async () => {
    const stateDir = tempDir();
    const identity = await makeClientIdentity();
    trustCertificate(stateDir, identity.file);
    await Promise.all([serverIdentity(stateDir), ...ROLES.map((role) => addUser(stateDir, role, role, PASSWORD))]);
    return { stateDir, identity };
  })());
}

/** A state folder that trusts the usual test client, and has a user named after each role. */
export async function preparedStateDir() {
  const stateDir = tempDir();
  cpSync((await prepare()).stateDir, stateDir, { recursive: true });
  return stateDir;
}

export async function makeClient({ identity, ...options } = {}) {
  const { manager, file, applicationUri } = identity ?? (await prepare()).identity;
  return OPCUAClient.create({
    applicationUri,
    certificateFile: file,
    clientCertificateManager: manager,
    securityMode: MessageSecurityMode.SignAndEncrypt,
    securityPolicy: SecurityPolicy.Basic256Sha256,
    connectionStrategy: { maxRetry: 0 },
    endpointMustExist: false,
    defaultTransactionTimeout: 50_000,
    ...options,
  });
}

const EVENT_FIELDS = ['EventId', 'EventType', 'ConditionName', 'Message', 'Severity', 'Time', 'Retain', 'Quality'];
EVENT_FIELDS.push('ActiveState.Id', 'AckedState.Id', 'Comment', 'ClientUserId', '2:RequiredBy');

/** A real secure client with a session. */
export async function login(url, userName, { password = PASSWORD, ...options } = {}) {
  const client = await makeClient(options);
  let session;
  try {
    await client.connect(url);
    session = await client.createSession({ type: UserTokenType.UserName, userName, password });
  } catch (error) {
    await client.disconnect();
    throw error;
  }
  const read = (path) => session.read({ nodeId: id(path), attributeId: AttributeIds.Value });
  const monitor = async (item, parameters, onChange) => {
    const subscription = await session.createSubscription2({
      requestedPublishingInterval: 10,
      requestedMaxKeepAliveCount: 100,
      requestedLifetimeCount: 6000,
      publishingEnabled: true,
    });
    const settings = { samplingInterval: 0, queueSize: 200, ...parameters };
    (await subscription.monitor(item, settings, TimestampsToReturn.Both)).on('changed', onChange);
    return subscription;
  };
  return {
    client,
    session,
    read,
    value: async (path) => (await read(path)).value.value,
    quality: async (path) => (await read(path)).statusCode.name,
    /** Gives [outcome, reason], or the name of a Bad status. */
    async call(path) {
      const { statusCode, outputArguments } = await session.call({
        objectId: id(path.split('/')[0]),
        methodId: id(path),
      });
      return statusCode.isGood() ? outputArguments.map(({ value }) => value) : statusCode.name;
    },
    /** A list that grows by each DataValue of a variable. */
    async watch(path) {
      const seen = [];
      await monitor({ nodeId: id(path), attributeId: AttributeIds.Value }, {}, (each) => seen.push(each));
      return seen;
    },
    /** A list that grows by each event, and a way to ask for a refresh. */
    async watchEvents(nodeId = 'i=2253') {
      const events = [];
      const { subscriptionId } = await monitor(
        { nodeId, attributeId: AttributeIds.EventNotifier },
        { filter: constructEventFilter(EVENT_FIELDS) },
        (fields) => events.push(Object.fromEntries(EVENT_FIELDS.map((name, at) => [name, fields[at].value]))),
      );
      const inputArguments = [{ dataType: 'UInt32', value: subscriptionId }];
      return { events, refresh: () => session.call({ objectId: 'i=2782', methodId: 'i=3875', inputArguments }) };
    },
    close: () => client.disconnect().catch(() => undefined),
  };
}

/** The message with which a login fails; nothing if it works. */
export function loginFailure(...args) {
  return login(...args).then(
    (user) => user.close(),
    (error) => error.message,
  );
}

/** The real server in this process, over a scan that the test runs by hand. */
export async function serveCrossing({ view = handScanned(), stateDir } = {}) {
  stateDir ??= await preparedStateDir();
  const log = memoryLog();
  const state = (alive, wallMs = Date.now()) => {
    return { alive, wallMs, values: view.values.slice(), timers: [], health: view.health() };
  };
  view.scan();
  const state$ = new BehaviorSubject(state(true));
  const publish = (alive = true, wallMs = undefined) => state$.next(state(alive, wallMs));
  const command = (name, by) =>
    new Promise((answer) => {
      view.submit({ command: name, by, expiresMs: Infinity, answer });
      view.scan();
      view.scan();
      publish();
    });
  const listen = { host: '127.0.0.1', port: await freePort() };
  const turnedAway = [];
  const options = { listen, stateDir, log, onTurnedAway: (outcome) => turnedAway.push(outcome) };
  const server = await startOpcuaServer({ program: view.program, state$, command }, options);
  const users = [];
  const logOut = () => Promise.all(users.splice(0).map((user) => user.close()));
  return {
    ...listen,
    url: server.url,
    view,
    stateDir,
    log,
    turnedAway,
    publish,
    set: (inputs, wallMs) => (view.set(inputs), publish(true, wallMs)),
    async login(...args) {
      const user = await login(server.url, ...args);
      users.push(user);
      return user;
    },
    logOut,
    stop: () => logOut().then(server.stop),
  };
}

/** Every node beneath one, by hierarchical references. */
export async function browseAll(session, root) {
  const found = new Map();
  for (let level = [root]; level.length > 0;) {
    const asks = level.map((nodeId) => ({ nodeId, referenceTypeId: 'i=33', includeSubtypes: true, resultMask: 63 }));
    const results = await session.browse(asks);
    level = results.flatMap(({ references }, at) =>
      (references ?? []).flatMap((reference) => {
        const nodeId = reference.nodeId.toString();
        if (found.has(nodeId)) return [];
        found.set(nodeId, { ...reference, nodeId, parent: asks[at].nodeId });
        return [nodeId];
      }),
    );
  }
  return [...found.values()];
}

/** A way to the server that can be broken with no goodbye. */
export async function relayTo({ host, port }) {
  const sockets = [];
  const relay = createServer((near) => {
    const far = connect(port, host);
    for (const socket of [near, far]) sockets.push(socket.on('error', () => undefined));
    near.pipe(far).pipe(near);
  }).listen(0, host);
  await once(relay, 'listening');
  const cut = () => (relay.close(), sockets.forEach((socket) => socket.destroy()));
  return { url: `opc.tcp://${host}:${relay.address().port}`, cut };
}
