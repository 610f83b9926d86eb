/** The mutation run: which changes to the logic go unnoticed by every clause and scenario. */
import { once } from 'node:events';
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import { describePlace } from '../../dsl/diagnostics/render.ts';
import type { Place, Program } from '../../dsl/program.ts';
import { Problem } from '../../runtime/problem.ts';
import { Hunter } from './hunter.ts';

export interface HuntOptions {
  readonly files: readonly string[];
  /** Random runs to try on a mutant that every scenario misses. */
  readonly randomRuns: number;
  readonly threads: number;
  /** Only the mutants whose type, place or description holds this. */
  readonly only?: string;
  readonly onProgress?: (done: number, total: number) => void;
}

/** One change, and every crossing of a type that it can be made in. */
export interface Quarry {
  readonly type: string;
  readonly place: Place;
  readonly description: string;
  /** Indexes into the files, and into that crossing's mutants. */
  readonly homes: { readonly crossing: number; readonly mutant: number }[];
}

export interface Score {
  readonly type: string;
  readonly mutants: number;
  readonly survivors: readonly Quarry[];
}

export async function hunt(options: HuntOptions): Promise<Score[]> {
  const { files, randomRuns, threads, only = '', onProgress } = options;
  const quarries = gather(options).filter(({ type, place, description }) =>
    `${type} ${describePlace(place)} ${description}`.includes(only),
  );
  const caught = new Set<Quarry>();
  const queue = quarries.values();
  let done = 0;
  const entry = new URL(`./worker${extname(import.meta.filename)}`, import.meta.url);
  const workers = Array.from({ length: threads }, () => new Worker(entry, { workerData: { files, randomRuns } }));
  const serve = async (worker: Worker): Promise<void> => {
    for (const quarry of queue) {
      worker.postMessage(quarry.homes);
      const [wasCaught] = (await once(worker, 'message')) as [boolean];
      if (wasCaught) caught.add(quarry);
      onProgress?.((done += 1), quarries.length);
    }
  };
  try {
    await Promise.all(workers.map(serve));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  return Array.from(
    Map.groupBy(quarries, ({ type }) => type),
    ([type, all]) => ({ type, mutants: all.length, survivors: all.filter((quarry) => !caught.has(quarry)) }),
  );
}

function gather({ files, randomRuns }: HuntOptions): Quarry[] {
  const quarries = new Map<string, Quarry>();
  files.forEach((file, crossing) => {
    const hunter = new Hunter(file, randomRuns);
    const failed = hunter.failure;
    if (failed !== undefined)
      throw new Problem(`${file} fails "${failed.title}" as it is. Get "wigwag test" to pass first.`);
    const type = typeOf(hunter.program);
    hunter.mutants.forEach(({ place, description }, mutant) => {
      const key = `${type} ${describePlace(place)} ${description}`;
      const quarry = quarries.get(key) ?? { type, place, description, homes: [] };
      quarry.homes.push({ crossing, mutant });
      quarries.set(key, quarry);
    });
  });
  return [...quarries.values()];
}

/** The block that holds most of its logic, such as `AHB`; its own name if it uses none. */
function typeOf({ name, signals }: Program): string {
  const inBlocks = signals.filter(({ part, place }) => part === 'logic' && place.via !== undefined);
  const blocks = Map.groupBy(inBlocks, ({ block }) => block.split(/[ (]/, 1)[0] as string);
  return [...blocks].sort(([, left], [, right]) => right.length - left.length)[0]?.[0] ?? name;
}
