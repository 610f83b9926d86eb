import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { LOOPBACK } from '../../cli/demo/free-ports.ts';

/** What happens to each reply while the link is at fault. */
export const LINK_FAULTS = ['lost', 'reset', 'garbled', 'doubled'] as const;

export interface FaultyLink {
  readonly port: number;
  fault: (typeof LINK_FAULTS)[number] | undefined;
}

/** A relay to a module on loopback. It lasts as long as the process. */
export async function startFaultyLink(modulePort: number): Promise<FaultyLink> {
  const server = createServer({ noDelay: true }, (near) => {
    const far = connect({ host: LOOPBACK, port: modulePort, noDelay: true });
    const end = (): void => void (near.destroy(), far.destroy());
    for (const socket of [near, far]) socket.on('error', end).on('close', end);
    near.on('data', (request) => link.fault === 'lost' || far.write(request));
    far.on('data', (reply: Buffer) => pass(reply, near, link.fault));
  });
  await once(server.listen(0, LOOPBACK), 'listening');
  const link: FaultyLink = { port: (server.address() as AddressInfo).port, fault: undefined };
  return link;
}

function pass(reply: Buffer, to: Socket, fault: FaultyLink['fault']): void {
  if (fault === undefined) to.write(reply);
  else if (fault === 'reset') to.resetAndDestroy();
  else if (fault === 'garbled') to.write(reply.reverse());
  else if (fault === 'doubled') to.write(Buffer.concat([reply, reply]));
}
