/** The service process. It can stall or die at any moment with no effect on control. */
import type { CommandOutcome, Log } from '../../runtime/ports.ts';
import { messageOf, Problem } from '../../runtime/problem.ts';
import type { Start, ToChild, ToParent } from './messages.ts';
import { Mirror } from './mirror.ts';

/** Time for subscribers to be sent the last state. The sockets then close with the process. */
const FAREWELL_MS = 250;
const NOTICES_A_SECOND = 50;

function send(message: ToParent, sent: () => void = () => undefined): void {
  process.send?.(message, sent);
}

let notices = 0;

/** Clients can cause notices at will, and each costs the control process some work. */
function notify(message: ToParent): void {
  notices++;
  if (notices <= NOTICES_A_SECOND) send(message);
}

const log: Log = {
  info: (message) => notify({ kind: 'log', level: 'info', message }),
  warn: (message) => notify({ kind: 'log', level: 'warn', message }),
  error: (message) => notify({ kind: 'log', level: 'error', message }),
};

setInterval(() => {
  const dropped = notices - NOTICES_A_SECOND;
  notices = 0;
  if (dropped > 0) log.warn(`${dropped} more messages about clients were left out.`);
}, 1000);

function fail(error: unknown): void {
  const trace = error instanceof Error && !(error instanceof Problem) ? error.stack : undefined;
  send({ kind: 'failed', message: trace ?? messageOf(error) }, () => process.exit(1));
}

/** Each server is loaded only if it is wanted: node-opcua alone takes a second and 200 MB. */
async function serve(crossing: Mirror, { opcua, http, stateDir }: Start): Promise<void> {
  if (http !== 'off') {
    const { startMaintainerPage } = await import('../web/maintainer/server.ts');
    await startMaintainerPage(crossing, { listen: http, stateDir });
    log.info(
      `The maintainer's page is at http://${http.host.includes(':') ? `[${http.host}]` : http.host}:${http.port}/`,
    );
  }
  if (opcua !== 'off') {
    const { startOpcuaServer } = await import('../opcua/server.ts');
    const onTurnedAway = (outcome: CommandOutcome): void => notify({ kind: 'turned_away', outcome });
    const { url } = await startOpcuaServer(crossing, { listen: opcua, stateDir, log, onTurnedAway });
    log.info(`OPC UA is at ${url}`);
  }
  send({ kind: 'ready' });
}

let mirror: Mirror | undefined;

process.on('message', (message: ToChild): void => {
  switch (message.kind) {
    case 'start':
      mirror = new Mirror(message, send);
      return void serve(mirror, message).catch(fail);
    case 'update':
      mirror?.update(message);
      return send({ kind: 'received' });
    case 'answer':
      return mirror?.answer(message.id, message.outcome);
    case 'stop':
      setTimeout(() => mirror?.end(), FAREWELL_MS / 2);
      setTimeout(() => process.exit(0), FAREWELL_MS);
  }
});
process.on('disconnect', () => process.exit(0));
process.on('uncaughtException', fail);
// Ctrl-C begins the controller's orderly stop, and the signaller should see it through.
process.on('SIGINT', () => undefined);
if (!process.connected) process.exit(0);
