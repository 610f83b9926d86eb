/** The recorder's thread. It answers each block with what went wrong, or with an empty text. */
import { open } from 'node:fs/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../problem.ts';
import { type BlockUpdate, Store, type StoreOptions } from './store.ts';

const FLUSH_AFTER_MS = 1000;
const COLLECT_EVERY_MS = 15_000;

const store = new Store(workerData as StoreOptions);
const logFile = `${(workerData as StoreOptions).file}-wal`;
let flushTimer: NodeJS.Timeout | undefined;
let flushProblem = '';
let unflushed = false;
let collectedMs = -Infinity;

/**
 * A commit is safe from a kill at once, and from a power cut when SQLite's log is flushed. That is done beside the
 * commits, so that a slow flush holds up none of them. SQLite has no locks on its log for our closing it to drop.
 */
async function flush(): Promise<void> {
  unflushed = false;
  try {
    const handle = await open(logFile, 'r+');
    await handle.datasync().finally(() => handle.close());
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') flushProblem = messageOf(error);
  }
  flushTimer = undefined;
  if (unflushed) flushSoon();
  collectGarbage();
}

/**
 * Each write leaves zlib's buffers behind, which only a full collection frees, and V8 would let them reach many
 * megabytes first. `wigwag run` exposes the collector. It works on this thread's own heap, so no scan waits for it.
 */
function collectGarbage(): void {
  if (performance.now() - collectedMs < COLLECT_EVERY_MS) return;
  collectedMs = performance.now();
  globalThis.gc?.();
}

function flushSoon(): void {
  unflushed = true;
  flushTimer ??= setTimeout(() => void flush(), FLUSH_AFTER_MS).unref();
}

parentPort?.on('message', (update: BlockUpdate | 'close') => {
  if (update === 'close') {
    store.close();
    parentPort?.close();
    return;
  }
  try {
    store.write(update);
    flushSoon();
    parentPort?.postMessage(flushProblem);
    flushProblem = '';
  } catch (error) {
    parentPort?.postMessage(messageOf(error));
  }
});
