/** One secure channel to one crossing, with one session. It is never mended: after any trouble it is dropped, and another is made. */
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { AttributeIds, type CallMethodRequestLike, type ClientSession, ClientTCP_transport } from 'node-opcua';
import { DataType, DiskCertificateKeyPairProvider, type IClientTransport, InMemoryCertificateStore } from 'node-opcua';
import { LogLevel, MessageSecurityMode, NodeId, NodeIdType, OPCUAClient, SecurityPolicy } from 'node-opcua';
import { setLogLevel, UserTokenType } from 'node-opcua';
import { Problem } from '../../../runtime/problem.ts';
import { CROSSING_NAMESPACE, nodeIds } from '../model.ts';
import type { Identity } from '../access/identity.ts';
import { ACCEPTED, type Answer, type Credentials, refused } from './ports.ts';

const SESSION_TIMEOUT_MS = 15_000;
/** Longer than a crossing's longest delay after wrong passwords. */
const REQUEST_TIMEOUT_MS = 11_000;
/** AcknowledgeableConditionType's Acknowledge method. */
const ACKNOWLEDGE = 'i=9111';

// The library writes its warnings to standard output. Each failure that matters reaches us as an error.
setLogLevel(LogLevel.Emergency);

export class Connection {
  /** Resolves when the channel has closed, from either end. */
  readonly closed: Promise<void>;
  readonly #url: string;
  readonly #client: OPCUAClient;
  readonly #markClosed: () => void;
  #transport: ClientTCP_transport | undefined;
  #dropped = false;

  /** The channel is encrypted to the pinned certificate, so only the holder of its key can answer. */
  constructor(url: string, identity: Identity, pinnedFile: string) {
    this.#url = url;
    const { promise, resolve } = Promise.withResolvers<undefined>();
    this.closed = promise;
    this.#markClosed = () => resolve(undefined);
    this.#client = OPCUAClient.create({
      applicationName: 'Wigwag signal box',
      applicationUri: identity.applicationUri,
      certificateKeyPairProvider: new DiskCertificateKeyPairProvider(identity.file, identity.keyFile),
      clientCertificateManager: new InMemoryCertificateStore({ autoAcceptUnknown: false }),
      serverCertificate: new X509Certificate(readFileSync(pinnedFile)).raw,
      securityMode: MessageSecurityMode.SignAndEncrypt,
      securityPolicy: SecurityPolicy.Aes256_Sha256_RsaPss,
      // The library's own reconnection would fetch a new server certificate, and send old requests again.
      connectionStrategy: { maxRetry: 0 },
      // The crossing may be reached under a name or through a gateway that it does not know of.
      endpointMustExist: false,
      keepPendingSessionsOnDisconnect: true,
      requestedSessionTimeout: SESSION_TIMEOUT_MS,
      defaultTransactionTimeout: REQUEST_TIMEOUT_MS,
      transportFactory: {
        create: (settings) => (this.#transport = new ClientTCP_transport(settings)) as IClientTransport,
      },
    });
    this.#client.on('close', this.#markClosed).on('connection_lost', this.#markClosed);
  }

  async open({ user: userName, password }: Credentials): Promise<CrossingSession> {
    await this.#client.connect(this.#url);
    const session = await this.#client.createSession({ type: UserTokenType.UserName, userName, password });
    const namespace = (await session.readNamespaceArray()).indexOf(CROSSING_NAMESPACE);
    if (namespace < 0) throw new Problem('That server is not a Wigwag crossing');
    return new CrossingSession(session, namespace);
  }

  /** A reset, because after an ordinary close the kernel goes on trying to deliver a command that is now stale. */
  drop(): void {
    if (this.#dropped) return;
    this.#dropped = true;
    const socket = this.#transport?._socket as Socket | null | undefined;
    if (socket?.readyState === 'open') socket.resetAndDestroy();
    this.#client.disconnect().catch(() => undefined);
    this.#markClosed();
  }
}

/** A session, addressed by the crossing's own node ids. */
export class CrossingSession {
  readonly raw: ClientSession;
  readonly #namespace: number;

  constructor(raw: ClientSession, namespace: number) {
    this.raw = raw;
    this.#namespace = namespace;
  }

  nodeId(id: string): NodeId {
    return new NodeId(NodeIdType.STRING, id, this.#namespace);
  }

  async read(id: string): Promise<unknown> {
    const { statusCode, value } = await this.raw.read({ nodeId: this.nodeId(id), attributeId: AttributeIds.Value });
    if (!statusCode.isGood()) throw new Error(`${id} cannot be read (${statusCode.name})`);
    return value.value;
  }

  call(object: string, method: string): Promise<Answer> {
    return this.#call({ objectId: this.nodeId(object), methodId: this.nodeId(method) });
  }

  async acknowledge(alarm: string): Promise<Answer> {
    const inputArguments = [
      { dataType: DataType.ByteString, value: await this.read(nodeIds.eventId(alarm)) },
      { dataType: DataType.LocalizedText, value: { text: '' } },
    ];
    return this.#call({ objectId: this.nodeId(nodeIds.condition(alarm)), methodId: ACKNOWLEDGE, inputArguments });
  }

  async #call(request: CallMethodRequestLike): Promise<Answer> {
    const { statusCode, outputArguments } = await this.raw.call(request);
    if (statusCode.name === 'BadConditionBranchAlreadyAcked') return ACCEPTED;
    if (statusCode.name === 'BadUserAccessDenied') return refused('Your role at this crossing does not allow that');
    if (!statusCode.isGood()) return refused(`The crossing would not take it (${statusCode.name})`);
    if (request.methodId === ACKNOWLEDGE) return ACCEPTED;
    const [said, reason] = (outputArguments ?? []).map(({ value }) => String(value));
    const result = (['accepted', 'refused', 'expired'] as const).find((known) => known === said) ?? 'unknown';
    return { result, reason: reason ?? '' };
  }
}
