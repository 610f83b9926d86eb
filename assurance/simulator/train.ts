import type { End, RailSignal } from '../../dsl/program.ts';
import { moveUpTo, msToNextMark } from './motion.ts';
import type { Section, Track } from './track.ts';

const USUAL_LENGTH_M = 100;
/** How far short of a signal at danger a train stands. */
const STAND_OFF_M = 10;
/** Enough to put a wheel over a joint. */
const JUST_OVER_M = 0.001;

/** A place for the front of a train, as its driver sees it. */
export type Spot =
  /** As nearly in the middle of a section as the train fits. */
  | { readonly kind: 'in'; readonly section: string }
  /** Short of the island, or beyond it. */
  | { readonly kind: 'out' | 'past'; readonly distanceM: number };

export interface TrainPlan {
  readonly line: string;
  readonly from: End;
  /** By default, the trains are numbered. */
  readonly name?: string;
  /** By default, the line's speed. */
  readonly speedMps?: number;
  /** By default 100 m, or less to fit the section that it starts in. */
  readonly lengthM?: number;
  /** By default its first wheel is on the strike-in treadle. */
  readonly start?: Spot;
  readonly stop?: Spot;
  readonly standing?: boolean;
  /** It passes a signal at danger. */
  readonly overruns?: boolean;
  /** No track circuit or treadle sees it. */
  readonly undetected?: boolean;
}

/** A train runs at one speed and stops dead, so that a scenario can say exactly where it is and when. */
export class Train {
  readonly name: string;
  readonly track: Track;
  readonly lengthM: number;
  /** The end that is behind it. */
  from: End;
  speedMps: number;
  standing: boolean;
  overruns: boolean;
  undetected: boolean;
  #frontM: number;
  #stopM: number | undefined;
  #limitM = 0;
  #perMs = 0;

  constructor(name: string, track: Track, plan: TrainPlan) {
    const { start, stop } = plan;
    const home = start?.kind === 'in' ? sectionOf(track, start.section) : undefined;
    this.name = name;
    this.track = track;
    this.lengthM = plan.lengthM ?? Math.min(USUAL_LENGTH_M, home ? (home.toM - home.fromM) / 2 : Infinity);
    this.from = plan.from;
    this.speedMps = plan.speedMps ?? track.line.speedMps;
    this.standing = plan.standing ?? false;
    this.overruns = plan.overruns ?? false;
    this.undetected = plan.undetected ?? false;
    this.#frontM = start ? this.#positionOf(start) : track.outerM[plan.from] + this.#way * JUST_OVER_M;
    this.#stopM = stop && this.#positionOf(stop);
  }

  get moving(): boolean {
    return this.#perMs !== 0;
  }

  /** Its last wheel has left the last section. */
  get gone(): boolean {
    return this.#beyond(this.#rearM, this.track.outerM[this.from === 'a' ? 'b' : 'a']);
  }

  /** The protecting signal that it has yet to pass. */
  get signalAhead(): RailSignal | undefined {
    const facing = this.track.signals[this.from];
    return facing && !this.#beyond(this.#frontM, facing.atM) ? facing.signal : undefined;
  }

  /** Until either end of it passes a joint, or it stops. */
  get msToNextEvent(): number {
    const { jointsM } = this.track;
    return Math.min(
      msToNextMark(this.#frontM, this.#perMs, jointsM, this.#limitM),
      msToNextMark(this.#rearM, this.#perMs, jointsM, this.#way * Infinity),
    );
  }

  isIn({ fromM, toM }: Pick<Section, 'fromM' | 'toM'>): boolean {
    return Math.max(this.#frontM, this.#rearM) > fromM && Math.min(this.#frontM, this.#rearM) < toM;
  }

  hasCleared({ fromM, toM }: Section): boolean {
    return this.#beyond(this.#rearM, this.from === 'a' ? toM : fromM);
  }

  goOn(speedMps = this.speedMps, stop?: Spot): void {
    this.standing = false;
    this.speedMps = speedMps;
    this.#stopM = stop && this.#positionOf(stop);
  }

  reverse(): void {
    this.#frontM = this.#rearM;
    this.from = this.from === 'a' ? 'b' : 'a';
    this.#stopM = undefined;
  }

  /** Settles how far it may go, given whether the signal ahead of it is clear. */
  drive(signalClear: boolean): void {
    const way = this.#way;
    const facing = this.track.signals[this.from];
    let limitM = this.#stopM ?? way * Infinity;
    if (facing && this.signalAhead && !signalClear && !this.overruns) {
      const standM = facing.atM - way * STAND_OFF_M;
      if (this.#beyond(limitM, standM)) limitM = standM;
    }
    this.#limitM = limitM;
    this.#perMs = this.standing || !this.#beyond(limitM, this.#frontM) ? 0 : (way * this.speedMps) / 1000;
  }

  move(elapsedMs: number): void {
    this.#frontM = moveUpTo(this.#frontM, this.#perMs * elapsedMs, this.#limitM);
  }

  get #way(): 1 | -1 {
    return this.from === 'a' ? 1 : -1;
  }

  get #rearM(): number {
    return this.#frontM - this.#way * this.lengthM;
  }

  #beyond(positionM: number, markM: number): boolean {
    return (positionM - markM) * this.#way > 0;
  }

  #positionOf(spot: Spot): number {
    const way = this.#way;
    if (spot.kind === 'in') {
      const { fromM, toM } = sectionOf(this.track, spot.section);
      return (fromM + toM) / 2 + way * Math.min(this.lengthM / 2, (toM - fromM) / 2 - JUST_OVER_M);
    }
    const { islandM } = this.track.line;
    const nearM = this.from === 'a' ? 0 : islandM;
    return nearM + way * (spot.kind === 'out' ? -spot.distanceM : islandM + spot.distanceM);
  }
}

function sectionOf(track: Track, name: string): Section {
  const section = track.sections.find((each) => each.name === name);
  if (section === undefined) throw new RangeError(`Line ${track.line.name} has no section ${name}`);
  return section;
}
