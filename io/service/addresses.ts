import { once } from 'node:events';
import { createServer, type Server } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Listen } from '../../runtime/ports.ts';
import { messageOf, Problem } from '../../runtime/problem.ts';
import type { Addresses } from './messages.ts';

/** Long enough for the service process of a controller that has just been killed to follow it. */
const ATTEMPTS = 10;
const RETRY_MS = 100;

const causes: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is already in use',
  EADDRNOTAVAIL: 'that is not an address of this machine',
  EACCES: 'this user may not open that port',
  ENOTFOUND: 'no host has that name',
};

async function hold(what: string, option: string, { host, port }: Listen): Promise<Server> {
  for (let attempt = 1; ; attempt++) {
    const server = createServer((socket) => socket.destroy()).listen(port, host);
    try {
      await once(server, 'listening');
      return server;
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      if (code !== 'EADDRINUSE' || attempt === ATTEMPTS) {
        const cause = causes[code] ?? messageOf(error);
        throw new Problem(`Cannot serve ${what} on ${host}:${port}: ${cause}. Choose another with ${option}.`);
      }
      await sleep(RETRY_MS);
    }
  }
}

/** Throws a Problem if an address cannot be listened on. Call it before any output is energised. */
export async function checkAddresses({ opcua, http }: Addresses): Promise<void> {
  const held: Server[] = [];
  try {
    if (opcua !== 'off') held.push(await hold('OPC UA', '--opcua', opcua));
    if (http !== 'off') held.push(await hold("the maintainer's page", '--http', http));
  } finally {
    await Promise.all(held.map((server) => once(server.close(), 'close')));
  }
}
