/** The OPC UA server. Nearly every option here turns off an unsafe default of the library. */
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { DataType, DataValue, type AddressSpace, MessageSecurityMode, MonitoredItem, OPCUAServer } from 'node-opcua';
import { SecurityPolicy, Subscription, type UAVariable, UserTokenType } from 'node-opcua';
import { packageRoot } from '../../dsl/package-root.ts';
import type { CommandOutcome, Listen, LiveCrossing, Log } from '../../runtime/ports.ts';
import { messageOf, Problem } from '../../runtime/problem.ts';
import { CertificateGate } from './access/certificate-gate.ts';
import { machineNames, serverIdentity } from './access/identity.ts';
import { denyByDefault } from './access/permissions.ts';
import { Sessions } from './access/sessions.ts';
import { Historian } from './history/historian.ts';
import { addHistory, PAGE_ENTRIES } from './history/history.ts';
import { nodeIds } from './model.ts';
import { addCommands, Control } from './space/commands.ts';
import { addConditions } from './space/condition.ts';
import { CrossingSpace } from './space/crossing-space.ts';
import { addEquipment } from './space/equipment.ts';
import { addVariables } from './space/variables.ts';

const MAX_SESSIONS = 100;
const FASTEST_INTERVAL_MS = 10;
const SWEEP_MS = 500;

export interface OpcuaOptions {
  readonly listen: Listen;
  readonly stateDir: string;
  readonly log: Log;
  /** Told of each command that is refused here, and so never reaches the logic or its record. */
  readonly onTurnedAway?: (outcome: CommandOutcome) => void;
}

export interface OpcuaServer {
  readonly url: string;
  stop(): Promise<void>;
}

export async function startOpcuaServer(crossing: LiveCrossing, options: OpcuaOptions): Promise<OpcuaServer> {
  const { listen, stateDir, log } = options;
  const sessions = new Sessions(stateDir, log);
  const server = await createServer(crossing, sessions, options);
  const addressSpace = server.engine.addressSpace as AddressSpace;
  const space = new CrossingSpace(addressSpace, crossing.program);
  denyByDefault(addressSpace);
  addVariables(space);
  addEquipment(space);
  showRole(space, sessions);
  const conditions = addConditions(space, log);
  const control = new Control(space, sessions, log);
  addCommands(space, crossing, control, options.onTurnedAway);
  const historian = new Historian(stateDir);
  addHistory(space, historian, log);
  const following = crossing.state$.subscribe((state) => {
    space.publish(state);
    for (const condition of conditions) condition.publish(state);
  });
  const sweeper = setInterval(() => {
    sessions.sweep(server);
    control.sweep();
  }, SWEEP_MS);
  const stop = async (): Promise<void> => {
    following.unsubscribe();
    clearInterval(sweeper);
    historian.rest();
    await server.shutdown(0);
  };
  try {
    await server.start();
  } catch (error) {
    await stop();
    throw new Problem(`Cannot serve OPC UA on ${listen.host}:${listen.port}: ${messageOf(error)}`);
  }
  return { url: server.getEndpointUrl(), stop };
}

async function createServer(
  { program }: LiveCrossing,
  sessions: Sessions,
  options: OpcuaOptions,
): Promise<OPCUAServer> {
  const { listen, stateDir, log } = options;
  const everywhere = ['0.0.0.0', '::'].includes(listen.host);
  const identity = await serverIdentity(stateDir, everywhere ? [] : [listen.host]);
  const gate = new CertificateGate(stateDir, log);
  const { version } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')) as { version: string };
  Subscription.minimumPublishingInterval = FASTEST_INTERVAL_MS;
  MonitoredItem.minimumSamplingInterval = FASTEST_INTERVAL_MS;
  const server = new OPCUAServer({
    ...listen,
    hostname: everywhere ? hostname() : listen.host.replace(/.*:.*/, '[$&]'),
    alternateHostname: everywhere ? machineNames().filter((name) => name !== hostname()) : [],
    securityModes: [MessageSecurityMode.SignAndEncrypt],
    securityPolicies: [
      SecurityPolicy.Basic256Sha256,
      SecurityPolicy.Aes128_Sha256_RsaOaep,
      SecurityPolicy.Aes256_Sha256_RsaPss,
    ],
    allowAnonymous: false,
    userTokenTypes: [UserTokenType.UserName],
    userManager: sessions.userManager,
    serverCertificateManager: gate,
    userCertificateManager: gate,
    certificateFile: identity.file,
    privateKeyFile: identity.keyFile,
    serverInfo: {
      applicationUri: identity.applicationUri,
      productUri: 'urn:wigwag',
      applicationName: { text: `Wigwag: ${program.title}`, locale: 'en' },
    },
    buildInfo: {
      productName: 'Wigwag',
      productUri: 'urn:wigwag',
      manufacturerName: 'Wigwag',
      softwareVersion: version,
    },
    maxConnectionsPerEndpoint: MAX_SESSIONS,
    serverCapabilities: {
      maxSessions: MAX_SESSIONS,
      minSupportedSampleRate: 0,
      operationLimits: { maxNodesPerHistoryReadData: 200, maxNodesPerHistoryReadEvents: 200 },
    },
    isAuditing: false,
  });
  await server.initialize();
  Object.assign(server.engine.historyServerCapabilities, {
    accessHistoryDataCapability: true,
    accessHistoryEventsCapability: true,
    maxReturnDataValues: PAGE_ENTRIES,
    maxReturnEventValues: PAGE_ENTRIES,
  });
  return server;
}

/** The library binds a variable to a getter that is not told who is asking, so the read itself is replaced. */
function showRole(space: CrossingSpace, sessions: Sessions): void {
  (space.node(nodeIds.role) as UAVariable).readValue = (context) => {
    const value = { dataType: DataType.String, value: sessions.roleOf(context?.session) ?? '' };
    return new DataValue({ value, sourceTimestamp: new Date(), serverTimestamp: new Date() });
  };
}
