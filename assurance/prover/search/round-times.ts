import { type Difference, isStrict, microsecondsOf } from '../bounds.ts';

export const USUAL_GAP_US = 10_000;

/** What a strict bound, and the gap between two steps, is given to spare: the first of these that fits. */
const MARGINS_US = [
  [USUAL_GAP_US, USUAL_GAP_US],
  [1000, 1000],
  [1000, 0],
  [1, 0],
  [1 / 1024, 0],
] as const;

/** The earliest round times for start-up and then each step, in order, that satisfy the differences. */
export function roundTimesUs(steps: number, differences: readonly Difference[]): number[] {
  const timesUs = new Array<number>(steps + 1);
  for (const [strictUs, gapUs] of MARGINS_US) {
    timesUs.fill(0);
    const limits = differences.map(({ a, b, bound }) => ({
      a,
      b,
      us: microsecondsOf(bound) - (isStrict(bound) ? strictUs : 0),
    }));
    for (let a = 0; a < steps; a++) limits.push({ a, b: a + 1, us: a === 0 ? 0 : -gapUs });
    for (let round = 0; round <= timesUs.length; round++) {
      const broken = limits.filter(({ a, b, us }) => (timesUs[a] as number) - (timesUs[b] as number) > us);
      if (broken.length === 0) return timesUs;
      for (const { a, b, us } of broken) timesUs[b] = Math.max(timesUs[b] as number, (timesUs[a] as number) - us);
    }
  }
  return timesUs;
}
