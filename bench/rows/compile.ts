/** Compiling ten times the rungs. */
import { compileText } from '../../dsl/compile.ts';
import type { Figure } from '../support/figure.ts';
import { ownCpuMs } from '../support/processes.ts';
import { inTurns } from '../support/scans.ts';

const RUNGS = 1000;

/** A chain of plain rungs, latches and timers, written against its order of dependency. */
function timerFor(rungs: number, repeats: number): () => number {
  const rung = (n: number): string | undefined =>
    [
      `c${n} = (c${n + 1} and x) or not y`,
      `latch c${n} set c${n + 1} and x reset y reset wins`,
      `c${n} = c${n + 1} for 3 s`,
    ][n % 3];
  const text = [
    'crossing Chain {',
    'device io "tcp://127.0.0.1:5020"',
    'input x at io discrete 0',
    'input y at io discrete 1',
    'output c0 at io coil 0',
    ...Array.from({ length: rungs }, (_, n) => rung(n)),
    `c${rungs} = x`,
    '}',
  ].join('\n');
  return () => {
    const fromMs = ownCpuMs();
    for (let repeat = 0; repeat < repeats; repeat += 1) {
      const { program, diagnostics } = compileText(text);
      if (program === undefined) throw new Error(`The chain does not compile: ${diagnostics[0]?.message}`);
    }
    return (ownCpuMs() - fromMs) / repeats;
  };
}

export function measure(): Figure[] {
  // One small compilation would leave its garbage for the next large one to collect.
  const [measured, value] = inTurns(timerFor(10 * RUNGS, 1), timerFor(RUNGS, 10), 7);
  const baseline = { what: 'a tenth as many', value };
  return [{ what: `Compiling ${10 * RUNGS} rungs`, unit: 'ms', measured, baseline, target: { ratio: 12.5 } }];
}
