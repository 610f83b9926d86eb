import { Connection, ExchangeFailure } from './connection.ts';
import type { Module } from './module.ts';
import { LONGEST_WAIT_MS, type Timing } from './timing.ts';
import type { Endpoint } from './url.ts';

/** The pause before a device is tried again: while it is still good, once lost, and once lost on a link with others. */
const REST_MS = { good: 10, lost: 100, lostAndSharing: 600 } as const;
const SAFE_WRITE_ATTEMPTS = 3;

/** One socket or serial line. Its devices take turns, with one request in flight; no other link ever waits for it. */
export class Link {
  readonly #endpoint: Endpoint;
  readonly #timing: Timing;
  readonly #modules: readonly Module[];
  /** The devices whose last turn failed, longest-waiting first, and when each may be tried again. */
  readonly #failing = new Map<Module, number>();
  #connection: Connection | undefined;
  #connections = 0;
  #work: Promise<void> | undefined;
  #polled = false;
  #closing = false;

  constructor(endpoint: Endpoint, timing: Timing, modules: readonly Module[]) {
    this.#endpoint = endpoint;
    this.#timing = timing;
    this.#modules = modules;
  }

  get reconnects(): number {
    return Math.max(0, this.#connections - 1);
  }

  poll(): void {
    this.#polled = true;
    this.wake();
  }

  /** Starts on whatever is due, unless the link is at work already. */
  wake(): void {
    if (this.#work !== undefined || !this.#hasWork()) return;
    this.#work = this.#run().finally(() => {
      this.#work = undefined;
      this.wake();
    });
  }

  /** Writes the safe outputs, and names the devices that did not confirm them. */
  async close(): Promise<string[]> {
    this.#closing = true;
    // An error in the work has been thrown already, and must not keep the outputs on.
    await this.#work?.catch(() => undefined);
    const unsafe = new Set(this.#modules.filter((module) => module.outputs.isTouched));
    for (let attempt = 0; attempt < SAFE_WRITE_ATTEMPTS; attempt += 1) {
      for (const module of unsafe) {
        if (await this.#attempt(module, (connection) => module.writeSafeOutputs(connection))) unsafe.delete(module);
      }
    }
    await this.#connection?.close();
    return Array.from(unsafe, ({ device }) => device.name);
  }

  #hasWork(): boolean {
    if (this.#closing) return false;
    return this.#polled || this.#modules.some((module) => module.outputs.isChanged && !this.#failing.has(module));
  }

  /** One round. A failing device costs the others a timeout, so only one is tried in each. */
  async #run(): Promise<void> {
    const polled = this.#polled;
    this.#polled = false;
    const retry = polled && this.#failing.size > 0 ? this.#nextRetry() : undefined;
    for (const module of this.#modules) {
      if (this.#closing) return;
      if (this.#failing.has(module) && module !== retry) continue;
      if (polled) await this.#attempt(module, (connection) => module.takeTurn(connection));
      else if (module.outputs.isChanged) await this.#attempt(module, (connection) => module.write(connection));
    }
  }

  #nextRetry(): Module | undefined {
    const nowMs = performance.now();
    return this.#failing.entries().find(([, retryMs]) => retryMs <= nowMs)?.[0];
  }

  async #attempt(module: Module, exchange: (connection: Connection) => Promise<void>): Promise<boolean> {
    let connection: Connection | undefined;
    try {
      connection = this.#connection?.isOpen === true ? this.#connection : await this.#connect();
      connection.requests = 0;
      await exchange(connection);
      this.#failing.delete(module);
      return true;
    } catch (error) {
      if (!(error instanceof ExchangeFailure)) throw error;
      if (!this.#closing) module.status.failed(error.message);
      this.#failing.delete(module);
      this.#failing.set(module, performance.now() + this.#restMs(module));
      return false;
    } finally {
      module.status.requests += connection?.requests ?? 0;
    }
  }

  #restMs(module: Module): number {
    if (module.isGood) return REST_MS.good;
    const sharing = this.#modules.some((other) => other.isGood);
    const restMs = sharing ? REST_MS.lostAndSharing : Math.min(REST_MS.lost, module.device.staleMs / 5);
    return Math.max(REST_MS.good, Math.min(restMs, 900 - this.#timing.replyMs - this.#timing.quietMs));
  }

  async #connect(): Promise<Connection> {
    await this.#connection?.close();
    // While there are good inputs to save, give up early and try again. Otherwise a slow network may take its time.
    const hurried = this.#closing || this.#modules.some((module) => module.isGood);
    const connection = new Connection(this.#endpoint, this.#timing, hurried ? this.#timing.replyMs : LONGEST_WAIT_MS);
    this.#connection = connection;
    await connection.ready;
    this.#connections += 1;
    return connection;
  }
}
