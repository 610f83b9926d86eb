/** The demo's signal box. It has a process of its own because node-opcua would stall the simulated cabinets. */
import { randomBytes } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import { getPriority, setPriority } from 'node:os';
import { BehaviorSubject } from 'rxjs';
import { opcuaPath, writePrivate } from '../../io/opcua/access/files.ts';
import { trustCertificate } from '../../io/opcua/access/trust.ts';
import { addUser, usersFile } from '../../io/opcua/access/users.ts';
import { clientIdentity } from '../../io/opcua/access/identity.ts';
import { serveBox } from '../../io/web/box/server.ts';
import type { Pull, SimulatedCrossing } from '../../io/web/demo/protocol.ts';
import { demoRoutes } from '../../io/web/demo/routes.ts';
import { messageOf, Problem } from '../../runtime/problem.ts';
import { createLog } from '../log.ts';
import { LOOPBACK } from './free-ports.ts';

export interface BoxStart {
  readonly kind: 'start';
  /** Holds every state folder. */
  readonly folder: string;
  readonly port: number;
  readonly crossings: readonly { name: string; stateDir: string; opcuaPort: number; httpPort: number }[];
}

export type ToBox = BoxStart | { readonly kind: 'simulated'; readonly crossings: readonly SimulatedCrossing[] };

export type FromBox =
  | { readonly kind: 'listening'; readonly url: string }
  | { readonly kind: 'failed'; readonly message: string }
  | ({ readonly kind: 'pull' } & Pull);

const NAME = 'Demo';
/** Every controller starts its OPC UA server at the same moment, perhaps on a small machine. */
const FIRST_CONTACT_MS = 120_000;
const CONTROLLERS_GONE_MS = 1000;
const NICENESS = 5;

const crossings$ = new BehaviorSubject<readonly SimulatedCrossing[]>([]);
const password = randomBytes(24).toString('base64url');
const [observer, signaller] = [
  { user: 'box', password },
  { user: 'visitor', password },
];

function send(message: FromBox): void {
  if (process.connected) process.send?.(message, () => undefined);
}

async function start({ folder, port, crossings }: BoxStart): Promise<void> {
  const links = crossings.map(({ name, stateDir, opcuaPort, httpPort }) => ({
    ...observer,
    name,
    url: `opc.tcp://${LOOPBACK}:${opcuaPort}`,
    certificateFile: opcuaPath(stateDir, 'own', 'certificate.pem'),
    maintainerPage: `http://${LOOPBACK}:${httpPort}/`,
  }));
  const simulator = { crossings$, signaller, pull: (pull: Pull): void => send({ kind: 'pull', ...pull }) };
  const box = await serveBox(
    { name: NAME, listen: { host: LOOPBACK, port }, stateDir: folder, crossings: links, neighbours: [] },
    {
      log: createLog(),
      firstContactMs: FIRST_CONTACT_MS,
      page: { name: 'demo', routes: (signalBox) => demoRoutes(signalBox, simulator) },
    },
  );
  send({ kind: 'listening', url: box.url });
  setPriority(Math.max(getPriority(), NICENESS));
  // Hashing is slow on purpose, so it is done once and the result is copied.
  await addUser(folder, observer.user, 'observer', password);
  await addUser(folder, signaller.user, 'signaller', password);
  const identity = await clientIdentity(folder, NAME);
  for (const { stateDir } of crossings) {
    writePrivate(usersFile(stateDir), readFileSync(usersFile(folder), 'utf8'));
    trustCertificate(stateDir, identity.file);
  }
  box.connect(identity);
}

let stateFolder: string | undefined;

process.on('message', (message: ToBox): void => {
  if (message.kind === 'simulated') return crossings$.next(message.crossings);
  stateFolder = message.folder;
  start(message).catch((error: unknown) => {
    if (!(error instanceof Problem)) throw error;
    send({ kind: 'failed', message: messageOf(error) });
  });
});

// A demo that stops in good order kills this process. One that was itself killed has left its folder behind.
process.on('disconnect', () => {
  setTimeout(() => {
    try {
      if (stateFolder !== undefined) rmSync(stateFolder, { recursive: true, force: true, maxRetries: 3 });
    } finally {
      process.exit(0);
    }
  }, CONTROLLERS_GONE_MS);
});
if (!process.connected) process.exit(0);
