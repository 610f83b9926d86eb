/** Scenarios with no equipment, which set each input and run each scan themselves. */
import type { Program, SignalId } from '../../dsl/program.ts';
import type { Expectation } from '../../dsl/scenario.ts';
import { compileCondition } from '../../runtime/evaluate.ts';
import type { RetainedValues } from '../../runtime/graph.ts';
import { Scanner } from '../../runtime/scanner.ts';
import type { Happening } from '../simulator/cabinet.ts';
import { scanTeller } from '../simulator/timeline.ts';
import type { Reader } from './cabinet-actions.ts';
import { unmet } from './expectation.ts';
import { type RunOptions, Watch } from './watch.ts';

export type RawMove = (bench: RawBench) => void;

/** The scan alone, with every clause watched. Its timeline tells each input and output that changes. */
export class RawBench {
  readonly scanner: Scanner;
  readonly watch: Watch;
  readonly timeline: Happening[] = [];
  nowMs = 0;

  constructor(program: Program, stored: RetainedValues, onScan?: RunOptions['onScan']) {
    this.scanner = new Scanner(program, stored);
    this.watch = new Watch(program, onScan);
    const tell = scanTeller(program);
    const points = new Set(program.points.map(({ signal }) => signal));
    this.scanner.scans$.subscribe((result) => {
      this.watch.see(result);
      const changes = result.changed
        .filter((signal) => points.has(signal) || program.signals[signal]?.rule.kind === 'input')
        .map((signal) => `${program.signals[signal]?.name} is ${result.values[signal] === 1 ? 'on' : 'off'}`);
      for (const text of [...changes, ...tell(result)]) this.timeline.push({ atMs: result.nowMs, text });
    });
  }

  meet({ condition }: Expectation): void {
    const { program, values } = this.scanner;
    if (!compileCondition(condition, values, values)()) throw unmet('It is not true', condition, program, values);
  }
}

export const rawVerbs: Readonly<Record<string, Reader<RawMove>>> = {
  input(words, { program }) {
    const inputs = new Map<string, SignalId>();
    program.signals.forEach(({ name, rule }, signal) => rule.kind === 'input' && inputs.set(name, signal));
    const signal = words.named('input', inputs);
    const on = words.onOrOff();
    return ({ scanner }) => scanner.setInput(signal, on);
  },
  scan(words) {
    words.keyword(['after']);
    const gapMs = words.figure('duration');
    return (bench) => {
      bench.nowMs += gapMs;
      bench.scanner.scan(bench.nowMs);
      bench.watch.insist();
    };
  },
};
