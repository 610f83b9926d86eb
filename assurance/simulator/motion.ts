/** An event is timed this much after its mark is reached, so that rounding never leaves a moving part short of it. */
const JUST_AFTER_MS = 0.01;

/** How long until something moving from `position` is past the next mark or at `limit`. The sign of `perMs` is its way. */
export function msToNextMark(position: number, perMs: number, marks: readonly number[], limit: number): number {
  if (perMs === 0) return Infinity;
  let soonestMs = (limit - position) / perMs;
  for (const mark of marks) {
    const ms = (mark - position) / perMs;
    if (ms >= 0 && ms < soonestMs) soonestMs = ms;
  }
  return soonestMs + JUST_AFTER_MS;
}

/** Moves by `step`, but not beyond `limit`. */
export function moveUpTo(position: number, step: number, limit: number): number {
  if (step === 0) return position;
  return step > 0 ? Math.min(position + step, limit) : Math.max(position + step, limit);
}
