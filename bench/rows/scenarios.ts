/** The whole of `wigwag test` for one crossing: launch, compiling, its scenarios and its usual random runs. */
import { spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { Problem } from '../../runtime/problem.ts';
import type { Figure } from '../support/figure.ts';
import { releasedCommand, shippedCrossings } from '../support/release.ts';

export function measure(): Figure[] {
  const command = releasedCommand();
  const runs = shippedCrossings().map((file): Figure => {
    const fromMs = performance.now();
    const { status } = spawnSync(process.execPath, [command, 'test', file], { stdio: 'ignore' });
    if (status !== 0) throw new Problem(`wigwag test ${file} fails.`);
    const measured = (performance.now() - fromMs) / 1000;
    return { what: `wigwag test, the slowest: ${basename(file)}`, unit: 's', measured, target: { most: 5 } };
  });
  return runs.toSorted((a, b) => b.measured - a.measured).slice(0, 1);
}
