import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { getPriority } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { checkAddresses, startService } from '../../../io/service/supervisor.ts';
import { Problem } from '../../../runtime/problem.ts';
import { freePort, tempDir, until } from '../../support/cli.ts';
import { memoryLog, stopAfterEach } from '../../support/field.ts';
import { handScanned } from '../../support/gate.ts';
import { login, preparedStateDir } from '../../support/opcua.ts';
import { isRunning, serviceOf, timesServed } from '../../support/service.ts';

const loopback = async () => ({ host: '127.0.0.1', port: await freePort() });

describe('the service process', () => {
  const own = stopAfterEach();

  function supervise(options) {
    const [view, log] = [handScanned(), memoryLog()];
    view.scan();
    const rig = { view, log, scanning: true, turnedAway: [], said: () => log.lines.join('\n') };
    const scans = setInterval(() => rig.scanning && view.scan(), 5);
    const onTurnedAway = (outcome) => rig.turnedAway.push(outcome);
    const service = startService(view, {
      stateDir: tempDir(),
      opcua: 'off',
      http: 'off',
      log,
      onTurnedAway,
      ...options,
    });
    return own(Object.assign(rig, { stop: () => (clearInterval(scans), service.stop()) }));
  }

  async function superviseOpcua() {
    const opcua = await loopback();
    const rig = supervise({ opcua, stateDir: await preparedStateDir() });
    rig.login = async (life = 1) => {
      await until('OPC UA is up', () => timesServed(rig.said()) >= life, 50_000);
      const user = await login(`opc.tcp://127.0.0.1:${opcua.port}`, 'signaller');
      own({ stop: user.close });
      await until('it has the state', async () => (await user.quality('Points/lamp')) === 'Good');
      return user;
    };
    return rig;
  }

  async function occupied() {
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    return own({ listen: { host: '127.0.0.1', port: server.address().port }, stop: () => server.close() });
  }

  it('is not started when there is nothing to serve', () => {
    supervise({});
    expect(serviceOf(process.pid)).to.equal(undefined);
  });

  it('serves the page alone without loading node-opcua, at lower priority, through Ctrl-C', async () => {
    const [hook, loaded] = [join(tempDir(), 'hook.mjs'), (name) => `${hook}.${name}`];
    writeFileSync(
      hook,
      `import { writeFileSync } from 'node:fs';
       import { registerHooks } from 'node:module';
       registerHooks({ resolve(name, context, next) {
         if (/^(rxjs|node-opcua)$/.test(name)) writeFileSync(${JSON.stringify(hook)} + '.' + name, '');
         return next(name, context);
       } });`,
    );
    const [http, { env }] = [await loopback(), process];
    process.env = { ...env, NODE_OPTIONS: `--import ${pathToFileURL(hook)}` };
    const rig = supervise({ http });
    process.env = env;
    await until('the page is up', () => rig.said().includes("maintainer's page is at"));
    const child = serviceOf(process.pid);
    process.kill(child, 'SIGINT');
    expect((await fetch(`http://127.0.0.1:${http.port}/`)).status).to.equal(200);
    expect([existsSync(loaded('rxjs')), existsSync(loaded('node-opcua'))]).to.eql([true, false]);
    expect(getPriority(child)).to.equal(Math.min(getPriority() + 5, 19));
    await rig.stop();
    expect(isRunning(child)).to.equal(false);
    expect(rig.said()).not.to.contain('ended');
  });

  it('names a port that is in use before anything starts', async () => {
    const { listen } = await occupied();
    const error = await checkAddresses({ opcua: listen, http: 'off' }).catch((thrown) => thrown);
    expect(error).to.be.instanceOf(Problem);
    expect(error.message).to.contain(`127.0.0.1:${listen.port}: the port is already in use`).and.to.contain('--opcua');
    const twice = await loopback();
    expect(await checkAddresses({ opcua: twice, http: twice }).catch(String)).to.contain('--http');
  });

  it('says why it cannot start, and tries again until it can', async () => {
    const taken = await occupied();
    const rig = supervise({ http: taken.listen });
    await until('it is reported', () => /service process ended.*in use/.test(rig.said()));
    taken.stop();
    await until('the page is up', () => rig.said().includes("maintainer's page is at"));
  });

  it('never applies a command late, wherever it was held up, and shows Bad while there are no scans', async () => {
    const rig = await superviseOpcua();
    const user = await rig.login();
    const obeyed = [];
    rig.view.scans$.subscribe(({ commands }) => obeyed.push(...commands.filter(({ result }) => result === 'accepted')));

    // In the scan's queue.
    rig.scanning = false;
    expect((await user.call('Commands/lower'))[0]).to.equal('expired');
    expect(await user.quality('Health/Heartbeat')).to.equal('BadNoCommunication');
    rig.scanning = true;
    await until('it is Good again', async () => (await user.quality('Health/Heartbeat')) === 'Good');

    // In the socket of a frozen service process.
    const child = serviceOf(process.pid);
    process.kill(child, 'SIGSTOP');
    const answer = user.call('Commands/lower');
    await sleep(1600);
    process.kill(child, 'SIGCONT');
    expect((await answer)[0]).to.equal('expired');

    await until('a fresh command is obeyed', async () => (await user.call('Commands/raise'))[0] === 'accepted');
    expect(obeyed.map(({ command }) => command)).to.eql(['raise']);
    await (await rig.login()).call('Commands/lower');
    await until('the controller hears of the refusal', () => rig.turnedAway.some(({ result }) => result === 'refused'));
  });

  it('comes back when killed, and announces an alarm that came and went meanwhile', async () => {
    const rig = await superviseOpcua();
    await rig.login();
    process.kill(serviceOf(process.pid), 'SIGKILL');
    rig.view.set({ 'power.main': false });
    rig.view.set({ 'power.main': true, 'train.away': false });
    const user = await rig.login(2);
    expect(await user.value('Points/train.away')).to.equal(false);
    expect([await user.value('Alarms/mains'), await user.value('Conditions/mains-AckedState-Id')]).to.eql([
      false,
      false,
    ]);
    expect(await user.value('Conditions/door-AckedState-Id')).to.equal(true);
  });
});
