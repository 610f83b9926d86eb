import type { Program } from '../../dsl/program.ts';
import type { Train } from '../simulator/train.ts';
import { Stage } from './stage.ts';
import { Failure, type RunResult } from './watch.ts';

const LONGEST_CLOSURE_MS = 15 * 60_000;

export interface SignalTrace {
  readonly name: string;
  readonly initial: boolean;
  /** It changes over at each of these times. */
  readonly changesMs: readonly number[];
}

/** Times count from the train striking in. */
export interface ClosureTrace extends RunResult {
  /** Every signal, by its id. */
  readonly traces: readonly SignalTrace[];
  /** When the train reached the island; absent if it never did. */
  readonly arrivalMs: number | undefined;
}

/**
 * Every signal through one closure: a train at line speed on the first line, from end a, with a signaller where there
 * are protecting signals. A crossing with no line has none.
 */
export function traceClosure(program: Program): ClosureTrace | undefined {
  const [line] = program.equipment.lines;
  if (line === undefined) return undefined;
  const stage = new Stage(program, { timeline: true });
  const { rig, cabinet } = stage;
  let traces: (SignalTrace & { changesMs: number[] })[] = [];
  let arrivalMs: number | undefined;
  const follow = (train: Train): boolean => {
    if (train.isIn(train.track.island)) arrivalMs ??= stage.elapsedMs;
    return cabinet.trains.length === 0 && rig.atRest;
  };
  const result = stage.play('One train at line speed', () => {
    stage.comeToRest();
    traces = program.signals.map(({ name }, signal) => ({ name, initial: rig.values[signal] === 1, changesMs: [] }));
    rig.scans$.subscribe(({ changed }) => changed.forEach((signal) => traces[signal]?.changesMs.push(stage.elapsedMs)));
    cabinet.signaller.onDuty = true;
    const train = cabinet.addTrain({ line: line.name, from: 'a' });
    stage.runUntil(() => follow(train), LONGEST_CLOSURE_MS);
    if (arrivalMs === undefined) throw new Failure('The train never reached the road.');
  });
  return { ...result, traces, arrivalMs };
}
