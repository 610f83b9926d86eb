/** The real `run` process, between a Modbus cabinet and an OPC UA client. */
import { expect } from 'chai';
import { serveCabinet } from '../../../cli/serve-cabinet.ts';
import { compileFile } from '../../../dsl/compile.ts';
import { RecordReader } from '../../../runtime/recorder/reader.ts';
import { crossing, freePort, startWigwag, until } from '../../support/cli.ts';
import { memoryLog, stopAfterEach } from '../../support/field.ts';
import { id, login, preparedStateDir } from '../../support/opcua.ts';
import { isRunning, serviceOf, timesServed } from '../../support/service.ts';

const PATIENCE_MS = 90_000;
const WATCHED = ['amber', 'audible', 'barrier.a.hold_up', 'barrier.a.lowered', 'track.main.island.clear'];
const PASSAGE = [
  'amber true',
  'audible true',
  'amber false',
  'barrier.a.hold_up false',
  'barrier.a.lowered true',
  'track.main.island.clear false',
  'track.main.island.clear true',
  'barrier.a.hold_up true',
  'barrier.a.lowered false',
  'audible false',
];

/** Changes, in the order of their times, as "name value". Those of one scan come in the order of WATCHED. */
function story(changes) {
  const rank = ({ name }) => [...WATCHED.slice(3), ...WATCHED.slice(0, 3)].indexOf(name);
  return changes.toSorted((a, b) => a.atMs - b.atMs || rank(a) - rank(b)).map(({ name, value }) => `${name} ${value}`);
}

describe('wigwag run, with OPC UA', function () {
  this.timeout(4 * PATIENCE_MS);
  const own = stopAfterEach();

  async function startSite(name) {
    const file = crossing(name);
    const { program } = compileFile(file);
    const [device, opcua] = [`tcp://127.0.0.1:${await freePort()}`, `127.0.0.1:${await freePort()}`];
    const field = await serveCabinet(program, { urls: new Map([['cabinet', device]]), log: memoryLog() });
    own({ stop: field.close });
    const stateDir = await preparedStateDir();
    const site = {
      field,
      stateDir,
      start() {
        const args = ['run', file, '--device', `cabinet=${device}`, '--state-dir', stateDir, '--opcua', opcua];
        site.run = own(startWigwag(args));
      },
      service: () => serviceOf(site.run.child.pid),
      served: (life) => until('OPC UA is up', () => timesServed(site.run.stderr) >= life, PATIENCE_MS),
      async login(role, life = 1) {
        await site.served(life);
        const user = await login(`opc.tcp://${opcua}`, role);
        own({ stop: user.close });
        return user;
      },
      reads: (role) => field.act((cabinet) => cabinet.read(cabinet.pointOf(role))),
      open: () => site.reads('barrier.a.raised') && site.reads('barrier.a.hold_up') && !site.reads('audible'),
    };
    site.start();
    return site;
  }

  /** What the equipment itself saw. */
  function witness({ field }) {
    const changes = [];
    const last = new Map();
    const look = () => {
      for (const name of WATCHED) {
        const value = field.cabinet.read(field.cabinet.pointOf(name));
        if (last.get(name) === !value) changes.push({ name, value, atMs: field.cabinet.nowMs });
        last.set(name, value);
      }
    };
    look();
    field.cabinet.settled$.subscribe(look);
    const timeOf = (text) => changes.find(({ name, value }) => `${name} ${value}` === text)?.atMs;
    return { changes, timeOf, between: (from, to) => timeOf(to) - timeOf(from) };
  }

  it('takes a train through, alike whether its OPC UA process is left alone or is killed and frozen', async () => {
    const sites = [await startSite('ballymartin'), await startSite('ballymartin')];
    const [calm, troubled] = sites;
    const user = await calm.login('observer');
    await troubled.served(1);
    await until('both roads are open', () => sites.every((site) => site.open()), PATIENCE_MS);
    await until('the client sees it', async () => (await user.value('Points/barrier.a.raised')) === true);
    const watched = await Promise.all(WATCHED.map((name) => user.watch(`Points/${name}`)));
    await until('the first values have come', () => watched.every((seen) => seen.length > 0));
    const [calmSaw, troubledSaw] = sites.map(witness);
    const sinceMs = Date.now();
    const logged = calm.run.stderr.length;
    for (const { field } of sites) field.act((cabinet) => cabinet.addTrain({ line: 'main', from: 'a' }));

    await until('the amber shows', () => troubled.reads('amber'));
    process.kill(troubled.service(), 'SIGKILL');
    await troubled.served(2);
    const frozen = troubled.service();
    process.kill(frozen, 'SIGSTOP');
    const returned = await troubled.login('observer', 3);
    expect(isRunning(frozen)).to.equal(false);
    const passed = ({ timeOf }) => timeOf('audible false') !== undefined;
    await until('both trains have passed', () => passed(calmSaw) && passed(troubledSaw), PATIENCE_MS);

    expect(calm.run.stderr.slice(logged), 'the machine is too busy for real time').not.to.contain('is lost');
    const changeOf = (name) => (each) => ({ name, value: each.value.value, atMs: each.sourceTimestamp.getTime() });
    const heard = () => story(watched.flatMap((seen, at) => seen.slice(1).map(changeOf(WATCHED[at]))));
    await until('the client has heard the end', () => heard().includes('audible false'));
    expect(heard()).to.eql(PASSAGE);

    for (const { changes, between } of [calmSaw, troubledSaw]) {
      expect(story(changes)).to.eql(PASSAGE);
      expect(between('amber true', 'amber false'), 'amber').to.be.within(2700, 3300);
      expect(between('amber false', 'barrier.a.hold_up false'), 'reds before the descent').to.be.within(4000, 6000);
    }
    for (const change of PASSAGE) {
      expect(troubledSaw.between('amber true', change), change).to.be.closeTo(
        calmSaw.between('amber true', change),
        300,
      );
    }

    const recorded = () => new RecordReader(troubled.stateDir).events({ fromMs: sinceMs }).toArray();
    await until('the end is on disk', () => recorded().some(({ name, value }) => name === 'audible' && !value));
    const range = [new Date(sinceMs), new Date(), { returnBounds: false }];
    const history = await Promise.all(
      WATCHED.map((name) => returned.session.readHistoryValue(id(`Points/${name}`), ...range)),
    );
    expect(story(history.flatMap(({ historyData }, at) => historyData.dataValues.map(changeOf(WATCHED[at]))))).to.eql(
      PASSAGE,
    );
  });

  it('drops a command that waited for a frozen controller, and leaves no process to hold the port', async () => {
    const site = await startSite('cullybackey');
    const user = await site.login('signaller');
    await until('a command is obeyed', async () => (await user.call('Commands/auto_raise_off'))[0] === 'accepted');
    site.run.child.kill('SIGSTOP');
    expect((await user.call('Commands/lower'))[0]).to.equal('expired');
    expect(await user.quality('Points/amber')).to.equal('BadNoCommunication');
    site.run.child.kill('SIGCONT');
    const lowers = () =>
      new RecordReader(site.stateDir)
        .events({ kinds: ['command'] })
        .filter(({ command }) => command === 'lower')
        .toArray();
    await until('it is recorded', () => lowers().length > 0);
    expect(lowers().map(({ by, result }) => [by, result])).to.eql([['signaller', 'expired']]);

    const orphan = site.service();
    process.kill(orphan, 'SIGSTOP');
    await site.run.stop('SIGKILL');
    await until('even a frozen child has gone', () => !isRunning(orphan), 5000);
    site.start();
    await site.served(1);
    expect(site.run.stderr).not.to.contain('service process ended');
    const last = site.service();
    expect(await site.run.stop('SIGTERM')).to.equal(0);
    expect(isRunning(last)).to.equal(false);
  });
});
