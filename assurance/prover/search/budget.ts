export class OutOfTime extends Error {}

/** The time that a search may take. Its loops call `check`, which throws once the time has gone. */
export class Budget {
  readonly #endMs: number;

  constructor(ms: number) {
    this.#endMs = performance.now() + ms;
  }

  get leftMs(): number {
    return Math.max(0, this.#endMs - performance.now());
  }

  /** A budget of at most this long, within this one. */
  part(ms: number): Budget {
    return new Budget(Math.min(ms, this.leftMs));
  }

  check(): void {
    if (this.leftMs === 0) throw new OutOfTime();
  }
}
