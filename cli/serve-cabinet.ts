/** Runs a simulated cabinet in real time, behind real Modbus servers. */
import { Cabinet } from '../assurance/simulator/cabinet.ts';
import type { Program } from '../dsl/program.ts';
import { type DeviceUrls, layOutLinks } from '../io/modbus/layout.ts';
import type { ServedField } from '../io/modbus/served-unit.ts';
import { type ModbusServer, serveLink } from '../io/modbus/server.ts';
import type { Log } from '../runtime/ports.ts';

export interface ServeCabinetOptions {
  /** Where to serve each device, if not where the crossing file says. */
  readonly urls?: DeviceUrls;
  readonly log: Log;
}

export interface ServedCabinet {
  /** Its clock is `performance.now()`. Watch it directly, but change it through `act`. */
  readonly cabinet: Cabinet;
  /** Brings the equipment up to the present, and then does something to it. */
  act<T>(action: (cabinet: Cabinet) => T): T;
  close(): Promise<void>;
}

/** Each request brings the equipment up to date. This keeps it going while none come. */
const IDLE_STEP_MS = 20;

/** Throws a `Problem`, having closed what it opened, if a device cannot be served. */
export async function serveCabinet(program: Program, options: ServeCabinetOptions): Promise<ServedCabinet> {
  const cabinet = new Cabinet(program, performance.now());
  const field = fieldOf(cabinet);
  const links = layOutLinks(program, options.urls ?? new Map());
  const servers: ModbusServer[] = [];
  const stepper = setInterval(field.refresh, IDLE_STEP_MS);
  const close = async (): Promise<void> => {
    clearInterval(stepper);
    await Promise.all(servers.splice(0).map((server) => server.close()));
  };
  try {
    for (const link of links) servers.push(await serveLink(link, field, options.log));
  } catch (error) {
    await close();
    throw error;
  }
  return { cabinet, act: (action) => (field.refresh(), action(cabinet)), close };
}

function fieldOf(cabinet: Cabinet): ServedField {
  return {
    refresh: () => cabinet.advance(performance.now()),
    isReachable: ({ name }) => cabinet.isReachable(name),
    hasTripped: ({ name }) => cabinet.hasDropped(name),
    get: (point) => cabinet.read(point),
    set({ name }, writes) {
      for (const [point, value] of writes) cabinet.write(point, value);
      cabinet.feedWatchdog(name);
    },
  };
}
