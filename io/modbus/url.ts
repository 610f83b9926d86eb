import { Problem } from '../../runtime/problem.ts';

export interface TcpEndpoint {
  readonly kind: 'tcp';
  readonly host: string;
  readonly port: number;
}

export interface SerialEndpoint {
  readonly kind: 'rtu';
  readonly path: string;
  readonly baud: number;
  readonly parity: 'none' | 'even' | 'odd';
  readonly stopBits: 1 | 2;
}

export type Endpoint = TcpEndpoint | SerialEndpoint;

const MODBUS_PORT = 502;
const EXAMPLES = 'Write tcp://host:port or rtu:///dev/ttyS0?baud=19200&parity=even.';

/** Reads a device's URL. Throws a `Problem` that says what is wrong with it. */
export function parseEndpoint(url: string): Endpoint {
  const refuse = (why: string): never => {
    throw new Problem(`"${url}" is not a Modbus address: ${why}. ${EXAMPLES}`);
  };
  const [, scheme = '', rest = ''] = /^(\w+):\/\/(.*)$/.exec(url) ?? [];
  if (scheme.toLowerCase() === 'tcp') return parseTcp(rest, refuse);
  if (scheme.toLowerCase() === 'rtu') return parseSerial(rest, refuse);
  return refuse('it must start with tcp:// or rtu://');
}

type Refuse = (why: string) => never;

function parseTcp(text: string, refuse: Refuse): TcpEndpoint {
  const match = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::([^/?]*))?(.*)$/i.exec(text);
  if (match === null) return refuse('it names no host');
  const [, bracketed, named = '', port = String(MODBUS_PORT), rest] = match;
  if (!/^\d{1,5}$/.test(port) || Number(port) < 1 || Number(port) > 65535) refuse('the port must be 1 to 65535');
  if (rest !== '' && rest !== '/') refuse(`"${rest}" may not follow the host and port`);
  return { kind: 'tcp', host: (bracketed ?? named).toLowerCase(), port: Number(port) };
}

function parseSerial(text: string, refuse: Refuse): SerialEndpoint {
  const [, path = '', query = ''] = /^([^?]*)\??(.*)$/.exec(text) ?? [];
  const windowsPort = /^\/?(COM\d+)$/i.exec(path)?.[1];
  if (windowsPort === undefined && !/^\/./.test(path)) refuse('the serial port needs its full path, or a COM name');
  const settings = new Map<string, string>();
  for (const [name, value] of new URLSearchParams(query)) {
    if (!['baud', 'parity', 'stop_bits'].includes(name)) refuse(`"${name}" is not baud, parity or stop_bits`);
    if (settings.has(name)) refuse(`${name} is given twice`);
    settings.set(name, value.toLowerCase());
  }
  const baud = settings.get('baud') ?? '19200';
  const parity = settings.get('parity') ?? 'even';
  const stopBits = settings.get('stop_bits') ?? '1';
  if (!/^\d{3,7}$/.test(baud) || Number(baud) < 300) refuse('baud must be a whole number, 300 or more');
  if (parity !== 'none' && parity !== 'even' && parity !== 'odd') return refuse('parity must be none, even or odd');
  if (stopBits !== '1' && stopBits !== '2') refuse('stop_bits must be 1 or 2');
  return { kind: 'rtu', path: windowsPort ?? path, baud: Number(baud), parity, stopBits: stopBits === '2' ? 2 : 1 };
}

/** The socket or serial port that an endpoint names. Devices with the same one share a link. */
export function linkName(endpoint: Endpoint): string {
  if (endpoint.kind === 'rtu') return endpoint.path;
  return `${endpoint.host.includes(':') ? `[${endpoint.host}]` : endpoint.host}:${endpoint.port}`;
}
