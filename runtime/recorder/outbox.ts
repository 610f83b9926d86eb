/** Carries blocks to the recorder's thread, one at a time, and holds a bounded number while the disk is in trouble. */
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../problem.ts';
import type { BlockWriter } from './block.ts';
import type { BlockUpdate, StoreOptions } from './store.ts';

/** Changes that come this close together share a write. */
const GATHER_MS = 20;
const RETRY_MS = 1000;
const SLOW_MS = 3000;
/** The first write also has to start the thread and open the file. */
const SLOW_START_MS = 10_000;
const MOST_WAITING = 128;

interface Waiting {
  readonly seq: number;
  readonly block: BlockWriter;
  gap: string;
  writtenBytes: number;
}

export class Outbox {
  readonly #options: StoreOptions;
  readonly #onResult: (problem: string) => void;
  /** The last is the block being added to. */
  readonly #waiting: Waiting[] = [];
  #worker: Worker | undefined;
  #nextSeq = 0;
  #sentBytes: number | undefined;
  #sendTimer: NodeJS.Timeout | undefined;
  #slowTimer: NodeJS.Timeout | undefined;
  #problem = '';
  #closed = false;

  /** `onResult` is told of each write: what went wrong, or an empty text. */
  constructor(options: StoreOptions, onResult: (problem: string) => void) {
    this.#options = options;
    this.#onResult = onResult;
  }

  get isEmpty(): boolean {
    return this.#waiting.every(({ block, writtenBytes }) => block.entryBytes === writtenBytes);
  }

  add(block: BlockWriter): void {
    this.#waiting.push({ seq: this.#nextSeq++, block, gap: '', writtenBytes: -1 });
    if (this.#waiting.length <= MOST_WAITING) return;
    // The first may be partly on disk, or on its way there, so the one after it is given up.
    const [lost] = this.#waiting.splice(1, 1);
    const reason = lost?.gap || this.#problem || 'the disk is too slow';
    (this.#waiting[1] as Waiting).gap = reason;
    if (this.#problem === '') this.#report(reason);
  }

  sendSoon(delayMs = GATHER_MS): void {
    this.#sendTimer ??= setTimeout(() => {
      this.#sendTimer = undefined;
      this.send();
    }, delayMs).unref();
  }

  send(): void {
    if (this.#sentBytes !== undefined || this.#closed || this.isEmpty) return;
    while (this.#waiting[0]?.writtenBytes === this.#waiting[0]?.block.entryBytes) this.#waiting.shift();
    const { seq, gap, block } = this.#waiting[0] as Waiting;
    const update: BlockUpdate = { seq, gap, ...block.span, changes: block.index, bytes: block.bytes() };
    const slowMs = this.#worker ? SLOW_MS : SLOW_START_MS;
    this.#sentBytes = block.entryBytes;
    this.#slowTimer = setTimeout(() => this.#report('the disk is too slow'), slowMs).unref();
    try {
      (this.#worker ??= this.#startWorker()).postMessage(update);
    } catch (error) {
      this.#answered(`its thread cannot be started: ${messageOf(error)}`);
    }
  }

  /** Resolves once the thread has closed the file. */
  close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#sendTimer);
    clearTimeout(this.#slowTimer);
    const worker = this.#worker;
    worker?.postMessage('close');
    return new Promise((resolve) => (worker ? worker.once('exit', () => resolve()) : resolve()));
  }

  #startWorker(): Worker {
    const worker = new Worker(new URL(`./worker${extname(import.meta.filename)}`, import.meta.url), {
      workerData: this.#options,
      execArgv: [],
      // A small heap is collected sooner, which keeps megabytes off the control process.
      resourceLimits: { maxYoungGenerationSizeMb: 1, maxOldGenerationSizeMb: 32 },
    });
    let cause = 'its thread stopped';
    worker.on('message', (problem: string) => this.#answered(problem));
    worker.on('error', (error) => (cause = `its thread failed: ${messageOf(error)}`));
    worker.on('exit', () => {
      this.#worker = undefined;
      this.#answered(cause);
    });
    worker.unref();
    return worker;
  }

  #answered(problem: string): void {
    if (this.#closed) return;
    clearTimeout(this.#slowTimer);
    const first = this.#waiting[0];
    if (problem === '' && first) first.writtenBytes = this.#sentBytes ?? -1;
    this.#sentBytes = undefined;
    if (problem !== '') {
      clearTimeout(this.#sendTimer);
      this.#sendTimer = undefined;
      this.sendSoon(RETRY_MS);
    } else if (this.#sendTimer === undefined || this.#waiting.length > 1) {
      this.send();
    }
    this.#report(problem);
  }

  #report(problem: string): void {
    this.#problem = problem;
    this.#onResult(problem);
  }
}
