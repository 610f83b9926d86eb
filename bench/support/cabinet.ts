import { freePorts, LOOPBACK } from '../../cli/demo/free-ports.ts';
import { serveCabinet, type ServedCabinet } from '../../cli/serve-cabinet.ts';
import type { Program } from '../../dsl/program.ts';
import type { Log } from '../../runtime/ports.ts';

export const silentLog: Log = { info: () => undefined, warn: () => undefined, error: () => undefined };

/** The simulated equipment, in this process, with a signaller on duty. */
export async function startCabinet(program: Program): Promise<ServedCabinet & { readonly port: number }> {
  const [port = 0] = await freePorts(1);
  const urls = new Map([['cabinet', `tcp://${LOOPBACK}:${port}`]]);
  const served = await serveCabinet(program, { urls, log: silentLog });
  served.act((cabinet) => (cabinet.signaller.onDuty = true));
  return { ...served, port };
}
