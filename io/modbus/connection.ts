import { EventEmitter } from 'node:events';
import modbusSerial from 'modbus-serial';
import type { RegisterWrite } from '../../dsl/program.ts';
import { messageOf } from '../../runtime/problem.ts';
import { type Block, describeBlock, type WriteBlock } from './blocks.ts';
import { EXCEPTION, mismatch } from './frames.ts';
import { SerialWire } from './serial-wire.ts';
import { TcpWire } from './tcp-wire.ts';
import type { Timing } from './timing.ts';
import type { Endpoint } from './url.ts';
import type { Wire, WireListener } from './wire.ts';

const ModbusClient = modbusSerial.default;
const readMethods = {
  coil: 'writeFC1',
  discrete: 'writeFC2',
  holding_register: 'writeFC3',
  input_register: 'writeFC4',
} as const;

/** An exchange that came to nothing. Any other error is a fault in this program. */
export class ExchangeFailure extends Error {}

/** The device answered with an exception. The connection is still good. */
export class Refusal extends ExchangeFailure {
  readonly code: number;

  constructor(message: string, code: number) {
    super(message);
    this.code = code;
  }
}

type Span = Omit<Block, 'points'>;
type Done<T> = (error: (Error & { modbusCode?: number }) | null, result: T) => void;

/**
 * One socket, or one opening of a serial port, with a modbus-serial client of its own. It carries one request at a
 * time, and is finished by any fault but an exception reply: nothing from before a fault is ever read after it.
 */
export class Connection {
  readonly ready: Promise<void>;
  /** Counts what was sent, for whoever is using it. */
  requests = 0;
  readonly #wire: Wire;
  /** What modbus-serial takes for its port. */
  readonly #port = Object.assign(new EventEmitter(), {
    isOpen: true,
    open: (opened: () => void): void => opened(),
    write: (request: Buffer): void => this.#wire.send((this.#request = request)),
  });
  readonly #client = new ModbusClient(this.#port);
  #deadline: NodeJS.Timeout;
  #request: Buffer | undefined;
  #reject: ((failure: ExchangeFailure) => void) | undefined;
  #fault: string | undefined;
  #closed = Promise.resolve();

  constructor(endpoint: Endpoint, { replyMs, quietMs }: Timing, connectMs: number) {
    const { promise, resolve, reject } = Promise.withResolvers<undefined>();
    this.ready = promise;
    this.#reject = reject;
    this.#client.open();
    const neverReady = endpoint.kind === 'tcp' ? 'it did not take the connection' : 'the line never fell quiet';
    this.#deadline = setTimeout(() => this.#expire(neverReady), connectMs + quietMs);
    const listener: WireListener = {
      ready: () => {
        if (!this.isOpen) return;
        clearTimeout(this.#deadline);
        this.#deadline = setTimeout(() => this.#expire(`no reply came within ${replyMs} ms`), replyMs);
        this.#reject = undefined;
        resolve(undefined);
      },
      reply: (frame) => this.#receive(frame),
      fault: (reason) => this.#fail(reason),
    };
    this.#wire =
      endpoint.kind === 'tcp' ? new TcpWire(endpoint, listener) : new SerialWire(endpoint, quietMs, listener);
  }

  get isOpen(): boolean {
    return this.#fault === undefined;
  }

  /** Gives the data bytes of the reply. */
  read(span: Span): Promise<Buffer> {
    return this.#exchange('read', span, (done: Done<Buffer>) =>
      this.#client[readMethods[span.table]](span.unit, span.address, span.count, (error, result) =>
        done(error, result?.buffer),
      ),
    );
  }

  write(block: WriteBlock, words: number[]): Promise<unknown> {
    const { unit, table, address, mask } = block;
    return this.#exchange(mask === undefined ? 'write' : 'mask', block, (done) => {
      if (table === 'coil') this.#client.writeFC15(unit, address, words.map(Boolean), done);
      else if (mask === undefined) this.#client.writeFC16(unit, address, words, done);
      else this.#client.writeFC22(unit, address, ~mask & 0xffff, words[0] ?? 0, done);
    });
  }

  writeRegister(unit: number, { address, value }: RegisterWrite): Promise<unknown> {
    const span = { unit, table: 'holding_register', address, count: 1 } as const;
    return this.#exchange('write', span, (done) => this.#client.writeFC6(unit, address, value, done));
  }

  /** Resolves once the socket or port has been given back. A request in flight fails at once. */
  close(): Promise<void> {
    this.#fail('the controller closed the connection');
    return this.#closed;
  }

  #exchange<T>(verb: 'read' | 'write' | 'mask', span: Span, send: (done: Done<T>) => void): Promise<T> {
    if (this.#reject !== undefined) throw new Error('A Modbus request was made while another was in flight');
    return new Promise((resolve, reject) => {
      if (this.#fault !== undefined) return reject(new ExchangeFailure(this.#fault));
      this.#reject = reject;
      this.requests += 1;
      this.#deadline.refresh();
      send((error, result) => {
        if (error && error.modbusCode === undefined) return this.#fail(messageOf(error));
        this.#reject = undefined;
        if (error) reject(refusal(verb, span, error.modbusCode ?? 0, error.message));
        else resolve(result);
      });
    });
  }

  #receive(reply: Buffer): void {
    if (!this.isOpen || this.#request === undefined) return;
    const reason = mismatch(this.#request, reply);
    if (reason === undefined) this.#port.emit('data', reply);
    else this.#fail(reason);
  }

  /** After a stall of our own, timers run before replies are read: a reply that is already here gets its turn. */
  #expire(reason: string): void {
    const waiting = this.#reject;
    if (waiting !== undefined) setImmediate(() => this.#reject === waiting && this.#fail(reason));
  }

  #fail(reason: string): void {
    if (!this.isOpen) return;
    this.#fault = reason;
    clearTimeout(this.#deadline);
    this.#closed = this.#wire.close();
    this.#reject?.(new ExchangeFailure(reason));
    this.#reject = undefined;
  }
}

function refusal(verb: string, span: Span, code: number, detail: string): Refusal {
  const where = describeBlock(span);
  if (verb === 'mask' && code === EXCEPTION.illegalFunction) {
    const remedy = 'use coils, or declare all 16 of its bits as outputs';
    return new Refusal(`it has no masked write (function 22) for ${where}: ${remedy}`, code);
  }
  return new Refusal(`it refused to ${verb === 'read' ? 'read' : 'write'} ${where}: ${detail}`, code);
}
