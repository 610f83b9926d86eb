/** From an input changing at the module to a secure OPC UA client being told. */
import { setTimeout as sleep } from 'node:timers/promises';
import { AttributeIds, TimestampsToReturn } from 'node-opcua';
import { Connection } from '../../io/opcua/client/connection.ts';
import { nodeIds } from '../../io/opcua/model.ts';
import { sharedClockMs } from '../../io/service/messages.ts';
import { Problem } from '../../runtime/problem.ts';
import { access } from '../support/access.ts';
import { startController } from '../support/controller.ts';
import { FLIPPED, startModule } from '../support/field.ts';
import type { Figure } from '../support/figure.ts';
import { percentile } from '../support/statistics.ts';

/** What the signal box asks for. */
const PUBLISH_MS = 50;
const SETTLE_MS = 1000;

export async function measure(): Promise<Figure[]> {
  const { identity, credentials, serverCertificate } = await access();
  const module = await startModule();
  const controller = await startController(module.port);
  await controller.serving();
  const connection = new Connection(controller.opcuaUrl, identity, serverCertificate);
  const session = await connection.open(credentials);
  const subscription = await session.raw.createSubscription2({
    requestedPublishingInterval: PUBLISH_MS,
    publishingEnabled: true,
  });
  const item = await subscription.monitor(
    { nodeId: session.nodeId(nodeIds.point(FLIPPED)), attributeId: AttributeIds.Value },
    { samplingInterval: 0, queueSize: 100 },
    TimestampsToReturn.Source,
  );
  await sleep(SETTLE_MS);
  const toldMs: number[] = [];
  item.on('changed', () => toldMs.push(sharedClockMs()));
  const flips = await module.flip({ forMs: 12_000, restMs: 15 });
  await sleep(SETTLE_MS);
  connection.drop();
  if (toldMs.length !== flips.length) throw new Problem(`${toldMs.length} changes were told, of ${flips.length}.`);
  const delaysMs = flips.map(({ atMs }, at) => (toldMs[at] as number) - atMs);
  return [
    {
      what: `Input to OPC UA subscriber, p99 of ${flips.length}`,
      unit: 'ms',
      measured: percentile(delaysMs, 99),
      baseline: { what: 'publishing interval', value: PUBLISH_MS },
      target: { most: 100 },
    },
  ];
}
