/** Puts a signal box together: its links to the crossings, its neighbours and its page. */
import type { Log } from '../../../runtime/ports.ts';
import type { Identity } from '../../opcua/access/identity.ts';
import { OpcuaLink } from '../../opcua/client/link.ts';
import type { Routes } from '../http-exchange.ts';
import { startSite } from '../http.ts';
import { AlarmBook } from './alarm-book.ts';
import { cameraRelay } from './camera-relay.ts';
import type { BoxConfig } from './config.ts';
import { Neighbour } from './neighbour.ts';
import { panelRoutes } from './routes.ts';
import { SignalBox } from './signal-box.ts';
import { Watch } from './watch.ts';

const TICK_MS = 50;
const FIRST_CONTACT_MS = 15_000;

export interface BoxOptions {
  readonly log: Log;
  /** A page that is built on the panel, to serve in its place, and the further routes that it needs. */
  readonly page?: { readonly name: string; routes(box: SignalBox): Routes };
  /** How long the first contact with a crossing may take before its absence rings. */
  readonly firstContactMs?: number;
}

export interface ServedBox {
  readonly url: string;
  /** Until this is called, every crossing is unknown. */
  connect(identity: Identity): void;
  close(): Promise<void>;
}

/** Throws a `Problem` if it cannot listen. */
export async function serveBox(config: BoxConfig, options: BoxOptions): Promise<ServedBox> {
  const { name, listen, tls, hostNames, crossings } = config;
  const { log, page, firstContactMs = FIRST_CONTACT_MS } = options;
  const now = (): number => performance.now();
  const links: OpcuaLink[] = [];
  const watches = crossings.map((crossing) => {
    const link = new OpcuaLink(crossing, log);
    links.push(link);
    return new Watch(crossing, link, new AlarmBook(now(), firstContactMs));
  });
  const neighbours = new Map<string, Neighbour>();
  const box = new SignalBox({ name, watches, neighbours, now, log });
  const routes = { ...panelRoutes(box), 'GET /camera': cameraRelay(crossings), ...page?.routes(box) };
  const naming = { what: 'The panel', page: page?.name ?? 'box', title: `${name} signal box` };
  const site = await startSite({ ...naming, listen, tls, hostNames, routes, log });
  for (const neighbour of config.neighbours) neighbours.set(neighbour.name, new Neighbour(neighbour, log));
  const ticker = setInterval(() => box.tick(), TICK_MS);
  return {
    url: site.url,
    connect: (identity) => links.forEach((link) => void link.follow(identity)),
    async close() {
      clearInterval(ticker);
      await Promise.all([site.close(), ...box.logins.all().map((login) => box.logOut(login))]);
      for (const part of [...neighbours.values(), ...links]) part.close();
    },
  };
}
