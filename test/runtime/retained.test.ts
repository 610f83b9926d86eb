import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { keepRetained, loadRetained } from '../../runtime/retained.ts';
import { retainedFile } from '../../runtime/state-folder.ts';
import { tempDir, until } from '../support/cli.ts';
import { Bench, FIXTURES, siding } from './recorder/support.ts';

const RESTRICTIVE = { 'train.seen': true, 'bell.muted': false };
const MUTED = { 'train.seen': false, 'bell.muted': true };

async function load(stateDir, program = siding()) {
  const { values, doubt } = await loadRetained(program, stateDir);
  return { values: Object.fromEntries(values), reason: doubt?.reason };
}

async function start(stateDir) {
  const program = siding();
  const retained = await loadRetained(program, stateDir);
  const bench = new Bench(program, { stateDir, retained: retained.values });
  bench.keeper = keepRetained(bench, retained, bench);
  return bench.set('track.clear', true).run(100);
}

/** A used folder in which each latch has the opposite of its restrictive value. */
async function usedFolder() {
  const bench = await start(tempDir());
  await bench.command('mute', 'sam').keeper.stop();
  return bench.stateDir;
}

describe('retained latches', () => {
  it('start reset, with no fault, in a folder that is new or holds only settings', async () => {
    const withUsers = tempDir();
    writeFileSync(join(withUsers, 'users.json'), '{}');
    for (const stateDir of [join(tempDir(), 'not', 'yet'), withUsers]) {
      expect(await load(stateDir)).to.eql({ values: { 'train.seen': false, 'bell.muted': false }, reason: undefined });
    }
  });

  it('reach the disk without a stop, and end on the last of many changes', async () => {
    const bench = await start(tempDir());
    for (let round = 0; round < 20; round += 1) {
      bench.set('reset_button', true).set('reset_button', false).set('track.clear', true).set('track.clear', false);
      await new Promise(setImmediate);
    }
    const isSaved = () => readFileSync(retainedFile(bench.stateDir), 'utf8').includes('"value":true');
    await until('the train is on disk', isSaved);
    await bench.keeper.stop();
    expect(await load(bench.stateDir)).to.eql({ values: RESTRICTIVE, reason: undefined });
    expect(bench.faults).to.eql([]);
  });

  it('are read from a file of format 1', async () => {
    const stateDir = tempDir();
    cpSync(join(FIXTURES, 'retained-1'), stateDir, { recursive: true });
    expect(await load(stateDir)).to.eql({ values: MUTED, reason: undefined });
  });

  it('survive a change of timing', async () => {
    expect(await load(await usedFolder(), siding('for 3 s', 'for 4 s'))).to.eql({ values: MUTED, reason: undefined });
  });

  it('take a whole draft that a kill left behind, and pass over half of one', async () => {
    const draft = readFileSync(retainedFile(await usedFolder()), 'utf8');
    for (const [text, muted] of [
      [draft, true],
      [draft.slice(0, 90), false],
    ]) {
      const stateDir = tempDir();
      await load(stateDir);
      writeFileSync(`${retainedFile(stateDir)}.new`, text);
      expect(await load(stateDir)).to.eql({ values: { 'train.seen': false, 'bell.muted': muted }, reason: undefined });
    }
  });

  const same = (text) => text;
  for (const [what, spoil, edit, reason] of [
    ['an empty file', () => '', [], /is damaged: it is not JSON/],
    ['half a file', (text) => text.slice(0, 100), [], /is damaged/],
    ['other JSON', () => 'null', [], /holds no retained state/],
    ['an altered value', (text) => text.replace('"value":true', '"value":false'), [], /checksum is wrong/],
    ['a newer format', (text) => text.replace('"format":1', '"format":2'), [], /has format 2/],
    ["another crossing's state", same, ['crossing Siding', 'crossing Quay'], /belongs to the crossing Siding/],
  ]) {
    it(`are restrictive after ${what}, which is kept aside`, async () => {
      const stateDir = await usedFolder();
      const spoilt = spoil(readFileSync(retainedFile(stateDir), 'utf8'));
      writeFileSync(retainedFile(stateDir), spoilt);
      const found = await load(stateDir, siding(...edit));
      expect(found.values).to.eql(RESTRICTIVE);
      expect(found.reason).to.match(reason);
      const aside = readdirSync(stateDir).find((name) => name.includes('.bad-'));
      expect(readFileSync(join(stateDir, aside), 'utf8')).to.equal(spoilt);
    });
  }

  it('are restrictive when a latch is added, dropped or given another safe value', async () => {
    const added = ['  night =', '  latch extra set gate reset reset_button set wins retained safe set\n  night ='];
    for (const [edit, values, reason] of [
      [added, { ...RESTRICTIVE, extra: true }, /lacks the latch extra/],
      [[' retained safe reset', ''], { 'train.seen': true }, /no longer retains bell.muted/],
      [['safe reset', 'safe set'], { 'train.seen': true, 'bell.muted': true }, /bell.muted has a new safe value/],
    ]) {
      const found = await load(await usedFolder(), siding(...edit));
      expect(found.values).to.eql(values);
      expect(found.reason).to.match(reason);
    }
  });

  it('keep the fault for lost state over a restart, until the logic has reset them and a minute has passed', async () => {
    const stateDir = await usedFolder();
    rmSync(retainedFile(stateDir));
    await (await start(stateDir)).run(120_000).keeper.stop();
    const bench = await start(stateDir);
    expect(bench.logged[0]).to.match(/restrictive values: .* is missing from a state folder that has been used/);
    expect(bench.values[bench.signal('train.seen')]).to.equal(1);
    bench.set('reset_button', true).run(50_000);
    await new Promise((resolve) => setTimeout(resolve, 400));
    expect(bench.faults).to.eql([true]);
    bench.run(10_000);
    await until('the fault ends', () => bench.faults.at(-1) === false);
    await bench.keeper.stop();
    expect((await load(stateDir)).reason).to.equal(undefined);
  });

  it('leave no out-of-date file while they cannot be saved, and are saved once they can be', async () => {
    const bench = await start(tempDir());
    const file = retainedFile(bench.stateDir);
    mkdirSync(`${file}.new`);
    bench.set('track.clear', false);
    await until('the fault is raised', () => bench.faults.at(-1));
    expect(existsSync(file)).to.equal(false);
    expect(bench.logged[0]).to.match(/cannot be saved/);
    rmSync(`${file}.new`, { recursive: true });
    await until('the fault ends', () => bench.faults.at(-1) === false);
    await bench.keeper.stop();
    expect(await load(bench.stateDir)).to.eql({ values: RESTRICTIVE, reason: undefined });
  });

  it('are restrictive when they cannot be written at start-up, since the file may be out of date', async () => {
    const stateDir = await usedFolder();
    mkdirSync(`${retainedFile(stateDir)}.new`);
    const { values, reason } = await load(stateDir);
    expect(values).to.eql(RESTRICTIVE);
    expect(reason).to.match(/cannot be written/);
  });
});
