/** The exchanges that work a module's own watchdog. */
import type { Device } from '../../dsl/program.ts';
import { type Connection, Refusal } from './connection.ts';

export async function hasTripped(connection: Connection, { unit, watchdog }: Device): Promise<boolean> {
  if (watchdog?.status === undefined) return false;
  const { table, address, mask, tripped } = watchdog.status;
  const data = await connection.read({ unit, table, address, count: 1 });
  return (data.readUInt16BE(0) & mask) === tripped;
}

export async function resetWatchdog(connection: Connection, { unit, watchdog }: Device): Promise<void> {
  for (const write of watchdog?.reset ?? []) await connection.writeRegister(unit, write);
}

export async function setUpWatchdog(connection: Connection, { unit, watchdog }: Device): Promise<void> {
  for (const write of watchdog?.setup ?? []) {
    try {
      await connection.writeRegister(unit, write);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // A module may lock its settings while its watchdog runs. That will do, if they are already the right ones.
      const span = { unit, table: 'holding_register', address: write.address, count: 1 } as const;
      const held = await connection.read(span).catch(() => undefined);
      if (held?.readUInt16BE(0) !== write.value) throw error;
    }
  }
}
