/** The time axis. A long spell in which nothing happens is cut out, so that the rest can still be read. */

const LONGEST_SPELL_MS = 30_000;
/** How much of a cut spell is kept at each end, and how much the cut itself takes up. */
const MARGIN_MS = 5000;
const CUT_MS = 2500;
const STEPS_S = [1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1800, 3600, 21_600, 86_400];
const LEAST_TICK_GAP = 21;

export interface Axis {
  readonly fromMs: number;
  readonly toMs: number;
  /** From 0 to the width. Times off either end go to that end. */
  x(atMs: number): number;
  readonly ticks: readonly { readonly x: number; readonly label: string }[];
  readonly cuts: readonly { readonly x: number; readonly width: number }[];
}

export function timeAxis(eventsMs: readonly number[], width: number): Axis {
  const sorted = eventsMs.toSorted((a, b) => a - b);
  const [fromMs, toMs] = [(sorted[0] ?? 0) - 1000, (sorted.at(-1) ?? 0) + 1000];
  const cuts = sorted.flatMap((atMs, index) => {
    const nextMs = sorted[index + 1] ?? atMs;
    return nextMs - atMs > LONGEST_SPELL_MS ? [{ fromMs: atMs + MARGIN_MS, toMs: nextMs - MARGIN_MS }] : [];
  });
  const shownMs = (atMs: number): number =>
    cuts.reduce((shown, cut) => {
      const share = Math.min(1, Math.max(0, (atMs - cut.fromMs) / (cut.toMs - cut.fromMs)));
      return shown - share * (cut.toMs - cut.fromMs - CUT_MS);
    }, atMs - fromMs);
  const scale = width / shownMs(toMs);
  const x = (atMs: number): number => Math.min(width, Math.max(0, shownMs(atMs) * scale));
  const stepMs = 1000 * (STEPS_S.find((step) => step * 1000 * scale >= LEAST_TICK_GAP) ?? 86_400);
  const ticks: { x: number; label: string }[] = [];
  [fromMs, ...cuts.map((cut) => cut.toMs)].forEach((startMs, index) => {
    const endMs = cuts[index]?.fromMs ?? toMs;
    for (let atMs = Math.ceil(startMs / stepMs) * stepMs; atMs <= endMs; atMs += stepMs) {
      const label = String(atMs / 1000);
      const room = Math.max(LEAST_TICK_GAP - 1, 4.5 * label.length);
      if (x(atMs) - (ticks.at(-1)?.x ?? -Infinity) >= room) ticks.push({ x: x(atMs), label });
    }
  });
  return { fromMs, toMs, x, ticks, cuts: cuts.map((cut) => ({ x: x(cut.fromMs), width: CUT_MS * scale })) };
}
