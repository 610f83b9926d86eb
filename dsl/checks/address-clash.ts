/**
 * No two points may share an address, even through two devices that are one module.
 *
 *   passes: input x at cabinet discrete 0    output y at cabinet coil 0
 *   fails:  input x at cabinet discrete 0    input y at cabinet discrete 0
 */
import type { Diagnostics } from '../diagnostics/diagnostic.ts';
import type { SitePoint } from '../site/devices.ts';
import type { Site } from '../site/site.ts';

export function checkAddresses({ devices, points }: Site, diagnostics: Diagnostics): void {
  const urls = new Map(devices.map(({ name, url }) => [name, url]));
  const taken = new Map<string, SitePoint>();
  for (const point of points) {
    const { name, device, unit, table, address, bit, place } = point;
    if (Number.isNaN(address + unit + (bit ?? 0))) continue;
    const where = `${table} ${address}${bit === undefined ? '' : ` bit ${bit}`}`;
    const key = `${urls.get(device) ?? device} ${unit} ${where}`;
    const first = taken.get(key);
    if (first === undefined) {
      taken.set(key, point);
    } else if (first.name !== name) {
      const note = { message: `${first.name} is here.`, place: first.place };
      diagnostics.error('address-clash', place, `${name} and ${first.name} are both on ${device} ${where}.`, note);
    }
  }
}
