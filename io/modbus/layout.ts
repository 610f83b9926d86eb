/** Which devices are on which link. The driver and the server both start from this. */
import type { Device, Program } from '../../dsl/program.ts';
import { Problem } from '../../runtime/problem.ts';
import { describeBlock } from './blocks.ts';
import { loadSerialLibrary } from './serial-port.ts';
import type { Wired } from './timing.ts';
import { type Endpoint, linkName, parseEndpoint } from './url.ts';

export interface LinkLayout {
  readonly endpoint: Endpoint;
  readonly wired: readonly Wired[];
}

/** URLs by device name, which take the place of those in the crossing file. */
export type DeviceUrls = ReadonlyMap<string, string>;

const LAST_SERIAL_UNIT = 247;

export function layOutLinks({ devices, points }: Program, urls: DeviceUrls): LinkLayout[] {
  const links = new Map<string, { endpoint: Endpoint; wired: Wired[] }>();
  for (const declared of devices) {
    const device = { ...declared, url: urls.get(declared.name) ?? declared.url };
    const endpoint = endpointOf(device);
    const link = links.get(linkName(endpoint)) ?? { endpoint, wired: [] };
    links.set(linkName(endpoint), link);
    if (JSON.stringify(link.endpoint) !== JSON.stringify(endpoint)) {
      refuse(device, `it shares a serial line with device ${link.wired[0]?.device.name}, but not its settings.`);
    }
    link.wired.push({ device, points: points.filter((point) => point.device === device.name) });
  }
  for (const link of links.values()) {
    checkAddresses(link);
    if (link.endpoint.kind === 'rtu') checkSerial(link);
  }
  return [...links.values()];
}

function endpointOf(device: Device): Endpoint {
  try {
    return parseEndpoint(device.url);
  } catch (error) {
    if (error instanceof Problem) refuse(device, error.message);
    throw error;
  }
}

/** The compiler keeps each device's points apart, but two devices can turn out to be the same module. */
function checkAddresses({ wired }: LinkLayout): void {
  const owners = new Map<string, string>();
  for (const { device, points } of wired) {
    for (const point of points) {
      const bit = point.bit === undefined ? '' : `bit ${point.bit} of `;
      const where = bit + describeBlock({ ...point, count: 1 });
      const owner = owners.get(where);
      if (owner !== undefined) refuse(device, `${point.name} and ${owner} are both ${where} at ${device.url}.`);
      owners.set(where, point.name);
    }
  }
}

function checkSerial({ wired }: LinkLayout): void {
  loadSerialLibrary();
  for (const { device, points } of wired) {
    const wrong = [device, ...points].find(({ unit }) => unit < 1 || unit > LAST_SERIAL_UNIT);
    if (wrong !== undefined) refuse(device, `units on a serial line are 1 to ${LAST_SERIAL_UNIT}, not ${wrong.unit}.`);
  }
}

function refuse({ name, place }: Device, why: string): never {
  throw new Problem(`${place.file}:${place.line}: device ${name}: ${why}`);
}
