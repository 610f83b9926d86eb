/** The control process's memory and CPU, while the simulated crossing rests and then closes for a train. */
import { setTimeout as sleep } from 'node:timers/promises';
import { Problem } from '../../runtime/problem.ts';
import { startCabinet } from '../support/cabinet.ts';
import { startController } from '../support/controller.ts';
import { DEFAULT_SCAN_MS, startBareLoop } from '../support/field.ts';
import type { Figure } from '../support/figure.ts';
import { childOf, cpuMsOf, memoryOf, type Started } from '../support/processes.ts';
import { cullybackey } from '../support/release.ts';

const WARM_UP_MS = 10_000;
const REST_MS = 8000;
const CLOSING_MS = 20_000;

async function cpuFigure(what: string, product: Started, bare: Started, forMs: number): Promise<Figure> {
  const [productMs, bareMs, fromMs] = [cpuMsOf(product.pid), cpuMsOf(bare.pid), performance.now()];
  await sleep(forMs);
  const percent = (cpuMs: number): number => (100 * cpuMs) / (performance.now() - fromMs);
  return {
    what: `Control process, share of a core ${what}`,
    unit: '%',
    measured: percent(cpuMsOf(product.pid) - productMs),
    baseline: { what: 'bare loop', value: percent(cpuMsOf(bare.pid) - bareMs) },
    target: { ratio: 1.5 },
  };
}

export async function measure(): Promise<Figure[]> {
  const program = cullybackey();
  const [served, spare] = [await startCabinet(program), await startCabinet(program)];
  const controller = await startController(served.port);
  const [product, bare] = [controller.process, startBareLoop(spare.port, DEFAULT_SCAN_MS)];
  await controller.serving();
  await sleep(WARM_UP_MS);
  const atRest = await cpuFigure('at rest', product, bare, REST_MS);
  served.act((cabinet) => cabinet.addTrain({ line: 'main', from: 'a' }));
  const closing = await cpuFigure('while closing', product, bare, CLOSING_MS);
  if (served.cabinet.booms.every(({ raised }) => raised))
    throw new Problem('The crossing did not close for its train.');
  const figures: Figure[] = [
    atRest,
    closing,
    {
      what: 'Control process, peak memory',
      unit: 'MB',
      measured: memoryOf(product.pid).peakMb,
      baseline: { what: 'bare loop', value: memoryOf(bare.pid).peakMb },
      target: { most: 100 },
    },
    { what: 'Service process, peak memory', unit: 'MB', measured: memoryOf(childOf(product.pid) as number).peakMb },
  ];
  await Promise.all([product.stop(), bare.stop()]);
  await Promise.all([served.close(), spare.close()]);
  return figures;
}
