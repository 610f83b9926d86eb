/** The process that `loadCrossingApart` starts. */
import { Problem } from '../runtime/problem.ts';
import type { Loaded } from './load-apart.ts';
import { loadCrossing } from './load.ts';

function load(file: string): Loaded {
  try {
    return { program: loadCrossing(file).program };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return { problem: error.message };
  }
}

// Whoever asked may have been stopped meanwhile.
process.stdout.on('error', () => process.exit(1));
process.stdout.write(JSON.stringify(load(process.argv[2] as string)));
