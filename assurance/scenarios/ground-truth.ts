import { formatDuration } from '../../dsl/syntax/units.ts';
import type { Cabinet } from '../simulator/cabinet.ts';
import { RED_LAMPS } from '../simulator/faults.ts';
import type { Train } from '../simulator/train.ts';

/** Reds that flash together are dark for a moment, and that is no break in the warning. */
const LONGEST_DARK_MS = 1500;

/**
 * Judges a fault-free run by the equipment alone, whatever the clauses say: while a train is on the road the reds
 * show and every barrier is down, and the warning before it came was as long as the crossing's Order requires.
 */
export class GroundTruth {
  /** The trains that have been judged as they reached the road. */
  arrivals = 0;
  readonly #cabinet: Cabinet;
  readonly #hasReds: boolean;
  readonly #requiredMs = new Map<string, number>();
  readonly #arrived = new WeakSet<Train>();
  readonly #reds = new Spell();
  readonly #warning = new Spell();

  constructor(cabinet: Cabinet, onFalse: (message: string) => void) {
    this.#cabinet = cabinet;
    this.#hasReds = RED_LAMPS.some((lamp) => cabinet.pointOf(lamp) !== undefined);
    for (const { line, requiredMs } of cabinet.program.clauses.flatMap(({ warnings }) => warnings)) {
      this.#requiredMs.set(line, Math.max(requiredMs, this.#requiredMs.get(line) ?? 0));
    }
    // With neither standard reds nor barriers, the model cannot tell what a warning looks like.
    if (!this.#hasReds && cabinet.booms.length === 0) return;
    cabinet.settled$.subscribe(() => {
      const reds = cabinet.isRedDriven('red_left') || cabinet.isRedDriven('red_right');
      this.#reds.note(reds, cabinet.nowMs);
      this.#warning.note(reds || cabinet.isDriven('amber'), cabinet.nowMs);
      for (const train of cabinet.trains) {
        const wrong = train.isIn(train.track.island) ? this.#judge(train) : undefined;
        if (wrong !== undefined) onFalse(`Train ${train.name} is on the road ${wrong}, with nothing at fault.`);
      }
    });
  }

  #judge(train: Train): string | undefined {
    const { booms, nowMs } = this.#cabinet;
    const arriving = !this.#arrived.has(train);
    this.#arrived.add(train);
    if (arriving) this.arrivals += 1;
    if (this.#hasReds && this.#reds.sinceMs === undefined) return 'with no reds showing';
    const open = booms.find(({ lowered }) => !lowered);
    if (open !== undefined) return `with barrier ${open.barrier.name} at ${Math.round(open.degrees)}°`;
    const givenMs = nowMs - (this.#warning.sinceMs ?? nowMs);
    const requiredMs = this.#requiredMs.get(train.track.line.name) ?? 0;
    if (!arriving || !this.#hasReds || givenMs >= requiredMs) return undefined;
    return `after ${formatDuration(givenMs)} of warning, where ${formatDuration(requiredMs)} is required`;
  }
}

/** How long a light has shown, across short breaks. */
class Spell {
  sinceMs: number | undefined;
  #lit = false;
  #lastLitMs = -Infinity;

  note(lit: boolean, nowMs: number): void {
    if (!this.#lit && nowMs - this.#lastLitMs > LONGEST_DARK_MS) this.sinceMs = undefined;
    if (lit || this.#lit) this.#lastLitMs = nowMs;
    if (lit) this.sinceMs ??= nowMs;
    this.#lit = lit;
  }
}
