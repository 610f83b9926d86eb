/**
 * A fast Modbus TCP module, with the two functions that the standard cabinet needs. It flips one input at random, and
 * times the coil that answers. A flip needs no timer: it is given a moment, and every read from then on shows it.
 */
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { LOOPBACK } from '../../cli/demo/free-ports.ts';
import { FUNCTION, TCP_HEADER_BYTES } from '../../io/modbus/frames.ts';
import { sharedClockMs } from '../../io/service/messages.ts';
import { answerWith, peerSettings } from '../support/peer.ts';

export interface ModuleSettings {
  /** By address, at rest. */
  readonly inputs: readonly boolean[];
  /** The coil is to be the opposite of the input. */
  readonly input: number;
  readonly coil: number;
}

export interface Flips {
  readonly forMs: number;
  /** The least time from one answer to the next flip. A random time, up to as long again, is added. */
  readonly restMs: number;
}

export interface Flip {
  /** On the clock that processes share. */
  readonly atMs: number;
  readonly value: boolean;
  /** Infinite if no answer came. */
  reactionMs: number;
}

export interface ModuleReport {
  readonly port: number;
  readonly firstWriteMs?: number;
  readonly flips: readonly Flip[];
}

const LONGEST_ANSWER_MS = 5000;
const DATA_AT = TCP_HEADER_BYTES + 7;

const settings = peerSettings<ModuleSettings>();
const inputs = [...settings.inputs];
let firstWriteMs: number | undefined;
let pending: { readonly flip: Flip; answered(): void } | undefined;

function read(request: Buffer, nowMs: number): Buffer {
  const [address, count] = [request.readUInt16BE(8), request.readUInt16BE(10)];
  if (pending !== undefined && nowMs >= pending.flip.atMs) inputs[settings.input] = pending.flip.value;
  const bytes = Math.ceil(count / 8);
  const reply = Buffer.allocUnsafe(TCP_HEADER_BYTES + 3 + bytes).fill(0);
  request.copy(reply, 0, 0, 8);
  reply[8] = bytes;
  for (let bit = 0; bit < count; bit += 1) {
    if (inputs[address + bit]) reply[9 + (bit >> 3)] = reply.readUInt8(9 + (bit >> 3)) | (1 << (bit & 7));
  }
  return reply;
}

function write(request: Buffer, nowMs: number): Buffer {
  firstWriteMs ??= nowMs;
  const bit = settings.coil - request.readUInt16BE(8);
  const on = ((request.readUInt8(DATA_AT + (bit >> 3)) >> (bit & 7)) & 1) === 1;
  if (pending !== undefined && inputs[settings.input] === pending.flip.value && on !== pending.flip.value) {
    pending.flip.reactionMs = nowMs - pending.flip.atMs;
    pending.answered();
    pending = undefined;
  }
  return request.subarray(0, DATA_AT - 1);
}

async function flipFor({ forMs = 0, restMs = 0 }: Partial<Flips>): Promise<Flip[]> {
  const flips: Flip[] = [];
  for (const endMs = sharedClockMs() + forMs; sharedClockMs() < endMs;) {
    const atMs = sharedClockMs() + restMs * (1 + Math.random());
    const flip = { atMs, value: !inputs[settings.input], reactionMs: Infinity };
    flips.push(flip);
    const answer = new Promise<void>((answered) => (pending = { flip, answered }));
    await Promise.race([answer, sleep(LONGEST_ANSWER_MS)]);
    if (flip.reactionMs === Infinity) throw new Error('The coil did not answer the input');
  }
  return flips;
}

// Each client has one small request in flight, so on loopback a chunk is a request.
const server = createServer({ noDelay: true }, (socket) => {
  socket.on('error', () => undefined);
  socket.on('data', (request: Buffer) => {
    const reply = (request[7] === FUNCTION.readDiscretes ? read : write)(request, sharedClockMs());
    reply.writeUInt16BE(reply.length - TCP_HEADER_BYTES, 4);
    socket.write(reply);
  });
});
await once(server.listen(0, LOOPBACK), 'listening');
const { port } = server.address() as AddressInfo;
answerWith(async (flips: Partial<Flips>): Promise<ModuleReport> => ({
  flips: await flipFor(flips),
  port,
  firstWriteMs,
}));
