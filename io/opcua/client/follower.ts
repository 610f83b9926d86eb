/** One subscription to everything that the panel shows of a crossing. */
import { AttributeIds, type DataValue, TimestampsToReturn } from 'node-opcua';
import { type CrossingDescription, nodeIds } from '../model.ts';
import type { CrossingSession } from './connection.ts';
import type { AlarmReading, Reading } from './ports.ts';

/** Four heartbeats. With the panel's own delays, a crossing shows as unknown well within 3 s of going quiet. */
const SILENCE_MS = 2000;
const PUBLISH_MS = 50;

export class Follower {
  /** When the server last said anything, on `performance.now()`. It speaks even while its controller does not. */
  heardMs = performance.now();
  readonly #description: CrossingDescription;
  readonly #values = new Map<string, DataValue>();
  #beatMs = -Infinity;
  #reading: Reading | undefined;

  constructor(description: CrossingDescription) {
    this.#description = description;
  }

  async subscribe(session: CrossingSession): Promise<void> {
    const { points, indications, commands, alarms } = this.#description;
    const ids = [
      ...points.map(({ name }) => nodeIds.point(name)),
      ...indications.map(({ name }) => nodeIds.indication(name)),
      ...commands.map(({ name }) => nodeIds.refusal(name)),
      ...alarms.flatMap(({ name }) => [nodeIds.alarm(name), nodeIds.acknowledged(name)]),
      nodeIds.controlHolder,
      nodeIds.heartbeat,
    ];
    const subscription = await session.raw.createSubscription2({
      requestedPublishingInterval: PUBLISH_MS,
      requestedMaxKeepAliveCount: 1000 / PUBLISH_MS,
      requestedLifetimeCount: 10_000 / PUBLISH_MS,
      maxNotificationsPerPublish: 0,
      publishingEnabled: true,
    });
    subscription.on('keepalive', () => (this.heardMs = performance.now()));
    const group = await subscription.monitorItems(
      ids.map((id) => ({ nodeId: session.nodeId(id), attributeId: AttributeIds.Value })),
      { samplingInterval: 0, queueSize: 1, discardOldest: true },
      TimestampsToReturn.Source,
    );
    group.on('changed', (_item, value, index) => this.#take(ids[index] as string, value));
    // An alarm that is not being watched must not pass for one that is quiet.
    const unwatched = group.monitoredItems.findIndex(({ statusCode }) => !statusCode.isGood());
    if (unwatched >= 0) throw new Error(`it would not report ${ids[unwatched]}`);
    this.heardMs = performance.now();
  }

  reading(): Reading | undefined {
    if (performance.now() - this.#beatMs > SILENCE_MS) return undefined;
    return (this.#reading ??= this.#read());
  }

  #take(id: string, value: DataValue): void {
    const good = value.statusCode.isGood();
    this.heardMs = performance.now();
    if (id === nodeIds.heartbeat) {
      this.#beatMs = good ? this.heardMs : -Infinity;
      return;
    }
    if (good) this.#values.set(id, value);
    else this.#values.delete(id);
    this.#reading = undefined;
  }

  #read(): Reading {
    const { points, indications, commands, alarms } = this.#description;
    const known = <Value>(pairs: (readonly [key: string, id: string])[]): Record<string, Value> =>
      Object.fromEntries(
        pairs.flatMap(([key, id]) => (this.#values.has(id) ? [[key, this.#values.get(id)?.value.value]] : [])),
      );
    return {
      points: known(points.map(({ role, name }) => [role, nodeIds.point(name)])),
      indications: known(indications.map(({ name }) => [name, nodeIds.indication(name)])),
      refusals: known(commands.map(({ name }) => [name, nodeIds.refusal(name)])),
      alarms: new Map(alarms.flatMap(({ name }) => this.#alarm(name))),
      holder: String(this.#values.get(nodeIds.controlHolder)?.value.value ?? ''),
    };
  }

  #alarm(name: string): [string, AlarmReading][] {
    const active = this.#values.get(nodeIds.alarm(name));
    if (active === undefined) return [];
    const acknowledged = this.#values.get(nodeIds.acknowledged(name))?.value.value === true;
    const changedMs = active.sourceTimestamp?.getTime() ?? Date.now();
    return [[name, { active: active.value.value === true, acknowledged, changedMs }]];
  }
}
