/** Timing the logic alone, in virtual time. */
import { Stage } from '../../assurance/scenarios/stage.ts';
import type { Program, SignalId } from '../../dsl/program.ts';
import { DEFAULT_SCAN_MS } from './field.ts';
import { ownCpuMs } from './processes.ts';
import { median } from './statistics.ts';

export interface Machine {
  setInput(signal: SignalId, value: boolean): void;
  scan(nowMs: number): void;
}

/** The input that changes in a scan, if any does, and its new value. */
export type Activity = readonly (readonly [SignalId, boolean] | undefined)[];

const SETTLING_SCANS = 600;
const ROUNDS = 15;

/** The inputs that are true when the crossing is at rest with the road open. */
export function restingInputs(program: Program): SignalId[] {
  const stage = new Stage(program, {});
  stage.comeToRest();
  return program.signals.flatMap(({ rule }, signal) =>
    rule.kind === 'input' && stage.rig.values[signal] ? signal : [],
  );
}

/** Each field input in turn leaves its resting value for one scan, and goes back in the next. */
export function everyInputInTurn(program: Program): Activity {
  const resting = restingInputs(program);
  return program.points
    .filter(({ direction }) => direction === 'input')
    .flatMap(({ signal }) => [
      [signal, !resting.includes(signal)] as const,
      [signal, resting.includes(signal)] as const,
    ]);
}

/** Brings a machine to rest, and gives a function that runs some scans on it and gives the CPU time of each, in µs. */
export function timer(machine: Machine, resting: readonly SignalId[], activity: Activity, scans: number): () => number {
  let nowMs = 0;
  for (const signal of resting) machine.setInput(signal, true);
  for (let scan = 0; scan < SETTLING_SCANS; scan += 1) machine.scan((nowMs += DEFAULT_SCAN_MS));
  const repeats = Math.ceil(scans / activity.length);
  return () => {
    const fromMs = ownCpuMs();
    for (let repeat = 0; repeat < repeats; repeat += 1) {
      for (const change of activity) {
        if (change !== undefined) machine.setInput(change[0], change[1]);
        machine.scan((nowMs += DEFAULT_SCAN_MS));
      }
    }
    return (1000 * (ownCpuMs() - fromMs)) / (repeats * activity.length);
  };
}

/** Runs two timers in turns, and gives the median of each. */
export function inTurns(first: () => number, second: () => number, rounds = ROUNDS): [number, number] {
  const times = Array.from({ length: rounds }, () => [first(), second()] as const);
  return [median(times.map(([time]) => time)), median(times.map(([, time]) => time))];
}
