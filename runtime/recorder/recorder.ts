/** The event recorder, as the controller sees it. */
import { randomInt } from 'node:crypto';
import type { Subscription } from 'rxjs';
import type { CommandOutcome, ControlView, Log } from '../ports.ts';
import { recordFile } from '../state-folder.ts';
import type { Note } from './block.ts';
import { type Catalogue, channelsOf } from './channels.ts';
import { Journal } from './journal.ts';
import { Outbox } from './outbox.ts';

/** docs/recorder.md shows that this holds over a year at 200 trains a day. */
export const DEFAULT_RECORD_BYTES = 1_000_000_000;
/** A mark this often shows how long a controller that was killed at rest had lived. */
const ALIVE_EVERY_MS = 60_000;
/** A fault that mends at once must still be seen. */
const LEAST_FAULT_MS = 3000;
const LONGEST_START_MS = 1000;
const LONGEST_STOP_MS = 3000;

export interface RecorderOptions {
  readonly stateDir: string;
  readonly log: Log;
  /** The value for `system.recorderFault`, on each change. The cause is logged. */
  readonly onFault: (faulty: boolean) => void;
  /** Beyond this size the oldest of the record is pruned. */
  readonly maxBytes?: number;
  /** The wall clock, where it is not `Date.now`. */
  readonly wallMs?: () => number;
}

export interface Recorder {
  /**
   * Resolves once all so far is on disk or has failed, and after a second at most. Waiting for it before the first
   * scan gives the thread time to start, so that even an early kill loses little.
   */
  written(): Promise<void>;
  /** Records a command that was turned away before it reached a scan. Those in a `ScanResult` need no call. */
  command(outcome: CommandOutcome): void;
  /** Records the stop and its reason, and closes the record. It takes three seconds at most, and never rejects. */
  stop(reason: string): Promise<void>;
}

/** Call it after `loadRetained` and before the first scan, while `view.values` holds just the retained values. */
export function startRecorder(view: ControlView, options: RecorderOptions): Recorder {
  return new Recording(view, options);
}

/** Waits for `work`, but no longer than `limitMs`. */
function within(limitMs: number, work: Promise<void>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, limitMs);
    void work.then(() => (clearTimeout(timer), resolve()));
  });
}

class Recording implements Recorder {
  readonly #options: RecorderOptions;
  readonly #outbox: Outbox;
  readonly #journal: Journal;
  readonly #subscription: Subscription;
  readonly #aliveTimer = setInterval(() => this.#note({ kind: 'alive' }), ALIVE_EVERY_MS).unref();
  #outage: { readonly reason: string; readonly sinceMs: number } | undefined;
  #faultTimer: NodeJS.Timeout | undefined;
  #faulty = false;
  #settled: PromiseWithResolvers<undefined> | undefined;
  #stopped: Promise<void> | undefined;

  constructor(view: ControlView, options: RecorderOptions) {
    const { stateDir, maxBytes = DEFAULT_RECORD_BYTES, wallMs = (): number => Date.now() } = options;
    const catalogue: Catalogue = { program: view.program, channels: channelsOf(view.program) };
    this.#options = options;
    this.#outbox = new Outbox(
      { file: recordFile(stateDir), maxBytes, run: randomInt(2 ** 47), catalogue: JSON.stringify(catalogue) },
      (problem) => (problem === '' ? this.#succeeded() : this.#failed(problem)),
    );
    this.#journal = new Journal(view, catalogue.channels, wallMs, (block) => this.#outbox.add(block));
    this.#subscription = view.scans$.subscribe((scan) => {
      this.#journal.scan(scan);
      this.#outbox.sendSoon();
    });
    this.#outbox.send();
  }

  written(): Promise<void> {
    return within(LONGEST_START_MS, this.#settle());
  }

  command(outcome: CommandOutcome): void {
    this.#note({ kind: 'command', ...outcome });
  }

  stop(reason: string): Promise<void> {
    this.#note({ kind: 'stop', reason });
    return (this.#stopped ??= within(LONGEST_STOP_MS, this.#close()));
  }

  async #close(): Promise<void> {
    this.#subscription.unsubscribe();
    clearInterval(this.#aliveTimer);
    clearTimeout(this.#faultTimer);
    await this.#settle();
    if (!this.#outbox.isEmpty) this.#options.log.error('The last events of this run could not be recorded');
    await this.#outbox.close();
  }

  async #settle(): Promise<void> {
    if (this.#outbox.isEmpty) return;
    this.#settled ??= Promise.withResolvers();
    const { promise } = this.#settled;
    this.#outbox.send();
    await promise;
  }

  #release(): void {
    this.#settled?.resolve(undefined);
    this.#settled = undefined;
  }

  #note(note: Note): void {
    if (this.#stopped) return;
    this.#journal.note(note);
    this.#outbox.sendSoon();
  }

  #succeeded(): void {
    const outage = this.#outage;
    if (outage) {
      this.#outage = undefined;
      this.#note({ kind: 'outage', reason: outage.reason, forMs: Math.round(performance.now() - outage.sinceMs) });
      this.#options.log.info('The event record is being written again');
      this.#faultTimer = setTimeout(() => this.#setFault(false), LEAST_FAULT_MS).unref();
    }
    if (this.#outbox.isEmpty) this.#release();
    else if (this.#settled) this.#outbox.send();
  }

  #failed(reason: string): void {
    if (!this.#outage) this.#options.log.error(`The event record cannot be written: ${reason}`);
    this.#outage ??= { reason, sinceMs: performance.now() };
    clearTimeout(this.#faultTimer);
    this.#setFault(true);
    this.#release();
  }

  #setFault(faulty: boolean): void {
    if (faulty === this.#faulty) return;
    this.#faulty = faulty;
    this.#options.onFault(faulty);
  }
}
