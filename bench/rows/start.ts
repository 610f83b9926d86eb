/** From launching the process to its first scan's outputs arriving at the module. */
import { sharedClockMs } from '../../io/service/messages.ts';
import { Problem } from '../../runtime/problem.ts';
import { startController } from '../support/controller.ts';
import { DEFAULT_SCAN_MS, startBareLoop, startModule } from '../support/field.ts';
import type { Figure } from '../support/figure.ts';
import { stopAll } from '../support/processes.ts';

const LAUNCHES = 3;

export async function measure(): Promise<Figure[]> {
  const slowestMs = { bare: 0, scan: 0, opcua: 0 };
  for (let launch = 0; launch < LAUNCHES; launch += 1) {
    const [bare, product] = await Promise.all([startModule(), startModule()]);
    const launchedMs = sharedClockMs();
    const loop = startBareLoop(bare.port, DEFAULT_SCAN_MS);
    slowestMs.bare = Math.max(slowestMs.bare, (await bare.firstWriteMs()) - launchedMs);
    await loop.stop();

    const controller = await startController(product.port);
    slowestMs.scan = Math.max(slowestMs.scan, (await product.firstWriteMs()) - controller.launchedMs);
    if (controller.isServing()) throw new Problem('OPC UA was up before the first scan.');
    await controller.serving();
    slowestMs.opcua = Math.max(slowestMs.opcua, sharedClockMs() - controller.launchedMs);
    await stopAll();
  }
  return [
    {
      what: `Launch to first scan, slowest of ${LAUNCHES}`,
      unit: 'ms',
      measured: slowestMs.scan,
      baseline: { what: 'bare loop', value: slowestMs.bare },
      target: { most: 1000 },
    },
    { what: `Launch to OPC UA, slowest of ${LAUNCHES}`, unit: 'ms', measured: slowestMs.opcua },
  ];
}
