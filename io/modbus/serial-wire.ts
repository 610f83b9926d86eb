import type { SerialPort } from 'serialport';
import { hasGoodCrc, replyBytes } from './frames.ts';
import { frameGapMs, serialPort } from './serial-port.ts';
import type { SerialEndpoint } from './url.ts';
import { inPlainWords, type Wire, type WireListener } from './wire.ts';

const NOTHING = Buffer.alloc(0);

/** Modbus RTU. It is ready once the line has been quiet, and a reply counts only when silence has followed it. */
export class SerialWire implements Wire {
  readonly #port: SerialPort;
  readonly #listener: WireListener;
  readonly #opened: Promise<void>;
  readonly #gapMs: number;
  #quiet: NodeJS.Timeout | undefined;
  #gap: NodeJS.Timeout | undefined;
  #request: Buffer | undefined;
  #reply = NOTHING;

  constructor(endpoint: SerialEndpoint, quietMs: number, listener: WireListener) {
    this.#listener = listener;
    // Node's timers count whole milliseconds, and so can run up to one short.
    this.#gapMs = frameGapMs(endpoint) + 1;
    this.#port = serialPort(endpoint)
      .on('error', (error) => listener.fault(inPlainWords(error)))
      .on('close', () => listener.fault('the serial port has gone'))
      .on('data', (chunk: Buffer) => this.#receive(chunk));
    this.#opened = new Promise((resolve) => {
      this.#port.open((error) => {
        resolve();
        if (error !== null) return listener.fault(inPlainWords(error));
        this.#quiet = setTimeout(() => {
          this.#quiet = undefined;
          listener.ready();
        }, quietMs);
      });
    });
  }

  send(request: Buffer): void {
    this.#request = request;
    this.#port.write(request);
  }

  async close(): Promise<void> {
    await this.#opened;
    clearTimeout(this.#quiet);
    clearTimeout(this.#gap);
    // The port stays locked until it is closed, even after an error.
    if (this.#port.isOpen) await new Promise((resolve) => this.#port.close(resolve));
  }

  #receive(chunk: Buffer): void {
    if (this.#quiet !== undefined) return void this.#quiet.refresh();
    if (this.#request === undefined) return this.#listener.fault('it sent a reply that nothing had asked for');
    const reply = (this.#reply = Buffer.concat([this.#reply, chunk]));
    const spareBytes = reply.length - replyBytes(this.#request, reply);
    if (spareBytes < 0) return;
    if (spareBytes > 0) return this.#listener.fault('a reply was too long, or came twice');
    if (!hasGoodCrc(reply)) return this.#listener.fault('a reply was garbled: check the baud rate, parity and cable');
    this.#gap = setTimeout(() => {
      this.#request = undefined;
      this.#reply = NOTHING;
      this.#listener.reply(reply);
    }, this.#gapMs);
  }
}
