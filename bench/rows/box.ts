/** The released `wigwag box` with 50 crossings and with 5: its memory, and the delay from a change to its page's feed. */
import { writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePorts, LOOPBACK } from '../../cli/demo/free-ports.ts';
import { sharedClockMs } from '../../io/service/messages.ts';
import type { PanelMessage } from '../../io/web/box/protocol.ts';
import { Problem } from '../../runtime/problem.ts';
import type { CrossingsSettings, ServedCrossing } from '../peers/crossings.ts';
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
function followPanel(port: number, shownMs: Map<string, number[]>): Promise<boolean> {
  const values = new Map<string, boolean | undefined>();
  const take = (line: string): void => {
    if (!line.startsWith('data:')) return;
    for (const { name, reading } of (JSON.parse(line.slice('data:'.length)) as PanelMessage).states) {
      const value = reading?.points[FLIPPED];
      if (value !== values.get(name)) shownMs.set(name, [...(shownMs.get(name) ?? []), sharedClockMs()]);
      values.set(name, value);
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
  const shownMs = new Map<string, number[]>();
  await until('the panel is up', () => (box.insistAlive(), followPanel(port, shownMs)));
  await until('every crossing is shown', () => shownMs.size === count);
  await sleep(SETTLE_MS);
  await ask();
  await sleep(WATCH_MS);
  const crossings = await ask();
  await sleep(SETTLE_MS / 2);
  const memoryMb = memoryOf(box.pid).peakMb;
  await box.stop();
  // A change that was late enough to be overtaken would be matched with the wrong one, so each is used only once.
  const delaysMs = crossings.flatMap(({ name, flipsMs }) => {
    const afterMs = (shownMs.get(name) ?? []).filter((ms) => ms > (flipsMs[0] ?? 0));
    if (afterMs.length < flipsMs.length) throw new Problem(`The panel missed a change at ${name}.`);
    const delays = flipsMs.map((ms, at) => (afterMs[at] as number) - ms);
    if (delays.some((ms) => ms < 0)) throw new Problem(`The panel fell a whole change behind at ${name}.`);
    return delays;
  });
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
