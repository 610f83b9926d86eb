import { once } from 'node:events';
import { extname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Page, Query } from './pages.ts';

const ENTRY = join(import.meta.dirname, `worker${extname(import.meta.filename)}`);
const LONGEST_QUERY_MS = 20_000;
const IDLE_MS = 30_000;
const MAX_WAITING = 500;

/** Puts queries to the record on another thread, in turn, so that a search of a year never holds up live values. */
export class Historian {
  readonly #stateDir: string;
  #worker: Worker | undefined;
  #idle: NodeJS.Timeout | undefined;
  #last: Promise<unknown> = Promise.resolve();
  #waiting = 0;

  constructor(stateDir: string) {
    this.#stateDir = stateDir;
  }

  read<T>(query: Query): Promise<Page<T>> {
    if (this.#waiting >= MAX_WAITING) return Promise.reject(new Error('too many history reads are waiting'));
    this.#waiting++;
    const page = this.#last.then(() => this.#ask<T>(query));
    this.#last = page.catch(() => this.rest()).finally(() => this.#waiting--);
    return page;
  }

  /** Ends the thread, until the next query needs it. */
  rest(): void {
    clearTimeout(this.#idle);
    void this.#worker?.terminate();
    this.#worker = undefined;
  }

  async #ask<T>(query: Query): Promise<Page<T>> {
    clearTimeout(this.#idle);
    this.#worker ??= new Worker(ENTRY, { workerData: this.#stateDir }).on('error', () => undefined);
    this.#worker.postMessage(query);
    const [page] = (await once(this.#worker, 'message', { signal: AbortSignal.timeout(LONGEST_QUERY_MS) })) as [
      Page<T>,
    ];
    this.#idle = setTimeout(() => this.rest(), IDLE_MS);
    return page;
  }
}
