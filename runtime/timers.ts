import type { SignalId } from '../dsl/program.ts';
import type { RunningTimer } from './ports.ts';

/** The timers that are counting. Finding the due ones costs nothing until the earliest deadline has come. */
export class Timers {
  readonly #running = new Map<SignalId, { sinceMs: number; dueMs: number }>();
  #earliestMs = Infinity;
  #earliestKnown = true;

  start(signal: SignalId, nowMs: number, presetMs: number): void {
    this.stop(signal);
    this.#running.set(signal, { sinceMs: nowMs, dueMs: nowMs + presetMs });
    this.#earliestMs = Math.min(this.#earliestMs, nowMs + presetMs);
  }

  stop(signal: SignalId): void {
    if (this.#running.get(signal)?.dueMs === this.#earliestMs) this.#earliestKnown = false;
    this.#running.delete(signal);
  }

  isRunning(signal: SignalId): boolean {
    return this.#running.has(signal);
  }

  isDue(signal: SignalId, nowMs: number): boolean {
    return nowMs >= (this.#running.get(signal)?.dueMs ?? Infinity);
  }

  get nextDueMs(): number {
    if (!this.#earliestKnown) {
      this.#earliestMs = Infinity;
      for (const { dueMs } of this.#running.values()) this.#earliestMs = Math.min(this.#earliestMs, dueMs);
      this.#earliestKnown = true;
    }
    return this.#earliestMs;
  }

  forEachDue(nowMs: number, visit: (signal: SignalId) => void): void {
    if (nowMs < this.nextDueMs) return;
    for (const [signal, { dueMs }] of this.#running) if (nowMs >= dueMs) visit(signal);
  }

  list(nowMs: number): RunningTimer[] {
    return Array.from(this.#running, ([signal, { sinceMs }]) => ({ signal, elapsedMs: nowMs - sinceMs }));
  }
}
