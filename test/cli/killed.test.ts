import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import * as fc from 'fast-check';
import { serveCabinet } from '../../cli/serve-cabinet.ts';
import { compileFile } from '../../dsl/compile.ts';
import { Archive } from '../../runtime/recorder/archive.ts';
import { RecordReader } from '../../runtime/recorder/reader.ts';
import { verifyRecord } from '../../runtime/recorder/verify.ts';
import { crossing, freePort, startWigwag, tempDir, until } from '../support/cli.ts';
import { cachingEnv, memoryLog, stopAfterEach } from '../support/field.ts';

const SEED = Number(process.env.WIGWAG_SEED ?? 1);
const KILLS_EACH = 25;
const SCAN_MS = 5;
const SCANS_IN_100_MS = 100 / SCAN_MS;
/** An input that moves no barrier. It blinks, to give the record something that can be counted. */
const BLINKER = 'power.standby';

/** How long each thread of a process has been kept waiting for a core, where the system tells. */
function waitsMs({ pid }) {
  const threads = `/proc/${pid}/task`;
  if (!existsSync(`/proc/${pid}/schedstat`)) return new Map();
  const waitMs = (id) => readFileSync(`${threads}/${id}/schedstat`, 'utf8').split(' ')[1] / 1e6;
  return new Map(readdirSync(threads).map((id) => [id, waitMs(id)]));
}

/** A crossing whose barriers move in a fifth of a second, and whose controller can be started again and again. */
async function startSite(name, own) {
  const file = crossing(name);
  const url = `tcp://127.0.0.1:${await freePort()}`;
  const served = await serveCabinet(compileFile(file).program, { urls: new Map([['cabinet', url]]), log: memoryLog() });
  own({ stop: served.close });
  const { cabinet } = served;
  for (const { barrier } of cabinet.booms)
    cabinet.fail({ kind: 'barrier', barrier: barrier.name, how: 'slow', travelMs: 200 });
  const site = { ...served, stateDir: tempDir(), scans: 0, blinks: [], driven: new Set() };

  const feed = cabinet.feedWatchdog.bind(cabinet);
  const outputs = cabinet.program.points.filter(({ direction }) => direction === 'output');
  cabinet.feedWatchdog = (device) => {
    feed(device);
    for (const { role } of outputs) if (cabinet.isDriven(role)) site.driven.add(role);
    if (site.scans++ === 0) site.firstWaitsMs = waitsMs(site.controller.child);
    if (site.scans % 4 === 1) site.blinks.push(site.scans);
    cabinet.fail({ kind: 'input', point: BLINKER, value: (site.scans - 1) % 4 >= 2 });
  };
  site.start = (stateDir = site.stateDir) => {
    Object.assign(site, { scans: 0, blinks: [] });
    cabinet.mend({ kind: 'input', point: BLINKER });
    site.controller = own(
      startWigwag(['run', file, '--device', `cabinet=${url}`, '--state-dir', stateDir, '--opcua', 'off'], {
        env: cachingEnv,
      }),
    );
    return site.controller;
  };
  site.scansPass = (count) =>
    ((wanted) => until(`${count} scans have passed`, () => site.scans >= wanted))(site.scans + count);
  site.drives = (role) => until(`${name} drives ${role}`, () => cabinet.isDriven(role));
  site.press = (role) => served.act(() => cabinet.press(cabinet.pointOf(role)));
  return site;
}

/** Time that a loaded machine kept a thread from running is not held against the record. */
function checkRecord({ stateDir, scans, blinks }, startedMs, starvedMs) {
  const archive = new Archive(stateDir);
  expect(verifyRecord(archive).faults).to.deep.equal([]);
  archive.close();
  const events = new RecordReader(stateDir).events({ fromMs: startedMs, matches: (name) => name === BLINKER });
  const recorded = events.filter(({ value }) => !value).toArray().length;
  const firstMissing = blinks[recorded];
  // A change made at one write is read, and so can be recorded, in the scan after it.
  const missingMs = firstMissing === undefined ? 0 : (scans - firstMissing - 1) * SCAN_MS;
  expect(missingMs, 'the time missing').to.be.at.most(100 + starvedMs);
}

/** A fifth of the kills come during start-up, and the rest up to 400 ms after the first write. */
async function killRepeatedly(site, seed, meddle) {
  const moments = await fc.sample(fc.noBias(fc.nat(999)), { seed, numRuns: KILLS_EACH });
  let startUpMs = 0;
  // The last write of the controller before may still be on its way.
  await until('the watchdog has dropped the outputs', () => site.cabinet.hasDropped('cabinet'));
  site.driven.clear();
  for (const [life, moment] of moments.entries()) {
    const startedMs = Date.now();
    const controller = site.start();
    if (life % 5 === 4) {
      await sleep(startUpMs * (0.7 + moment * 0.0003));
    } else {
      await site.scansPass(1);
      startUpMs = Date.now() - startedMs;
      meddle(life);
      await sleep(moment * 0.4);
    }
    const starvedMs = Array.from(waitsMs(controller.child), ([id, ms]) => ms - (site.firstWaitsMs.get(id) ?? 0));
    expect(await controller.stop('SIGKILL'), controller.stderr).to.equal('SIGKILL');
    expect(controller.stderr).not.to.match(/Logic clause|restrictive values/);
    // Its last write may not have been taken yet.
    await sleep(SCAN_MS);
    checkRecord(site, startedMs, Math.max(0, ...starvedMs));
  }
}

async function halfBarriersStayDown(own) {
  const site = await startSite('eglinton', own);
  const first = site.start();
  await site.drives('barrier.a.hold_up');
  const train = site.act((cabinet) => cabinet.addTrain({ line: 'main', from: 'a', speedMps: 1 }));
  await site.scansPass(2 * SCANS_IN_100_MS);
  await first.stop('SIGKILL');

  await killRepeatedly(site, SEED, (life) => {
    // From here on, only the retained state knows that the train is there.
    if (life === 5) site.act((cabinet) => cabinet.alter(() => (train.undetected = true)));
  });
  expect([...site.driven].filter((role) => role.endsWith('.hold_up'))).to.deep.equal([]);
  expect([...site.driven]).to.include('red_left');

  // With no memory of the train, the same inputs do lift the barriers.
  site.start(tempDir());
  await site.drives('barrier.a.hold_up');
}

async function signalStaysAtDanger(own) {
  const site = await startSite('cullybackey', own);
  const { cabinet } = site;
  const first = site.start();
  await site.scansPass(5);
  site.press('box.lower');
  await until('the barriers are down', () => cabinet.booms.every(({ lowered }) => lowered));
  const route = cabinet.pointOf('signal.a.route_set');
  site.act(() => cabinet.turn(route, true));
  site.act(() => cabinet.addTrain({ line: 'main', from: 'a', start: { kind: 'in', section: 'a' }, standing: true }));
  await site.scansPass(SCANS_IN_100_MS);
  site.press('box.crossing_clear');
  await site.drives('signal.a.release');
  await site.scansPass(2 * SCANS_IN_100_MS);
  await first.stop('SIGKILL');

  await killRepeatedly(site, SEED + 1, (life) => {
    if (life === 10) site.act(() => cabinet.turn(route, false));
    site.press('box.raise');
  });
  expect([...site.driven].filter((role) => /\.(raise|release)$/.test(role))).to.deep.equal([]);
  const refusals = new RecordReader(site.stateDir)
    .events({ kinds: ['command'] })
    .filter(({ result }) => result === 'refused');
  expect(refusals.toArray()).not.to.have.length(0);
}

describe(`a controller killed at ${2 * KILLS_EACH} random moments (seed ${SEED})`, () => {
  const own = stopAfterEach();

  before('fill the compile cache', async () => {
    const nowhere = `cabinet=tcp://127.0.0.1:${await freePort()}`;
    const args = ['run', crossing('eglinton'), '--device', nowhere, '--state-dir', tempDir(), '--opcua', 'off'];
    const controller = own(startWigwag(args, { env: cachingEnv }));
    await until('it has started', () => controller.stderr.includes('Waiting for it'));
    await controller.stop('SIGTERM');
  });

  it('keeps a record that verifies and lacks 100 ms at most, and never opens the road or the line', async function () {
    this.timeout(600_000);
    const outcomes = await Promise.allSettled([halfBarriersStayDown(own), signalStaysAtDanger(own)]);
    for (const { reason } of outcomes) if (reason !== undefined) throw reason;
  });
});
