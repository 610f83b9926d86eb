/** Groups a device's points into as few requests as the protocol allows. */
import type { Point, Table } from '../../dsl/program.ts';

/** One request's worth of neighbouring coils, discrete inputs or registers. */
export interface Block {
  readonly unit: number;
  readonly table: Table;
  readonly address: number;
  readonly count: number;
  readonly points: readonly Point[];
}

export interface WriteBlock extends Block {
  /** Present for a register that is only partly ours: the bits that are. */
  readonly mask?: number;
}

/** The most that one request may carry, from the Modbus application protocol. */
export const LIMITS = { readBits: 2000, readRegisters: 125, writeBits: 1968, writeRegisters: 123 } as const;
/** Reading over a few unused bits is far cheaper than another request. Registers are never read needlessly. */
const LONGEST_GAP_BITS = 32;
const WHOLE_REGISTER = 0xffff;

export function holdsBits(table: Table): boolean {
  return table === 'coil' || table === 'discrete';
}

/** With `exact`, no block covers an address that has no point. */
export function planReads(points: readonly Point[], exact = false): Block[] {
  return group(
    points.filter(({ direction }) => direction === 'input'),
    (block, { table, address }) => {
      const gap = address - (block.address + block.count);
      if (!holdsBits(table)) return gap <= 0 && address - block.address < LIMITS.readRegisters;
      return gap <= (exact ? 0 : LONGEST_GAP_BITS) && address - block.address < LIMITS.readBits;
    },
  );
}

/** No block covers a coil that is not ours, and a register that is only partly ours gets a masked write to itself. */
export function planWrites(points: readonly Point[]): WriteBlock[] {
  const outputs = points.filter(({ direction }) => direction === 'output');
  const registers = group(
    outputs.filter(({ table }) => !holdsBits(table)),
    (block, { address }) => address === block.address,
  ).map((block) => ({ ...block, mask: block.points.reduce((mask, { bit = 0 }) => mask | (1 << bit), 0) }));
  const shared = registers.filter(({ mask }) => mask !== WHOLE_REGISTER);
  const sharedPoints = new Set(shared.flatMap((block) => block.points));
  const whole = group(
    outputs.filter((point) => !sharedPoints.has(point)),
    (block, { table, address }) =>
      address <= block.address + block.count &&
      address - block.address < (holdsBits(table) ? LIMITS.writeBits : LIMITS.writeRegisters),
  );
  return [...whole, ...shared];
}

function group(points: readonly Point[], joins: (block: Block, point: Point) => boolean): Block[] {
  const blocks: (Block & { count: number; points: Point[] })[] = [];
  for (const point of points.toSorted(inWireOrder)) {
    const { unit, table, address } = point;
    const last = blocks.at(-1);
    if (last?.unit === unit && last.table === table && joins(last, point)) {
      last.count = address - last.address + 1;
      last.points.push(point);
    } else {
      blocks.push({ unit, table, address, count: 1, points: [point] });
    }
  }
  return blocks;
}

function inWireOrder(a: Point, b: Point): number {
  return a.unit - b.unit || Number(a.table > b.table) - Number(a.table < b.table) || a.address - b.address;
}

/** The bytes of data that carry a block. */
export function dataBytes({ table, count }: Pick<Block, 'table' | 'count'>): number {
  return holdsBits(table) ? Math.ceil(count / 8) : count * 2;
}

/** A point's value, 0 or 1, in the data that was read for its block. */
export function decodePoint(block: Block, data: Buffer, { address, bit = 0, inverted }: Point): number {
  const offset = address - block.address;
  const word = holdsBits(block.table)
    ? data.readUInt8(offset >> 3) >> (offset & 7)
    : data.readUInt16BE(offset * 2) >> bit;
  return (word & 1) ^ Number(inverted);
}

/** The coils or registers that carry a block's outputs. `values` is indexed by signal. */
export function encodeBlock(block: Block, values: Readonly<Uint8Array>): number[] {
  const words = new Array<number>(block.count).fill(0);
  for (const { signal, address, bit = 0, inverted } of block.points) {
    const offset = address - block.address;
    if ((values[signal] === 1) !== inverted) words[offset] = (words[offset] ?? 0) | (1 << bit);
  }
  return words;
}

/** Such as `coils 0 to 8 of unit 1`. */
export function describeBlock({ unit, table, address, count }: Omit<Block, 'points'>): string {
  const noun = table === 'discrete' ? 'discrete input' : table.replace('_', ' ');
  return `${count === 1 ? `${noun} ${address}` : `${noun}s ${address} to ${address + count - 1}`} of unit ${unit}`;
}
