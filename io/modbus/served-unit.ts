/** One Modbus unit of a simulated module: it turns requests into reads and writes of points. */
import type { Device, Point, Table } from '../../dsl/program.ts';
import { dataBytes, holdsBits, LIMITS } from './blocks.ts';
import { EXCEPTION, EXCEPTION_FLAG, FUNCTION } from './frames.ts';

/** What stands behind the server. Values are as the logic sees them: the server applies `inverted`. */
export interface ServedField {
  /** Called before each request, so that the equipment can be brought up to the present. */
  refresh(): void;
  /** A device that is not reachable stays silent. */
  isReachable(device: Device): boolean;
  get(point: Point): boolean;
  /** One request's writes to the outputs of one device, which feed its watchdog. */
  set(device: Device, writes: readonly (readonly [Point, boolean])[]): void;
  /** Whether the device's watchdog has dropped its outputs. */
  hasTripped(device: Device): boolean;
}

const readTables: Readonly<Record<number, Table>> = {
  [FUNCTION.readCoils]: 'coil',
  [FUNCTION.readDiscretes]: 'discrete',
  [FUNCTION.readHoldingRegisters]: 'holding_register',
  [FUNCTION.readInputRegisters]: 'input_register',
};
const ADDRESSES = 0x10000;
const COIL_ON = 0xff00;

/** Every address exists, as on a module with spare terminals, and one with no point keeps what is written to it. */
export class ServedUnit {
  readonly #field: ServedField;
  readonly #tables: Record<Table, Map<number, { point: Point; device: Device }[]>> = {
    discrete: new Map(),
    coil: new Map(),
    input_register: new Map(),
    holding_register: new Map(),
  };
  readonly #devices: Device[] = [];
  readonly #spare: Partial<Record<Table, Uint16Array>> = {};
  /** The devices whose watchdog is on this unit, and whether each has been reset since its last write. */
  readonly #watchdogs = new Map<Device, boolean>();

  constructor(field: ServedField) {
    this.#field = field;
  }

  addPoint(point: Point, device: Device): void {
    if (!this.#devices.includes(device)) this.#devices.push(device);
    const table = this.#tables[point.table];
    table.set(point.address, [...(table.get(point.address) ?? []), { point, device }]);
  }

  addWatchdog(device: Device): void {
    this.#watchdogs.set(device, false);
  }

  /** Takes and gives a body: unit, function and data. */
  answer(request: Buffer): Buffer | undefined {
    this.#field.refresh();
    if (!this.#devices.every((device) => this.#field.isReachable(device))) return undefined;
    const code = request.readUInt8(1);
    const table = readTables[code];
    const outcome = table === undefined ? this.#write(code, request) : this.#read(table, request);
    return typeof outcome === 'number' ? exceptionTo(request, outcome) : outcome;
  }

  #read(table: Table, request: Buffer): Buffer | number {
    if (request.length !== 6) return EXCEPTION.illegalValue;
    const address = request.readUInt16BE(2);
    const count = request.readUInt16BE(4);
    const bits = holdsBits(table);
    if (count < 1 || count > (bits ? LIMITS.readBits : LIMITS.readRegisters)) return EXCEPTION.illegalValue;
    if (address + count > ADDRESSES) return EXCEPTION.illegalAddress;
    const reply = Buffer.alloc(3 + dataBytes({ table, count }));
    reply.writeUInt16BE(request.readUInt16BE(0), 0);
    reply[2] = reply.length - 3;
    for (let at = 0; at < count; at += 1) {
      const word = this.#word(table, address + at);
      if (bits) reply[3 + (at >> 3)] = (reply[3 + (at >> 3)] as number) | (word << (at & 7));
      else reply.writeUInt16BE(word, 3 + 2 * at);
    }
    return reply;
  }

  #word(table: Table, address: number): number {
    let word = this.#spare[table]?.[address] ?? 0;
    for (const { point } of this.#tables[table].get(address) ?? []) {
      const bit = 1 << (point.bit ?? 0);
      word = this.#field.get(point) === point.inverted ? word & ~bit : word | bit;
    }
    if (holdsBits(table)) return word;
    for (const [device, reset] of this.#watchdogs) {
      const status = device.watchdog?.status;
      if (status?.table !== table || status.address !== address) continue;
      const tripped = !reset && this.#field.hasTripped(device);
      const running = status.tripped === 0 ? status.mask : 0;
      word = (word & ~status.mask) | (tripped ? status.tripped : running);
    }
    return word;
  }

  #write(code: number, request: Buffer): Buffer | number {
    const table = code === FUNCTION.writeCoil || code === FUNCTION.writeCoils ? 'coil' : 'holding_register';
    const words = this.#wordsOf(code, table, request);
    if (typeof words === 'number') return words;
    const address = request.readUInt16BE(2);
    if (address + words.length > ADDRESSES) return EXCEPTION.illegalAddress;
    this.#store(table, address, words);
    return code === FUNCTION.maskWriteRegister ? request : request.subarray(0, 6);
  }

  #wordsOf(code: number, table: Table, request: Buffer): number[] | number {
    const second = request.length >= 6 ? request.readUInt16BE(4) : 0;
    switch (code) {
      case FUNCTION.writeCoil:
        return request.length === 6 && (second === 0 || second === COIL_ON)
          ? [second & 0x100 ? 1 : 0]
          : EXCEPTION.illegalValue;
      case FUNCTION.writeRegister:
        return request.length === 6 ? [second] : EXCEPTION.illegalValue;
      case FUNCTION.maskWriteRegister:
        if (request.length !== 8) return EXCEPTION.illegalValue;
        return [(this.#word(table, request.readUInt16BE(2)) & second) | (request.readUInt16BE(6) & ~second)];
      case FUNCTION.writeCoils:
      case FUNCTION.writeRegisters: {
        const bytes = dataBytes({ table, count: second });
        const most = table === 'coil' ? LIMITS.writeBits : LIMITS.writeRegisters;
        if (second < 1 || second > most || request[6] !== bytes || request.length !== 7 + bytes)
          return EXCEPTION.illegalValue;
        return Array.from({ length: second }, (_, at) =>
          table === 'coil' ? (request.readUInt8(7 + (at >> 3)) >> (at & 7)) & 1 : request.readUInt16BE(7 + 2 * at),
        );
      }
      default:
        return EXCEPTION.illegalFunction;
    }
  }

  #store(table: Table, address: number, words: readonly number[]): void {
    (this.#spare[table] ??= new Uint16Array(ADDRESSES)).set(words, address);
    const writes = new Map<Device, [Point, boolean][]>();
    words.forEach((word, at) => {
      for (const { point, device } of this.#tables[table].get(address + at) ?? []) {
        if (point.direction === 'input') continue;
        if (!writes.has(device)) writes.set(device, []);
        writes.get(device)?.push([point, (((word >> (point.bit ?? 0)) & 1) === 1) !== point.inverted]);
      }
    });
    for (const [device, values] of writes) this.#field.set(device, values);
    for (const device of this.#watchdogs.keys()) {
      const reset = device.watchdog?.reset.at(-1);
      if (writes.has(device)) this.#watchdogs.set(device, false);
      else if (table !== 'coil' && reset?.address === address && reset.value === words[0])
        this.#watchdogs.set(device, true);
    }
  }
}

export function exceptionTo(request: Buffer, code: number): Buffer {
  return Buffer.of(request.readUInt8(0), request.readUInt8(1) | EXCEPTION_FLAG, code);
}
