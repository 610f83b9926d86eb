import type { SignalId } from '../dsl/program.ts';
import type { RunningTimer } from './ports.ts';

/** The timers that are counting. Finding the due ones costs nothing until the earliest deadline has come. */
export class Timers {
  /** In no order. */
  readonly #running: SignalId[] = [];
  /** By signal: its place in `#running`, when it started, and when it is due, which is never if it is not running. */
  readonly #places: Int32Array;
  readonly #sinceMs: Float64Array;
  readonly #dueMs: Float64Array;
  #earliestMs = Infinity;
  #earliestKnown = true;

  constructor(signalCount: number) {
    this.#places = new Int32Array(signalCount);
    this.#sinceMs = new Float64Array(signalCount);
    this.#dueMs = new Float64Array(signalCount).fill(Infinity);
  }

  start(signal: SignalId, nowMs: number, presetMs: number): void {
    this.stop(signal);
    this.#places[signal] = this.#running.push(signal) - 1;
    this.#sinceMs[signal] = nowMs;
    this.#dueMs[signal] = nowMs + presetMs;
    this.#earliestMs = Math.min(this.#earliestMs, nowMs + presetMs);
  }

  stop(signal: SignalId): void {
    if (!this.isRunning(signal)) return;
    if (this.#dueMs[signal] === this.#earliestMs) this.#earliestKnown = false;
    this.#dueMs[signal] = Infinity;
    const last = this.#running.pop() as SignalId;
    if (last === signal) return;
    const place = this.#places[signal] as number;
    this.#running[place] = last;
    this.#places[last] = place;
  }

  isRunning(signal: SignalId): boolean {
    return this.#dueMs[signal] !== Infinity;
  }

  isDue(signal: SignalId, nowMs: number): boolean {
    return nowMs >= (this.#dueMs[signal] as number);
  }

  get nextDueMs(): number {
    if (!this.#earliestKnown) {
      let earliestMs = Infinity;
      for (const signal of this.#running) earliestMs = Math.min(earliestMs, this.#dueMs[signal] as number);
      this.#earliestMs = earliestMs;
      this.#earliestKnown = true;
    }
    return this.#earliestMs;
  }

  forEachDue(nowMs: number, visit: (signal: SignalId) => void): void {
    if (nowMs < this.nextDueMs) return;
    for (const signal of this.#running) if (this.isDue(signal, nowMs)) visit(signal);
  }

  list(nowMs: number): RunningTimer[] {
    return this.#running.map((signal) => ({ signal, elapsedMs: nowMs - (this.#sinceMs[signal] as number) }));
  }
}
