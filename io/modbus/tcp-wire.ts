import { connect, type Socket } from 'node:net';
import { CRC_BYTES, LONGEST_BODY_BYTES, TCP_HEADER_BYTES, withCrc, withTcpHeader } from './frames.ts';
import type { TcpEndpoint } from './url.ts';
import { inPlainWords, type Wire, type WireListener } from './wire.ts';

const SHORTEST_BODY_BYTES = 3;

/** Ids run on across connections and start anywhere, because a gateway can pass an old reply to a new connection. */
let lastTransaction = Math.floor(Math.random() * 0x10000);

/** Modbus TCP. Anything but the one reply to the one request in flight is a fault. */
export class TcpWire implements Wire {
  readonly #socket: Socket;
  readonly #listener: WireListener;
  #transaction = 0;
  #awaiting = false;
  #partial: Buffer | undefined;

  constructor({ host, port }: TcpEndpoint, listener: WireListener) {
    this.#listener = listener;
    // Reading into one buffer spares every scan the stream's allocations.
    const buffer = Buffer.alloc(2 * (TCP_HEADER_BYTES + LONGEST_BODY_BYTES));
    const callback = (length: number): boolean => (this.#receive(buffer.subarray(0, length)), true);
    this.#socket = connect({ host, port, noDelay: true, onread: { buffer, callback } })
      .on('connect', () => listener.ready())
      .on('error', (error) => listener.fault(inPlainWords(error)))
      .on('close', () => listener.fault('it closed the connection'));
  }

  send(request: Buffer): void {
    lastTransaction = (lastTransaction + 1) & 0xffff;
    this.#transaction = lastTransaction;
    this.#awaiting = true;
    this.#socket.write(withTcpHeader(this.#transaction, request, request.length - CRC_BYTES));
  }

  close(): Promise<void> {
    // A reset discards a write still waiting to be sent, which could otherwise arrive after a newer one.
    if (this.#awaiting && this.#socket.readyState === 'open') this.#socket.resetAndDestroy();
    else this.#socket.destroy();
    return Promise.resolve();
  }

  #receive(chunk: Buffer): void {
    if (!this.#awaiting) return this.#listener.fault('it sent a reply that nothing had asked for');
    const packet = this.#partial === undefined ? chunk : Buffer.concat([this.#partial, chunk]);
    this.#partial = undefined;
    if (packet.length >= TCP_HEADER_BYTES) {
      const bodyBytes = packet.readUInt16BE(4);
      if (packet.readUInt16BE(0) !== this.#transaction)
        return this.#listener.fault('a reply was to a different request');
      if (packet.readUInt16BE(2) !== 0 || bodyBytes < SHORTEST_BODY_BYTES || bodyBytes > LONGEST_BODY_BYTES) {
        return this.#listener.fault('a reply was not Modbus');
      }
      const spareBytes = packet.length - TCP_HEADER_BYTES - bodyBytes;
      if (spareBytes > 0) return this.#listener.fault('it sent more than one reply');
      if (spareBytes === 0) {
        this.#awaiting = false;
        return this.#listener.reply(withCrc(packet, TCP_HEADER_BYTES));
      }
    }
    this.#partial = Buffer.from(packet);
  }
}
