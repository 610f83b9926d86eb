import {
  closeSync,
  cpSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { expect } from 'chai';
import { RecordReader } from '../../../runtime/recorder/reader.ts';
import { recordFile } from '../../../runtime/state-folder.ts';
import { tempDir, until } from '../../support/cli.ts';
import { alter, Bench, FIXTURES, NOON, recordedSiding, replay, SIDING, siding, verify } from './support.ts';

const HOUR_MS = 3_600_000;
const named = (name) => ({ matches: (each) => each === name });
const list = (bench, ...kinds) => bench.reader.events({ kinds }).toArray();
const brief = ({ wallMs, value, quality }) => [wallMs - NOON, value, quality];

describe('the event record', () => {
  it('holds every change of a point, indication and alarm, at the time of its scan', async () => {
    const bench = new Bench(siding()).record();
    const { points, indications, alarms, signals } = bench.program;
    const shown = new Set([...points, ...indications, ...alarms].map(({ signal }) => signals[signal].name));
    const happened = [];
    bench.scans$.subscribe(({ changed, values }) => {
      for (const signal of changed) happened.push([bench.wallMs(), signals[signal].name, values[signal] === 1]);
    });
    await bench.set('track.clear', true).run(1000).train(70_000).train(900_000).stop();
    const events = bench.reader.events({ matches: (name) => shown.has(name) }).toArray();
    expect(verify(bench.stateDir).blocks).to.be.above(2);
    expect(events.map(({ wallMs, name, value }) => [wallMs, name, value])).to.eql(
      happened.filter(([, name]) => shown.has(name)),
    );
    expect(events.filter(({ name }) => name === 'alarm.long')).to.have.length(4);
  });

  it('holds commands with who gave them and the outcome', async () => {
    const bench = recordedSiding().command('mute', 'sam').run(100).set('track.clear', false).command('forget', 'kit');
    bench.recorder.command({ command: 'mute', by: 'visitor', result: 'refused', reason: 'Not a signaller' });
    await bench.stop();
    expect(list(bench, 'command').map(({ command, by, result, reason }) => [command, by, result, reason])).to.eql([
      ['mute', 'sam', 'accepted', ''],
      ['forget', 'kit', 'refused', 'A train is near'],
      ['mute', 'visitor', 'refused', 'Not a signaller'],
    ]);
  });

  it('holds each start with its program and retained values, and shows a run that had no stop', async () => {
    const first = recordedSiding().train();
    await until(
      'the train is written',
      () => first.reader.exists && list(first, 'output').at(-1)?.wallMs > NOON + 15_000,
    );
    const killed = tempDir();
    for (const end of ['', '-wal']) cpSync(recordFile(first.stateDir) + end, recordFile(killed) + end);
    await first.stop();
    const second = recordedSiding({
      stateDir: killed,
      retained: new Map([['train.seen', true]]),
      wallMs: NOON + HOUR_MS,
    });
    await second.stop();
    const [one, two, stop] = list(second, 'start', 'stop');
    expect(one)
      .to.include({ crossing: 'Siding', fingerprint: first.program.fingerprint })
      .and.not.have.property('diedAfterMs');
    expect(one.sources[0].text).to.equal(SIDING);
    expect(two.retained).to.eql({ 'train.seen': true, 'bell.muted': false });
    expect(two.diedAfterMs).to.be.within(NOON + 15_000, NOON + 21_000);
    expect(stop).to.include({ kind: 'stop', reason: 'the test is over' });
    expect(verify(killed).faults).to.eql([]);
  });

  it('keeps its order and marks the jump when the wall clock is set back', async () => {
    const bench = recordedSiding().set('track.clear', false).run(1000);
    bench.wallOffsetMs -= HOUR_MS;
    await bench.run(9000).set('track.clear', true).run(10_000).stop();
    expect(list(bench, 'clock').map(({ byMs }) => byMs)).to.eql([-HOUR_MS]);
    const times = (range) =>
      bench.reader
        .events({ ...named('track.clear'), ...range })
        .map(({ wallMs }) => wallMs - NOON)
        .toArray();
    expect(times()).to.eql([0, 1000, 11_000 - HOUR_MS]);
    expect(times({ toMs: NOON - 1 })).to.eql([11_000 - HOUR_MS]);
    expect(replay(bench.stateDir, bench.program)).to.include({ difference: undefined, resumes: 0 });
  });

  it('gives the history of one signal, unknown while nothing ran and stale while its device was lost', async () => {
    const first = await recordedSiding().train(900_000).stop();
    const second = recordedSiding({ stateDir: first.stateDir, wallMs: NOON + HOUR_MS });
    await second.set('device.cabinet.ok', false).run(2000).set('device.cabinet.ok', true).run(1000).stop();
    const { reader } = second;
    const all = [
      [0, false, 'good'],
      [4000, true, 'good'],
      [906_000, false, 'good'],
      [911_000, false, 'unknown'],
      [HOUR_MS, false, 'good'],
      [HOUR_MS + 1000, false, 'stale'],
      [HOUR_MS + 3000, false, 'good'],
      [HOUR_MS + 4000, false, 'unknown'],
    ];
    expect(reader.history('gate').map(brief).toArray()).to.eql(all);
    const moments = [-1, 0, 3999, 4000, 500_000, 905_999, 906_000, 2_000_000, HOUR_MS + 1500, 2 * HOUR_MS];
    for (const from of moments) {
      const bound = reader.valueAt('gate', NOON + from);
      expect(bound && brief(bound), `at ${from}`).to.eql(all.findLast(([at]) => at <= from));
      for (const to of moments) {
        const found = reader
          .history('gate', { fromMs: NOON + from, toMs: NOON + to })
          .map(brief)
          .toArray();
        expect(found, `${from} to ${to}`).to.eql(all.filter(([at]) => at >= from && at <= to));
      }
    }
    expect(reader.history('no.such.signal').toArray()).to.eql([]);
  });

  it('prunes its oldest to stay within its size, and still verifies and replays', async () => {
    const old = await new Bench(siding('for 3 s', 'for 2 s')).record().set('track.clear', true).train().stop();
    let step = 0;
    const jitter = () => (step = (step + 0.618) % 1);
    const bench = recordedSiding({ stateDir: old.stateDir, jitter }, { maxBytes: 60_000 });
    await bench.train(2 * HOUR_MS).stop();
    const verdict = verify(bench.stateDir);
    expect(verdict.faults).to.eql([]);
    expect(verdict.pruned).to.be.above(1);
    expect(statSync(recordFile(bench.stateDir)).size).to.be.within(40_000, 60_000);
    expect(list(bench, 'start', 'stop').map(({ kind }) => kind)).to.eql(['stop']);
    expect(replay(bench.stateDir, bench.program)).to.deep.include({ difference: undefined, resumes: 1, notes: [] });
  });

  it('is read in format 1, and can be added to', async () => {
    const stateDir = tempDir();
    cpSync(join(FIXTURES, 'record-1', 'record.sqlite'), recordFile(stateDir));
    const reader = new RecordReader(stateDir);
    expect(reader.history('gate').map(brief).take(3).toArray()).to.eql([
      [0, false, 'good'],
      [4000, true, 'good'],
      [16_000, false, 'good'],
    ]);
    expect(reader.events({ kinds: ['command'] }).next().value).to.include({ by: 'signaller', result: 'accepted' });
    expect(replay(stateDir, siding())).to.include({ difference: undefined, starts: 2 });
    expect(replay(stateDir, siding('for 3 s', 'for 2 s')).difference.wallMs).to.equal(NOON + 3000);
    await recordedSiding({ stateDir }).stop();
    expect(verify(stateDir)).to.deep.include({ faults: [], blocks: 3 });
  });
});

describe('the recorder in trouble', () => {
  async function blockedFor(trainMs) {
    const bench = recordedSiding();
    await until('it has started', () => bench.reader.exists && list(bench, 'input').length > 0);
    const other = new DatabaseSync(recordFile(bench.stateDir), { timeout: 10_000 });
    other.exec('BEGIN IMMEDIATE');
    bench.train();
    await until('the fault is raised', () => bench.faults.at(-1));
    bench.train(trainMs).train();
    other.close();
    await until('the fault ends', () => bench.faults.at(-1) === false);
    return bench.stop();
  }

  it('loses nothing in a short outage, and marks the gap in a long one', async () => {
    const [short, long] = await Promise.all([blockedFor(10_000), blockedFor(24 * HOUR_MS)]);
    expect(list(short, 'gap', 'outage').map(({ kind, reason }) => [kind, reason])).to.eql([
      ['outage', 'database is locked'],
    ]);
    expect(short.reader.events(named('gate')).toArray()).to.have.length(6);
    const [gap, ...more] = list(long, 'gap');
    expect(more).to.eql([]);
    expect(gap.reason).to.equal('database is locked');
    expect(gap.wallMs - gap.sinceMs).to.be.above(HOUR_MS);
    expect(long.reader.valueAt('gate', gap.wallMs - 1000).quality).to.equal('unknown');
    expect(long.reader.valueAt('gate', gap.wallMs + 1000)).to.include({ value: true, quality: 'good' });
    expect(verify(long.stateDir)).to.deep.include({ faults: [], gaps: 1 });
    expect(replay(long.stateDir, long.program)).to.include({ difference: undefined, starts: 1, resumes: 1 });
  });

  it('sets a damaged record aside, and starts a new one with a gap', async () => {
    const overwrite = (offset) => (file) => {
      const handle = openSync(file, 'r+');
      writeSync(handle, Buffer.alloc(statSync(file).size - offset, 0x55), 0, undefined, offset);
      closeSync(handle);
    };
    const spoilers = [overwrite(0), overwrite(4096), (file) => writeFileSync(file, '')];
    await Promise.all(
      spoilers.map(async (spoil) => {
        const { stateDir } = await recordedSiding().train().stop();
        spoil(recordFile(stateDir));
        const spoilt = readFileSync(recordFile(stateDir));
        const bench = recordedSiding({ stateDir }).train();
        await until('the fault comes and goes', () => bench.faults.length === 2);
        await bench.stop();
        const aside = readdirSync(stateDir).find((name) => /bad-.*Z$/.test(name));
        expect(readFileSync(join(stateDir, aside)).equals(spoilt)).to.equal(true);
        expect(list(bench, 'gap')[0].reason).to.include('damaged').and.include(aside);
        expect(bench.reader.events(named('gate')).toArray()).to.have.length(2);
        expect(verify(stateDir).faults).to.eql([]);
      }),
    );
  });

  for (const [what, spoil, reason] of [
    ['deleted', rmSync, /removed or replaced/],
    ['overwritten', (file) => writeFileSync(file, Buffer.alloc(statSync(file).size, 0x55)), /damaged/],
  ]) {
    it(`notices that the record has been ${what} while in use`, async () => {
      const { stateDir } = await recordedSiding().stop();
      const bench = recordedSiding({ stateDir });
      await until('it has started', () => list(bench, 'start').length === 2);
      await bench.recorder.written();
      spoil(recordFile(bench.stateDir));
      bench.train();
      await until('it has recovered', () => bench.logged.at(-1)?.includes('written again'));
      await bench.stop();
      expect(list(bench, 'gap')[0].reason).to.match(reason);
      expect(bench.faults[0]).to.equal(true);
      expect(bench.reader.events(named('gate')).toArray()).to.have.length(2);
    });
  }

  it('never touches a record of a newer format', async () => {
    const { stateDir, reader } = await recordedSiding().stop();
    alter(stateDir, 'PRAGMA user_version = 2');
    const before = readFileSync(recordFile(stateDir));
    const bench = recordedSiding({ stateDir }).train();
    await until('the fault is raised', () => bench.faults.at(-1));
    await bench.stop();
    expect(bench.logged[0]).to.match(/has format 2/);
    expect(readFileSync(recordFile(stateDir)).equals(before)).to.equal(true);
    expect(() => reader.events().toArray()).to.throw(/has format 2.*newer Wigwag/);
  });
});

describe('the hash chain', () => {
  let original;
  before(async () => (original = (await recordedSiding().train(HOUR_MS).stop()).stateDir));

  function altered(sql) {
    const stateDir = tempDir();
    cpSync(recordFile(original), recordFile(stateDir));
    alter(stateDir, sql);
    return stateDir;
  }

  const drop = (where) => `DELETE FROM blocks WHERE ${where}; DELETE FROM bodies WHERE ${where};`;
  const LAST = 'id = (SELECT last FROM chain)';
  for (const [what, sql, fault] of [
    [
      'changed events',
      'UPDATE bodies SET data = (SELECT data FROM bodies WHERE id = 3) WHERE id = 2',
      /Block 2 .* altered/,
    ],
    ['a changed time', 'UPDATE blocks SET to_ms = to_ms - 1 WHERE id = 2', /Block 2 .* altered/],
    ['a changed index', "UPDATE blocks SET changes = x'00' WHERE id = 2", /Block 2 .* altered/],
    ['a changed program', "UPDATE programs SET catalogue = x'00'", /stored copy is altered/],
    ['a missing beginning', drop('id < 3'), /Blocks 1 to 2 are missing/],
    ['a missing middle', drop('id = 3'), /Block 3 is missing/],
    ['a missing body', 'DELETE FROM bodies WHERE id = 3', /Block 3 is missing/],
    ['a missing end', drop(LAST), /is missing/],
    ['a block beyond its end', 'UPDATE chain SET last = last - 1', /outside the chain/],
  ]) {
    it(`shows ${what}`, () => expect(verify(altered(sql)).faults.join()).to.match(fault));
  }

  it('still shows a missing end after the controller has run again', async () => {
    const { stateDir } = await recordedSiding({ stateDir: altered(drop(LAST)) }).stop();
    expect(verify(stateDir).faults.join()).to.match(/is missing/);
  });

  it('shows a tidy shortening only to someone who kept the seal', async () => {
    const { seal } = verify(original);
    const shortened = altered(`${drop(LAST)} UPDATE chain SET last = last - 1`);
    expect(verify(shortened).faults).to.eql([]);
    expect(verify(shortened, seal).faults.join()).to.match(/No block has that seal/);
    const { stateDir: grown } = await recordedSiding({ stateDir: altered('') }).stop();
    expect(verify(grown, seal).faults).to.eql([]);
  });
});
