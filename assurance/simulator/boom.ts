import type { Barrier } from '../../dsl/program.ts';
import type { BarrierFault } from './faults.ts';
import { moveUpTo, msToNextMark } from './motion.ts';

export const UPRIGHT_DEGREES = 85;
const RAISED_DEGREES = 83;
const HALF_DEGREES = 45;
const LOWERED_DEGREES = 2;
const CONTACTS_DEGREES = [LOWERED_DEGREES, HALF_DEGREES, RAISED_DEGREES];
const BY_HAND_DEGREES_PER_MS = 30 / 1000;

/** Which way a machine is sent: up, down, or neither. */
export type Way = 1 | -1 | 0;

/** A barrier machine and its boom. It moves at a steady rate between 0°, across the road, and 85°. */
export class Boom {
  readonly barrier: Barrier;
  degrees: number;
  fault: BarrierFault | undefined;
  #perMs = 0;
  #limit = 0;

  /** It starts as it would be found with no controller: fallen if nothing holds it up, and otherwise raised. */
  constructor(barrier: Barrier) {
    this.barrier = barrier;
    this.degrees = barrier.drive === 'gravity' ? 0 : UPRIGHT_DEGREES;
  }

  get raised(): boolean {
    return this.degrees >= RAISED_DEGREES;
  }

  get above45(): boolean {
    return this.degrees >= HALF_DEGREES;
  }

  get lowered(): boolean {
    return this.degrees <= LOWERED_DEGREES;
  }

  get intact(): boolean {
    return this.fault?.how !== 'dislocated';
  }

  /** The way that it is really moving, whatever it was told. */
  get moving(): Way {
    return Math.sign(this.#perMs) as Way;
  }

  /** Until a contact next changes, or it comes to rest. */
  get msToNextEvent(): number {
    return msToNextMark(this.degrees, this.#perMs, CONTACTS_DEGREES, this.#limit);
  }

  drive(way: Way): void {
    const { fault, barrier, degrees } = this;
    let limit = way === 0 ? degrees : way > 0 ? UPRIGHT_DEGREES : 0;
    if (fault?.how === 'lifted') limit = Math.max(limit, fault.degrees);
    if (fault?.how === 'sinking') limit = Math.min(limit, fault.degrees);
    if (fault?.how === 'stuck') {
      const jam = fault.degrees ?? degrees;
      if ((jam - degrees) * (limit - jam) >= 0) limit = jam;
    }
    const rising = limit > degrees;
    let travelMs = rising ? barrier.raiseMs : barrier.lowerMs;
    if (fault?.how === 'slow') travelMs = fault.travelMs ?? travelMs * 2;
    const rate = rising && way <= 0 ? BY_HAND_DEGREES_PER_MS : UPRIGHT_DEGREES / travelMs;
    this.#limit = limit;
    this.#perMs = limit === degrees ? 0 : rising ? rate : -rate;
  }

  move(elapsedMs: number): void {
    this.degrees = moveUpTo(this.degrees, this.#perMs * elapsedMs, this.#limit);
  }
}
