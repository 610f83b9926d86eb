/**
 * A block is a stretch of the record that can be read alone: the whole state of the logic at one moment, then what
 * happened after. docs/recorder.md gives the layout.
 */
import type { SignalId } from '../../dsl/program.ts';
import type { CommandOutcome } from '../ports.ts';

/** The state of the logic between two scans. */
export interface Snapshot {
  readonly nowMs: number;
  /** Added to any scan time in the block, it gives the wall-clock time. */
  readonly wallOffsetMs: number;
  readonly periodMs: number;
  /** Every signal, recorded or not. */
  readonly values: Readonly<Uint8Array>;
  /** The timers that are counting, each with the time of the scan that started it. */
  readonly timers: ReadonlyMap<SignalId, number>;
}

export type Note =
  | { readonly kind: 'start' | 'alive' }
  | { readonly kind: 'stop'; readonly reason: string }
  | { readonly kind: 'clock'; readonly byMs: number }
  | { readonly kind: 'outage'; readonly reason: string; readonly forMs: number }
  | ({ readonly kind: 'command' } & CommandOutcome);

/** A scan, with the recorded signals that it changed over; or a note, which changes none. */
export interface Entry {
  readonly nowMs: number;
  readonly changed: readonly SignalId[];
  readonly note: Note | undefined;
}

/** A block's index has a bit for each of these, and then one for each recorded signal that changes in it. */
export const INDEX_BITS = { notice: 0, command: 1, firstSignal: 2 } as const;

export function setBit(bits: Uint8Array, bit: number): void {
  bits[bit >>> 3] = (bits[bit >>> 3] as number) | (1 << (bit & 7));
}

export function hasBit(bits: Uint8Array, bit: number): boolean {
  return ((bits[bit >>> 3] ?? 0) & (1 << (bit & 7))) !== 0;
}

const NOTE_TAG = 0;
const NO_SIGNALS: readonly SignalId[] = [];
const double = new DataView(new ArrayBuffer(8));

/** Builds one block. Times are stored to the last bit, since replay compares them with timers' deadlines. */
export class BlockWriter {
  readonly index: Uint8Array;
  readonly #snapshotMs: number;
  readonly #wallOffsetMs: number;
  /** For each signal, its place among the recorded ones, or -1. */
  readonly #channels: Int32Array;
  readonly #snapshotBytes: number;
  #bytes = new Uint8Array(1024);
  #length = 0;
  #lastHigh = 0;
  #lastMs: number;

  constructor(snapshot: Snapshot, channels: Int32Array, channelCount: number) {
    this.index = new Uint8Array(Math.ceil((INDEX_BITS.firstSignal + channelCount) / 8));
    this.#channels = channels;
    this.#snapshotMs = this.#lastMs = snapshot.nowMs;
    this.#wallOffsetMs = snapshot.wallOffsetMs;
    for (const value of [snapshot.nowMs, snapshot.wallOffsetMs, snapshot.periodMs]) this.#time(value);
    const bits = new Uint8Array(Math.ceil(snapshot.values.length / 8));
    for (let signal = 0; signal < snapshot.values.length; signal += 1)
      if (snapshot.values[signal]) setBit(bits, signal);
    this.#number(snapshot.values.length);
    for (const byte of bits) this.#byte(byte);
    this.#number(snapshot.timers.size);
    for (const [signal, sinceMs] of snapshot.timers) {
      this.#number(signal);
      this.#time(sinceMs);
    }
    this.#snapshotBytes = this.#length;
  }

  get entryBytes(): number {
    return this.#length - this.#snapshotBytes;
  }

  /** The wall-clock times that it spans, rounded outward. */
  get span(): { fromMs: number; toMs: number } {
    const offsetMs = this.#wallOffsetMs;
    return { fromMs: Math.floor(this.#snapshotMs + offsetMs), toMs: Math.ceil(this.#lastMs + offsetMs) };
  }

  bytes(): Uint8Array {
    return this.#bytes.slice(0, this.#length);
  }

  scan(nowMs: number, changed: readonly SignalId[]): void {
    let count = 0;
    for (const signal of changed) if (this.#channels[signal] !== -1) count += 1;
    this.#entry(count + 1, nowMs);
    for (const signal of changed) {
      const channel = this.#channels[signal] as number;
      if (channel === -1) continue;
      this.#number(channel);
      setBit(this.index, INDEX_BITS.firstSignal + channel);
    }
  }

  note(nowMs: number, note: Note): void {
    const text = Buffer.from(JSON.stringify(note));
    this.#entry(NOTE_TAG, nowMs);
    this.#number(text.length);
    for (const byte of text) this.#byte(byte);
    if (note.kind !== 'alive') setBit(this.index, note.kind === 'command' ? INDEX_BITS.command : INDEX_BITS.notice);
  }

  #entry(tag: number, nowMs: number): void {
    this.#number(tag);
    this.#time(nowMs);
    this.#lastMs = Math.max(this.#lastMs, nowMs);
  }

  /** The high half of a double hardly moves from one scan to the next, so only its step is stored. */
  #time(valueMs: number): void {
    double.setFloat64(0, valueMs);
    const high = double.getUint32(0);
    this.#number((high - this.#lastHigh) >>> 0);
    this.#lastHigh = high;
    for (let at = 4; at < 8; at += 1) this.#byte(double.getUint8(at));
  }

  #number(value: number): void {
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.#byte((rest & 0x7f) | 0x80);
    this.#byte(rest);
  }

  #byte(byte: number): void {
    if (this.#length === this.#bytes.length) {
      const larger = new Uint8Array(this.#length * 2);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.#bytes[this.#length++] = byte;
  }
}

class Cursor {
  readonly #bytes: Buffer;
  #at = 0;
  #lastHigh = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  get done(): boolean {
    return this.#at >= this.#bytes.length;
  }

  take(length: number): Buffer {
    if (this.#at + length > this.#bytes.length) throw new Error('it ends too soon');
    return this.#bytes.subarray(this.#at, (this.#at += length));
  }

  number(): number {
    for (let value = 0, shift = 0; shift < 35; shift += 7) {
      const byte = this.#bytes[this.#at++];
      if (byte === undefined) break;
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value >>> 0;
    }
    throw new Error('a number in it is cut short');
  }

  time(): number {
    this.#lastHigh = (this.#lastHigh + this.number()) >>> 0;
    double.setUint32(0, this.#lastHigh);
    double.setUint32(4, this.#bytes.readUInt32BE(this.#at));
    this.#at += 4;
    return double.getFloat64(0);
  }
}

/** `recorded` lists the recorded signals in the order of their channels. */
export function decodeBlock(bytes: Buffer, recorded: readonly SignalId[]): { snapshot: Snapshot; entries: Entry[] } {
  const cursor = new Cursor(bytes);
  const snapshot = readSnapshot(cursor);
  const entries: Entry[] = [];
  while (!cursor.done) {
    const tag = cursor.number();
    const nowMs = cursor.time();
    if (tag === NOTE_TAG) {
      entries.push({ nowMs, changed: NO_SIGNALS, note: JSON.parse(cursor.take(cursor.number()).toString()) as Note });
      continue;
    }
    const changed: SignalId[] = [];
    while (changed.length < tag - 1) {
      const signal = recorded[cursor.number()];
      if (signal === undefined) throw new Error('it names a signal that its program lacks');
      changed.push(signal);
    }
    entries.push({ nowMs, changed, note: undefined });
  }
  return { snapshot, entries };
}

function readSnapshot(cursor: Cursor): Snapshot {
  const [nowMs, wallOffsetMs, periodMs] = [cursor.time(), cursor.time(), cursor.time()];
  const count = cursor.number();
  const bits = cursor.take(Math.ceil(count / 8));
  const values = new Uint8Array(count).map((_, signal) => Number(hasBit(bits, signal)));
  const timers = new Map<SignalId, number>();
  for (let left = cursor.number(); left > 0; left -= 1) timers.set(cursor.number(), cursor.time());
  return { nowMs, wallOffsetMs, periodMs, values, timers };
}
