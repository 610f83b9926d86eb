import type { Program } from '../../dsl/program.ts';
import { Dice } from './dice.ts';
import { GroundTruth } from './ground-truth.ts';
import { reopenRoad, trouble } from './random-trouble.ts';
import { ordinaryWorking, type Table } from './random-working.ts';
import { Stage } from './stage.ts';
import { Failure, type RunOptions, type RunResult } from './watch.ts';

export const RANDOM_RUN_MS = 10 * 60_000;
const USUAL_LULL_MS = 40_000;
/** So far into a long lull, somebody comes to a road that is still shut. */
const CALL_OUTS_MS = [4 * 60_000, 8 * 60_000, 15 * 60_000];

export interface RandomOptions extends RunOptions {
  readonly durationMs?: number;
  /** The longest time between one random event and the next. A soak makes it long, for traffic like a real day's. */
  readonly lullMs?: number;
}

export interface RandomResult extends RunResult {
  readonly seed: number;
  readonly faultFree: boolean;
  /** The trains that ground truth judged as they reached the road. Only a fault-free run judges any. */
  readonly arrivals: number;
  readonly tally: Readonly<Tally>;
}

/** How much happened in a run. */
interface Tally {
  trains: number;
  /** The times that the amber came on, which needs an open road. */
  closures: number;
  troubles: number;
}

export function randomTitle(seed: number): string {
  return `random run ${seed}`;
}

/**
 * Traffic, buttons and commands at random, all decided by the seed. A seed that divides by three has no faults: every
 * clause must hold, and so must ground truth. The rest add trouble of every kind, and only equipment clauses may break.
 * Memory does not grow with the duration.
 */
export function runRandom(program: Program, seed: number, options: RandomOptions = {}): RandomResult {
  const stage = new Stage(program, options);
  const faultFree = seed % 3 === 0;
  const truth = faultFree
    ? new GroundTruth(stage.cabinet, (message) => stage.watch.fail(new Failure(message)))
    : undefined;
  stage.watch.excuses = ({ clause }) => !faultFree && clause.kind === 'equipment';
  const tally: Tally = { trains: 0, closures: 0, troubles: 0 };
  countClosures(stage, tally);
  const result = stage.play(randomTitle(seed), () => {
    stage.comeToRest();
    stage.cabinet.signaller.onDuty = true;
    playAtRandom(stage, new Dice(seed), faultFree, tally, options);
  });
  tally.trains = stage.cabinet.trainCount;
  return { ...result, seed, faultFree, arrivals: truth?.arrivals ?? 0, tally };
}

function countClosures({ rig, cabinet }: Stage, tally: Tally): void {
  const amber = cabinet.pointOf('amber')?.signal;
  if (amber === undefined) return;
  rig.scans$.subscribe(({ changed, values }) => {
    if (values[amber] === 1 && changed.includes(amber)) tally.closures += 1;
  });
}

function playAtRandom(stage: Stage, dice: Dice, faultFree: boolean, tally: Tally, options: RandomOptions): void {
  const { durationMs = RANDOM_RUN_MS, lullMs = USUAL_LULL_MS } = options;
  /** Latest first. */
  const agenda: { readonly atMs: number; readonly deed: () => void }[] = [];
  const later: Table['later'] = (delayMs, deed) => {
    agenda.push({ atMs: stage.elapsedMs + delayMs, deed });
    agenda.sort((left, right) => right.atMs - left.atMs);
  };
  const table = { stage, dice, later };
  // Some runs have little trouble, so that the crossing gets deep into its sequence before any comes.
  const share = faultFree ? 0 : dice.pick([0.2, 0.5, 1.5]);
  const chances = [
    ...ordinaryWorking(table),
    ...trouble(table).map(([weight, happen]) => [weight * share, () => ((tally.troubles += 1), happen())] as const),
  ];
  const next = (): void => {
    dice.weighted(chances)?.();
    const waitMs = dice.chance(0.3) ? dice.spread(1, 1000) - 1 : dice.spread(1000, lullMs);
    later(waitMs, next);
    for (const atMs of CALL_OUTS_MS) if (atMs < waitMs) later(atMs, () => reopenRoad(table));
  };
  later(0, next);
  for (let due = agenda.pop(); due !== undefined && due.atMs < durationMs; due = agenda.pop()) {
    stage.runFor(Math.max(0, due.atMs - stage.elapsedMs));
    due.deed();
    stage.watch.insist();
  }
  stage.runFor(Math.max(0, durationMs - stage.elapsedMs));
  stage.watch.insist();
}
