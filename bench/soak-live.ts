/** `npm run soak:live`: the released controller in real time, with trains, link faults and clients coming and going. */
import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { Command, Option } from 'commander';
import { Dice } from '../assurance/scenarios/dice.ts';
import { parseCount, parseDuration } from '../cli/options.ts';
import type { ServedCabinet } from '../cli/serve-cabinet.ts';
import { Problem } from '../runtime/problem.ts';
import type { ClientsSettings, ClientsTally } from './peers/clients.ts';
import { access } from './support/access.ts';
import { startCabinet } from './support/cabinet.ts';
import { type RunningController, startController } from './support/controller.ts';
import { type FaultyLink, LINK_FAULTS, startFaultyLink } from './support/faulty-link.ts';
import { childOf, memoryOf, startPeer } from './support/processes.ts';
import { cullybackey, CULLYBACKEY, releasedCommand } from './support/release.ts';
import { runScript } from './support/script.ts';
import { median } from './support/statistics.ts';

const SAMPLES = 180;
const CLIENTS = { count: 10, meanStayMs: 30_000 };
/** From the middle third of the run to the last. The first third is for heaps and caches to find their size. */
const MOST_GROWTH = { control: 0.02, service: 0.05 };

type Check = readonly [passed: boolean, text: string];

/** Sends a train whenever the line is empty and the road has opened, or has had time for approach locking to run out. */
function runTrains({ act }: ServedCabinet, dice: Dice): { trains: number; openings: number } {
  const tally = { trains: 0, openings: 0 };
  let emptySinceMs = performance.now();
  setInterval(() => {
    act((cabinet) => {
      if (cabinet.trains.length > 0) return void (emptySinceMs = performance.now());
      const open = cabinet.booms.every(({ raised }) => raised);
      if (!open && performance.now() - emptySinceMs < 180_000) return;
      if (open && tally.trains > 0) tally.openings += 1;
      cabinet.addTrain({ line: 'main', from: dice.pick(['a', 'b']) });
      tally.trains += 1;
    });
  }, 5000);
  return tally;
}

function breakLink(link: FaultyLink, dice: Dice): { faults: number } {
  const tally = { faults: 0 };
  const next = (): void => void setTimeout(begin, dice.spread(2000, 90_000));
  const begin = (): void => {
    link.fault = dice.pick(LINK_FAULTS);
    tally.faults += 1;
    setTimeout(() => ((link.fault = undefined), next()), dice.spread(10, 5000));
  };
  next();
  return tally;
}

async function watchMemory({ process: control }: RunningController, durationMs: number): Promise<Check[]> {
  const servicePid = childOf(control.pid);
  const samplesMb = { control: [] as number[], service: [] as number[] };
  for (let sample = 1; sample <= SAMPLES; sample += 1) {
    await sleep(durationMs / SAMPLES);
    control.insistAlive();
    // A new one would start small again, and hide a leak.
    if (servicePid === undefined || childOf(control.pid) !== servicePid)
      throw new Problem('The service process ended.');
    const [controlMb, serviceMb] = [memoryOf(control.pid).nowMb, memoryOf(servicePid).nowMb];
    samplesMb.control.push(controlMb);
    samplesMb.service.push(serviceMb);
    if (sample % 6 !== 0) continue;
    const minutes = ((durationMs * sample) / SAMPLES / 60_000).toFixed(1);
    console.error(`${minutes} min: control ${controlMb.toFixed(1)} MB, service ${serviceMb.toFixed(1)} MB`);
  }
  return (['control', 'service'] as const).map((name) => {
    const thirdMb = (at: number): number => median(samplesMb[name].slice((at * SAMPLES) / 3, ((at + 1) * SAMPLES) / 3));
    const thirds = [0, 1, 2].map((at) => thirdMb(at).toFixed(1)).join(', ');
    const flat = thirdMb(2) <= thirdMb(1) * (1 + MOST_GROWTH[name]);
    return [flat, `The ${name} process held ${thirds} MB, by thirds; the last may be ${MOST_GROWTH[name] * 100}% up`];
  });
}

function checkRecord(stateDir: string, args: readonly string[]): Check {
  const run = spawnSync(process.execPath, [releasedCommand(), ...args, '--state-dir', stateDir], { encoding: 'utf8' });
  return [run.status === 0, `wigwag ${args[0]}: ${(run.stdout + run.stderr).trim().replaceAll('\n', ' ')}`];
}

async function soak({ duration, seed }: { duration: number; seed: number }): Promise<void> {
  const served = await startCabinet(cullybackey());
  const link = await startFaultyLink(served.port);
  const controller = await startController(link.port);
  await controller.serving();
  const settings: ClientsSettings = { access: await access(), url: controller.opcuaUrl, ...CLIENTS };
  const clients = startPeer('clients', settings);
  const [traffic, trouble] = [runTrains(served, new Dice(seed)), breakLink(link, new Dice(seed + 1))];

  const memory = await watchMemory(controller, duration);
  const { sessions, failures, lastFailure } = await clients.ask<ClientsTally>({});
  await Promise.all([clients.stop(), controller.process.stop()]);
  const logged = (text: string): number => controller.log.filter((line) => line.includes(text)).length;
  const [breaches, losses] = [controller.breaches(), logged(' is lost: ')];
  const checks: Check[] = [
    ...memory,
    [breaches.length === 0, [`${breaches.length} logic clauses were broken`, ...breaches].join('\n')],
    [traffic.openings > 0, `${traffic.trains} trains were sent, and the road opened after ${traffic.openings}`],
    [
      losses > 0,
      `${trouble.faults} link faults, of which ${losses} lost the I/O; ${logged('A scan began')} late scans`,
    ],
    [sessions > CLIENTS.count, `${sessions} secure sessions, and ${failures} that failed. ${lastFailure}`],
    checkRecord(controller.stateDir, ['log', '--verify']),
    checkRecord(controller.stateDir, ['replay', CULLYBACKEY]),
  ];
  for (const [passed, text] of checks) console.log(`${passed ? 'ok  ' : 'FAIL'}  ${text.trim()}`);
  if (checks.some(([passed]) => !passed)) throw new Problem('The soak failed.');
}

await runScript(
  new Command('npm run soak:live --')
    .description('Run Cullybackey in real time. It fails unless memory is flat and no logic clause is broken.')
    .addOption(new Option('--duration <time>', 'how long').argParser(parseDuration).default(30 * 60_000, '30min'))
    .option('--seed <number>', 'decides the trains and the faults', parseCount, 1)
    .action(soak),
);
