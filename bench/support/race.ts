/** The controller and the bare loop, each with a module of its own, timed in turns so that both meet the same noise. */
import { constants, setPriority } from 'node:os';
import { Problem } from '../../runtime/problem.ts';
import type { ClientsSettings, ClientsTally } from '../peers/clients.ts';
import { access } from './access.ts';
import { type RunningController, startController } from './controller.ts';
import { type FastModule, startBareLoop, startModule } from './field.ts';
import type { Figure } from './figure.ts';
import { startPeer, threadsOf, until } from './processes.ts';
import { percentile } from './statistics.ts';

const TURN_MS = 1000;
const WARM_UP_TURNS = 2;
const LOG_LINES = 20;
const CLIENTS = { count: 20, meanStayMs: 10_000 };

export interface Reactions {
  readonly productMs: number[];
  readonly bareMs: number[];
}

export interface Race {
  readonly controller: RunningController;
  run(turns: number): Promise<Reactions>;
}

export async function startRace(periodMs: number): Promise<Race> {
  const [product, bare] = await Promise.all([startModule(), startModule()]);
  const controller = await startController(product.port, periodMs);
  startBareLoop(bare.port, periodMs);
  await controller.serving();
  // The random part of the rest spans whole periods, so a flip is as likely at one phase of the scan as another.
  const turn = async (module: FastModule): Promise<number[]> =>
    (await module.flip({ forMs: TURN_MS, restMs: Math.max(5, periodMs) })).map(({ reactionMs }) => reactionMs);
  const run = async (turns: number): Promise<Reactions> => {
    const reactions: Reactions = { productMs: [], bareMs: [] };
    for (let done = 0; done < turns; done += 1) {
      reactions.productMs.push(...(await turn(product)));
      reactions.bareMs.push(...(await turn(bare)));
    }
    if (controller.breaches().length > 0) throw new Problem(controller.breaches().join('\n'));
    return reactions;
  };
  await run(WARM_UP_TURNS);
  return { controller, run };
}

export function reactionFigure(what: string, { productMs, bareMs }: Reactions, percent: 50 | 99): Figure {
  return {
    what: `${what}, ${percent === 50 ? 'median' : 'p99'} of ${productMs.length}`,
    unit: 'ms',
    measured: percentile(productMs, percent),
    baseline: { what: 'bare loop', value: percentile(bareMs, percent) },
  };
}

/** Runs the race again with secure clients coming and going. The bare loop shows what the machine itself then adds. */
export async function underClients(what: string, race: Race, alone: Reactions, turns: number): Promise<Figure[]> {
  const settings: ClientsSettings = { access: await access(), url: race.controller.opcuaUrl, ...CLIENTS };
  const clients = startPeer('clients', settings);
  // They stand for other machines, so their own work must give way to what is being measured.
  for (const thread of threadsOf(clients.pid)) setPriority(thread, constants.priority.PRIORITY_LOW);
  const tally = (): Promise<ClientsTally> => clients.ask<ClientsTally>({});
  await until('every client has subscribed', async () => (await tally()).arrived === CLIENTS.count);
  const before = await tally();
  const loaded = await race.run(turns);
  const after = await tally();
  if (after.failures > before.failures) {
    throw new Problem([`A client failed: ${after.lastFailure}`, ...race.controller.log.slice(-LOG_LINES)].join('\n'));
  }
  const figure = reactionFigure(
    `${what}, ${CLIENTS.count} clients, ${after.sessions - before.sessions} logins`,
    loaded,
    99,
  );
  const baseline = { what: 'with none', value: percentile(alone.productMs, 99) };
  return [{ ...figure, baseline, target: { ratio: 1.5 } }, figure];
}
