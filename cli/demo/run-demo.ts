import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Program } from '../../dsl/program.ts';
import type { Log } from '../../runtime/ports.ts';
import { messageOf, Problem } from '../../runtime/problem.ts';
import { serveCabinet } from '../serve-cabinet.ts';
import { watchForStop } from '../stop-requests.ts';
import type { FromBox, ToBox } from './box-process.ts';
import { type Child, startChild } from './children.ts';
import { freePorts, LOOPBACK } from './free-ports.ts';
import { Site, type SitePlan } from './site.ts';
import { Timeline } from './timeline.ts';

const TICK_MS = 250;
const LONGEST_TURN_MS = 3000;
/** Far enough apart for the timeline to be read. */
const TRAIN_EVERY_MS = 20_000;

export type DemoCrossing = Pick<SitePlan, 'file' | 'program'>;

/** Runs until it is told to stop, and then leaves nothing behind. */
export async function runDemo(crossings: readonly DemoCrossing[], port: number): Promise<void> {
  const { orderly, urgent } = watchForStop();
  /** With the cause, if it is a failure. */
  const ending = Promise.withResolvers<string | undefined>();
  const timeline = new Timeline(crossings.map(({ program }) => program.name));
  const folder = makeFolder();
  const sites: Site[] = [];
  let box: Child | undefined;
  let ticker: NodeJS.Timeout | undefined;
  let stopping = false;
  void Promise.race([orderly, urgent]).then(() => ending.resolve(undefined));
  void ending.promise.then(() => (stopping = true));
  try {
    const plans = await planSites(crossings, folder);
    box = startBox(plans, { folder, port, sites, timeline, fail: ending.resolve });
    ticker = keepGoing(sites, box);
    for (const plan of plans) {
      if (stopping) break;
      const { program, urls } = plan;
      const tell = (text: string): void => void (stopping || timeline.tell(program.name, text));
      const onFailure = (stderr: string): void => ending.resolve(`${program.name}'s controller failed:\n${stderr}`);
      const log: Log = { info: () => undefined, warn: tell, error: tell };
      const site = new Site(plan, await serveCabinet(program, { urls, log }), { tell, onFailure });
      sites.push(site);
      // In turn, so that the first train need not wait while they all compete to start.
      const dueMs = performance.now() + LONGEST_TURN_MS;
      while (!site.inCharge && !stopping && performance.now() < dueMs) await sleep(TICK_MS / 5);
    }
    const failure = await ending.promise;
    if (failure !== undefined) throw new Problem(failure);
  } finally {
    stopping = true;
    clearInterval(ticker);
    box?.process.kill('SIGKILL');
    await Promise.all([box?.ended, ...sites.map((site) => site.close())]);
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

function makeFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), 'wigwag-demo-'));
  } catch (error) {
    throw new Problem(`Cannot make a temporary folder in ${tmpdir()}: ${messageOf(error)}`);
  }
}

async function planSites(crossings: readonly DemoCrossing[], folder: string): Promise<SitePlan[]> {
  const needed = ({ devices }: Program): number => devices.length + 2;
  const ports = await freePorts(crossings.reduce((count, { program }) => count + needed(program), 0));
  const take = (): number => ports.pop() as number;
  return crossings.map(({ file, program }, index) => ({
    file: resolve(file),
    program,
    stateDir: join(folder, `${index}-${program.name}`),
    urls: new Map(program.devices.map(({ name }) => [name, `tcp://${LOOPBACK}:${take()}`])),
    opcuaPort: take(),
    httpPort: take(),
  }));
}

interface BoxWiring {
  readonly folder: string;
  readonly port: number;
  readonly sites: readonly Site[];
  readonly timeline: Timeline;
  fail(message: string): void;
}

function startBox(plans: readonly SitePlan[], { folder, port, sites, timeline, fail }: BoxWiring): Child {
  const box = startChild('box-process', []);
  box.process.on('message', (message: FromBox): void => {
    switch (message.kind) {
      case 'listening':
        return timeline.open(`The signal box is at ${message.url}\nThe equipment is simulated. Ctrl-C stops.\n\n`);
      case 'pull':
        return sites.find(({ plan }) => plan.program.name === message.crossing)?.pull(message.label, message.on);
      case 'failed':
        return fail(message.message);
    }
  });
  void box.ended.then((stderr) => fail(`The signal box has ended:\n${stderr}`));
  const crossings = plans.map(({ program: { name }, stateDir, opcuaPort, httpPort }) => {
    return { name, stateDir, opcuaPort, httpPort };
  });
  tellBox(box, { kind: 'start', folder, port, crossings });
  return box;
}

function tellBox({ process: child }: Child, message: ToBox, sent?: () => void): void {
  if (child.connected) child.send(message, () => sent?.());
}

/** Runs the timetable, which gives each crossing a train in turn, and keeps the page's levers up to date. */
function keepGoing(sites: readonly Site[], box: Child): NodeJS.Timeout {
  const lastTrainMs = new Map<Site, number>();
  let dueMs = 0;
  let sending = false;
  return setInterval(() => {
    for (const site of sites) site.tick();
    const queue = sites.toSorted((a, b) => (lastTrainMs.get(a) ?? 0) - (lastTrainMs.get(b) ?? 0));
    const sent = performance.now() >= dueMs ? queue.find((site) => site.sendTimetabledTrain()) : undefined;
    if (sent !== undefined) {
      lastTrainMs.set(sent, performance.now());
      dueMs = performance.now() + TRAIN_EVERY_MS;
    }
    if (sending) return;
    sending = true;
    tellBox(box, { kind: 'simulated', crossings: sites.map((site) => site.state()) }, () => (sending = false));
  }, TICK_MS);
}
