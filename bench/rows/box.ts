/** The released `wigwag box` with 50 crossings and with 5: its memory, and the delay from a change to its page's feed. */
import { writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePorts, LOOPBACK } from '../../cli/demo/free-ports.ts';
import { sharedClockMs } from '../../io/service/messages.ts';
import type { PanelMessage } from '../../io/web/box/protocol.ts';
import type { Change, CrossingsSettings, ServedCrossing } from '../peers/crossings.ts';
import { access, newStateDir } from '../support/access.ts';
import { FLIPPED } from '../support/field.ts';
import type { Figure } from '../support/figure.ts';
import { memoryOf, Started, startPeer, until } from '../support/processes.ts';
import { releasedCommand, tempFolder } from '../support/release.ts';
import { percentile } from '../support/statistics.ts';

const [FEW, MANY] = [5, 50];
const SETTLE_MS = 2000;
const WATCH_MS = 10_000;

async function startBox(crossings: readonly ServedCrossing[], port: number): Promise<Started> {
  const { folder: stateDir, credentials, serverCertificate: certificate } = await access();
  const folder = tempFolder();
  const [config, passwordFile] = [join(folder, 'box.json'), join(folder, 'password')];
  const links = crossings.map(({ name, url }) => ({ name, url, certificate, user: credentials.user, passwordFile }));
  writeFileSync(passwordFile, credentials.password, { mode: 0o600 });
  writeFileSync(config, JSON.stringify({ name: 'Bench', port, stateDir, crossings: links }));
  return new Started(releasedCommand(), ['box', config]);
}

/** Reads the feed as the page does. It notes, by crossing, each time that the flipped input is shown to change. */
function followPanel(port: number, shown: Map<string, Change[]>): Promise<boolean> {
  const take = (line: string): void => {
    if (!line.startsWith('data:')) return;
    for (const { name, reading } of (JSON.parse(line.slice('data:'.length)) as PanelMessage).states) {
      const value = reading?.points[FLIPPED];
      const changes = shown.get(name) ?? [];
      if (value === undefined || value === changes.at(-1)?.value) continue;
      shown.set(name, [...changes, { atMs: sharedClockMs(), value }]);
    }
  };
  return new Promise((resolve) => {
    get(`http://${LOOPBACK}:${port}/events`, (response) => {
      createInterface(response)
        .on('line', take)
        .on('error', () => undefined);
      resolve(true);
    }).on('error', () => resolve(false));
  });
}

async function watch(servers: Started, count: number): Promise<{ memoryMb: number; delayMs: number }> {
  const ask = async (): Promise<ServedCrossing[]> => (await servers.ask<ServedCrossing[]>({})).slice(0, count);
  const [port = 0] = await freePorts(1);
  const box = await startBox(await ask(), port);
  const shown = new Map<string, Change[]>();
  await until('the panel is up', () => (box.insistAlive(), followPanel(port, shown)));
  await until('every crossing is shown', () => shown.size === count);
  await sleep(SETTLE_MS);
  await ask();
  await sleep(WATCH_MS);
  const crossings = await ask();
  await sleep(SETTLE_MS / 2);
  const memoryMb = memoryOf(box.pid).peakMb;
  await box.stop();
  // A change that is overtaken counts as late until its value is next shown, or for ever.
  const delaysMs = crossings.flatMap(({ name, flips }) =>
    flips.map(({ atMs, value }) => {
      const showing = shown.get(name)?.find((change) => change.atMs > atMs && change.value === value);
      return (showing?.atMs ?? Infinity) - atMs;
    }),
  );
  return { memoryMb, delayMs: percentile(delaysMs, 99) };
}

export async function measure(): Promise<Figure[]> {
  const settings: CrossingsSettings = { stateDir: await newStateDir(), count: MANY };
  const servers = startPeer('crossings', settings);
  const [few, many] = [await watch(servers, FEW), await watch(servers, MANY)];
  const figure = (what: string, unit: string, key: keyof typeof few): Figure => ({
    what: `Signal box with ${MANY} crossings, ${what}`,
    unit,
    measured: many[key],
    baseline: { what: `with ${FEW}`, value: few[key] },
    target: { ratio: MANY / FEW },
  });
  return [figure('peak memory', 'MB', 'memoryMb'), figure('p99 delay to the page', 'ms', 'delayMs')];
}
