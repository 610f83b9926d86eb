/** By nearest rank. */
export function percentile(samples: readonly number[], percent: number): number {
  const sample = samples.toSorted((a, b) => a - b)[Math.ceil((percent / 100) * samples.length) - 1];
  if (sample === undefined) throw new Error('Nothing was measured');
  return sample;
}

export function median(samples: readonly number[]): number {
  return percentile(samples, 50);
}
