/** Where the controller gets its time, so that tests can give it virtual time. */
export interface Clock {
  /** Monotonic: setting the wall clock does not move it. It may hold fractions of a millisecond. */
  nowMs(): number;
  wallMs(): number;
  /** Each of these two gives a function that cancels it. */
  after(delayMs: number, action: () => void): () => void;
  every(periodMs: number, action: () => void): () => void;
  /** Runs an action as soon as the work in hand is done, before any timer or reply. */
  soon(action: () => void): void;
}

export const realClock: Clock = {
  nowMs: () => performance.now(),
  wallMs: () => Date.now(),
  after(delayMs, action) {
    const timer = setTimeout(action, delayMs);
    return () => clearTimeout(timer);
  },
  every(periodMs, action) {
    const timer = setInterval(action, periodMs);
    return () => clearInterval(timer);
  },
  soon: (action) => queueMicrotask(action),
};
