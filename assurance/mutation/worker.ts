/** A thread of the mutation run. It answers each quarry with whether any crossing caught it. */
import { parentPort, workerData } from 'node:worker_threads';
import type { HuntOptions, Quarry } from './hunt.ts';
import { Hunter } from './hunter.ts';
import type { Mutant } from './mutants.ts';

const { files, randomRuns } = workerData as Pick<HuntOptions, 'files' | 'randomRuns'>;
const hunters = files.map((file) => new Hunter(file, randomRuns));

parentPort?.on('message', (homes: Quarry['homes']) => {
  const caught = homes.some(({ crossing, mutant }) => {
    const hunter = hunters[crossing] as Hunter;
    return hunter.catches(hunter.mutants[mutant] as Mutant);
  });
  parentPort?.postMessage(caught);
});
