import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { parse } from 'csv-parse/sync';
import { recordFile } from '../../runtime/state-folder.ts';
import { alter, Bench, NOON, recordedSiding, siding, SIDING, SIDING_FILE } from '../runtime/recorder/support.ts';
import { startWigwag, tempDir, until, wigwag } from '../support/cli.ts';

const USERS = ['=1+1', ' @SUM(A1)', 'a,"b"\n2027 forged\u001b[2J'];
const env = { ...process.env, TZ: 'Europe/Paris' };

describe('the commands that read the record', () => {
  let stateDir;
  const log = (...args) => wigwag(['log', '--state-dir', stateDir, ...args], { env });

  before(async () => {
    const bench = recordedSiding().train();
    for (const user of USERS) bench.command('mute', user).run(100);
    ({ stateDir } = await bench.train().stop());
  });

  it('log filters by name and by local time', () => {
    const { stdout } = log(
      '--name',
      'ga*',
      '--name',
      'track',
      '--from',
      '2027-01-15 13:00:01',
      '--to',
      '2027-01-15T12:00:11Z',
    );
    expect(
      stdout
        .trimEnd()
        .split('\n')
        .map((line) => line.split(/ {2,}/).slice(0, 4)),
    ).to.eql([
      ['Time', 'Kind', 'Name', 'Value'],
      ['2027-01-15 13:00:01.000+01:00', 'input', 'track.clear', 'false'],
      ['2027-01-15 13:00:04.000+01:00', 'output', 'gate', 'true'],
      ['2027-01-15 13:00:11.000+01:00', 'input', 'track.clear', 'true'],
    ]);
  });

  it("log finds a point by its standard name, and shows the site's", async () => {
    const renamed = new Bench(siding('at cabinet coil 1', 'at cabinet coil 1 as barrier.a.lower'));
    const recorded = await renamed.record().set('track.clear', true).run(1000).train().stop();
    const { stdout } = wigwag(['log', '--state-dir', recorded.stateDir, '--name', 'barrier.*', '--format', 'json']);
    expect(JSON.parse(stdout).map(({ name, value }) => `${name} ${value}`)).to.eql(['gate true', 'gate false']);
  });

  it("log keeps users' text as text in every format", () => {
    const as = (format) => log('--kind', 'command', '--format', format).stdout;
    expect(parse(as('csv'), { columns: true }).map(({ by }) => by)).to.eql(["'=1+1", "' @SUM(A1)", USERS[2]]);
    expect(JSON.parse(as('json')).map(({ by }) => by)).to.eql(USERS);
    const table = as('table');
    expect(table.trimEnd().split('\n')).to.have.length(4);
    expect(table).not.to.include('\u001b');
  });

  it('log names wrong usage and a missing or damaged record', () => {
    expect(log('--from', '2027-02-30')).to.include({ status: 2, stdout: '' });
    expect(log('--from', '2027-02-02', '--to', '2027-02-01').stderr).to.include('ends before it begins');
    const elsewhere = tempDir();
    const read = () => wigwag(['log', '--state-dir', elsewhere, '--format', 'json']);
    expect(read())
      .to.include({ status: 1, stdout: '' })
      .and.property('stderr')
      .matches(/^There is no event record in/);
    writeFileSync(recordFile(elsewhere), 'not a database, though long enough to be taken for one'.repeat(9));
    expect(read())
      .to.include({ status: 1 })
      .and.property('stderr')
      .matches(/^\S+ cannot be read: file is not a database\n$/);
  });

  it('log --verify passes a whole chain and fails a broken one', () => {
    expect(log('--verify'))
      .to.include({ status: 0 })
      .and.property('stdout')
      .matches(/intact[^]*Seal: [0-9a-f]{64}/);
    const copy = tempDir();
    cpSync(recordFile(stateDir), recordFile(copy));
    alter(copy, 'UPDATE blocks SET from_ms = from_ms + 1');
    const broken = wigwag(['log', '--state-dir', copy, '--verify']);
    expect(broken)
      .to.include({ status: 1 })
      .and.property('stdout')
      .matches(/Block 1 .* has been altered/);
  });

  it('log --follow prints each event once, across blocks and restarts', async () => {
    const first = recordedSiding().train();
    await until('there is a record', () => first.reader.exists);
    const args = [
      '--state-dir',
      first.stateDir,
      '--follow',
      '--from',
      '2027-01-15',
      '--name',
      'gate',
      '--format',
      'json',
    ];
    const following = startWigwag(['log', ...args]);
    const values = () =>
      following.stdout
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line).value);
    await until('the first train shows', () => values().length >= 2);
    await first.train(900_000).stop();
    await until('the second train shows', () => values().length >= 4);
    await recordedSiding({ stateDir: first.stateDir, wallMs: NOON - 1000 })
      .train()
      .stop();
    await until('the third train shows', () => values().length >= 6);
    await following.stop();
    expect(values()).to.eql([true, false, true, false, true, false]);
  });

  it('replay confirms the file that ran, and shows what a changed one would have done', () => {
    const replay = (file, ...args) => wigwag(['replay', file, '--state-dir', stateDir, ...args], { env });
    expect(replay(SIDING_FILE))
      .to.include({ status: 0 })
      .and.property('stdout')
      .matches(/^The same outputs/);
    expect(replay(SIDING_FILE, '--from', '2028-01-01')).to.include({ status: 1, stdout: '' });
    const changed = join(tempDir(), 'siding.xing');
    writeFileSync(changed, SIDING.replace('for 3 s', 'for 2.5 s'));
    const { status, stdout } = replay(changed);
    expect(status).to.equal(1);
    expect(stdout).to.include('The first difference is at 2027-01-15 13:00:03.500+01:00');
    expect(stdout).to.include(
      'gate went true in the replay and stayed false in the record; they agree again 0.500 s later',
    );
  });
});
