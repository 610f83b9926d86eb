export type Dimension = 'duration' | 'distance' | 'speed' | 'rate';

export interface Unit {
  readonly dimension: Dimension;
  /** To milliseconds, metres, metres a second, or flashes a minute. */
  readonly factor: number;
}

const spellings: readonly [Dimension, number, string][] = [
  ['duration', 1, 'ms msec millisecond milliseconds'],
  ['duration', 1000, 's sec secs second seconds'],
  ['duration', 60_000, 'min mins minute minutes'],
  ['duration', 3_600_000, 'h hour hours'],
  ['distance', 1, 'm metre metres meter meters'],
  ['distance', 1000, 'km'],
  ['distance', 0.9144, 'yd yds yard yards'],
  ['speed', 0.44704, 'mph'],
  ['speed', 1 / 3.6, 'km/h kph kmh'],
  ['speed', 1, 'm/s'],
  ['rate', 1, 'fpm'],
];

/** By spelling, in lower case. */
export const units: ReadonlyMap<string, Unit> = new Map(
  spellings.flatMap(([dimension, factor, words]) => words.split(' ').map((word) => [word, { dimension, factor }])),
);

/** Rounded, so that `1.1 s` and `1100 ms` are the same number. */
export function convert(amount: number, unit: Unit): number {
  return Number((amount * unit.factor).toPrecision(12));
}

export function formatDuration(ms: number): string {
  return `${Number((ms / 1000).toFixed(3))} s`;
}
