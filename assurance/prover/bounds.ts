/**
 * Bounds on differences of times, as exact integers. A bound is a whole number of microseconds times `SCALE`, less one
 * if it is strict, so bounds compare as numbers do and no rounding ever enters a proof.
 */
export type Bound = number;

const SCALE = 1024;

export const atMost = (us: number): Bound => us * SCALE;
export const below = (us: number): Bound => us * SCALE - 1;
export const microsecondsOf = (bound: Bound): number => Math.ceil(bound / SCALE) + 0;
export const isStrict = (bound: Bound): boolean => bound % SCALE !== 0;

/** The bound on `b - a` that holds exactly when `bound` on `a - b` does not. */
export const opposite = (bound: Bound): Bound => -bound - 1;

/** The bound on `a - c`, given those on `a - b` and `b - c`. */
export function chain(first: Bound, second: Bound): Bound {
  return first + second + (isStrict(first) && isStrict(second) ? 1 : 0);
}

/** `a - b` is within `bound`, where `a` and `b` number instants. */
export interface Difference {
  readonly a: number;
  readonly b: number;
  readonly bound: Bound;
}
