/** The plumbing that every page shares: listening, security headers, the Host and Origin checks, and routing. */
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { type AddressInfo, isIP } from 'node:net';
import { hostname } from 'node:os';
import type { Listen, Log } from '../../runtime/ports.ts';
import { messageOf, Problem } from '../../runtime/problem.ts';
import { type Exchange, HttpError, type Routes, sendJson } from './http-exchange.ts';
import { pageRoutes } from './http-page.ts';

const MAX_CONNECTIONS = 256;
const REQUEST_TIMEOUT_MS = 10_000;

const SECURITY_HEADERS = new Map([
  [
    'Content-Security-Policy',
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; connect-src 'self'; " +
      "img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
  ],
  ['X-Content-Type-Options', 'nosniff'],
  ['Referrer-Policy', 'same-origin'],
  ['Cross-Origin-Opener-Policy', 'same-origin'],
  ['Cross-Origin-Resource-Policy', 'same-origin'],
  ['Cache-Control', 'no-store'],
]);

export interface SiteOptions {
  /** Starts a sentence about it, such as `The maintainer's page`. */
  readonly what: string;
  /** The folder in `io/web/` whose `page/main.tsx` is served at `/`. It draws into `<div id="root">`. */
  readonly page: string;
  readonly title: string;
  readonly listen: Listen;
  readonly routes: Routes;
  /** In PEM form. */
  readonly tls?: { readonly cert: string; readonly key: string };
  /** Names that browsers may use for it, besides an address, `localhost` and this machine's own name. */
  readonly hostNames?: readonly string[];
  /** Told of a route that throws anything but an `HttpError`. */
  readonly log?: Log;
}

export interface Site {
  /** Ends in a slash, and has the real port when 0 was asked for. */
  readonly url: string;
  close(): Promise<void>;
}

export function isLoopback(host: string): boolean {
  return host === 'localhost' || host === '::1' || (isIP(host) === 4 && host.startsWith('127.'));
}

/** Serves a page and its routes. Throws a `Problem` if it cannot listen. */
export async function startSite(options: SiteOptions): Promise<Site> {
  const routes = new Map(Object.entries({ ...(await pageRoutes(options.page, options.title)), ...options.routes }));
  const names = ['localhost', hostname(), options.listen.host, ...(options.hostNames ?? [])];
  const knownNames = new Set(names.map((name) => name.toLowerCase()));
  const scheme = options.tls === undefined ? 'http' : 'https';

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.setHeaders(SECURITY_HEADERS);
    const exchange = { request, response, url: checkedUrl(request, scheme, knownNames) };
    if (request.method !== 'GET') refuseOtherSites(exchange);
    const route = routes.get(`${request.method} ${exchange.url.pathname}`);
    if (route !== undefined) return route(exchange);
    const exists = [...routes.keys()].some((key) => key.endsWith(` ${exchange.url.pathname}`));
    throw exists ? new HttpError(405, 'That method is not allowed here') : new HttpError(404, 'There is no such page');
  }

  const server = makeServer(options);
  server.on('request', (request: IncomingMessage, response: ServerResponse) => {
    answer(request, response).catch((error: unknown) => fail(response, error, options));
  });
  const port = await listenOn(server, options);
  const { host } = options.listen;
  return {
    url: `${scheme}://${isIP(host) === 6 ? `[${host}]` : host}:${port}/`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

function makeServer({ tls, what }: SiteOptions): Server {
  const limits = {
    requestTimeout: REQUEST_TIMEOUT_MS,
    headersTimeout: REQUEST_TIMEOUT_MS,
    connectionsCheckingInterval: REQUEST_TIMEOUT_MS,
  };
  try {
    return tls === undefined ? createServer(limits) : createTlsServer({ ...limits, ...tls });
  } catch (error) {
    throw new Problem(`${what} cannot use its TLS certificate and key: ${messageOf(error)}`);
  }
}

const listenFaults: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use',
  EACCES: 'this user may not use that port',
  EADDRNOTAVAIL: 'this machine has no such address',
  ENOTFOUND: 'that name is not known',
  EAI_AGAIN: 'that name is not known',
};

async function listenOn(server: Server, { listen, what, log }: SiteOptions): Promise<number> {
  server.maxConnections = MAX_CONNECTIONS;
  try {
    await once(server.listen(listen.port, listen.host), 'listening');
  } catch (error) {
    const cause = listenFaults[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new Problem(`${what} cannot listen on ${listen.host}:${listen.port}: ${cause}.`);
  }
  server.on('error', (error) => log?.error(`${what}: ${error.message}`));
  return (server.address() as AddressInfo).port;
}

/** Another site can point a name of its own at this machine, and would then count as our origin. An address cannot. */
function checkedUrl(request: IncomingMessage, scheme: string, knownNames: ReadonlySet<string>): URL {
  const url = request.url?.startsWith('/') ? URL.parse(`${scheme}://${request.headers.host}${request.url}`) : null;
  if (url === null) throw new HttpError(400, 'The address is not understood');
  if (isIP(url.hostname.replace(/^\[|\]$/g, '')) === 0 && !knownNames.has(url.hostname)) {
    throw new HttpError(421, `This server is not known as ${url.hostname}`);
  }
  return url;
}

/** A browser names the page behind every request that is not a GET, and no page can forge that. */
function refuseOtherSites({ request, url }: Exchange): void {
  if (request.headers.origin !== url.origin) throw new HttpError(403, "Only this server's own page may send that");
}

function fail(response: ServerResponse, error: unknown, { what, log }: SiteOptions): void {
  if (!(error instanceof HttpError)) log?.error(`${what} could not answer a request: ${messageOf(error)}`);
  if (response.headersSent) response.destroy();
  else if (error instanceof HttpError) sendJson(response, { error: error.message }, error.status);
  else sendJson(response, { error: 'The server could not answer that' }, 500);
}
