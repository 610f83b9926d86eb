import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { serveCabinet } from '../../../cli/serve-cabinet.ts';
import { compileFile } from '../../../dsl/compile.ts';
import { RecordReader } from '../../../runtime/recorder/reader.ts';
import { crossing, freePort, startWigwag, tempDir, until } from '../../support/cli.ts';
import { tcpModule } from '../../support/fake-module.ts';
import { cachingEnv, memoryLog, moreRequests, stopAfterEach } from '../../support/field.ts';

/** Its orderly stop lights a warning, and is over once the key is off. */
const SMALL = `crossing Small {
  device io "tcp://127.0.0.1:1" stale_after 2 s
  input key at io discrete 0
  output alive at io coil 0
  output warning at io coil 1
  alive = true
  warning = system.stopping
  system.stopped = system.stopping and not key
}`;

function write(name, text) {
  const file = join(tempDir(), name);
  writeFileSync(file, text);
  return file;
}

describe('wigwag run', () => {
  const own = stopAfterEach();

  async function bench(text = SMALL) {
    const module = own(await tcpModule());
    const { coil, discrete } = module.unit();
    const [file, stateDir] = [write('small.xing', text), tempDir()];
    const run = (more = [], options = {}) =>
      own(
        startWigwag(['run', file, '--device', `io=${module.url}`, '--state-dir', stateDir, '--opcua', 'off', ...more], {
          env: cachingEnv,
          ...options,
        }),
      );
    const outputs = (wanted) => until(`the outputs are ${wanted}`, () => coil.subarray(0, 2).join('') === wanted);
    const running = async (...args) => {
      const controller = run(...args);
      await outputs('10');
      return controller;
    };
    return { module, coil, discrete, stateDir, run, running, outputs };
  }

  describe('refuses to start, with one clear message and no request to a device,', () => {
    const cases = {
      'on a bad file': { text: SMALL.replace('= true', '= ture'), status: 1, says: /small\.xing:6:11/ },
      'on a state folder that cannot be made': {
        more: () => ['--state-dir', join(write('file', ''), 'state')],
        status: 1,
        says: /^Cannot write to the state folder .*: part of its path is a file/,
      },
      'on an OPC UA port that is in use': {
        more: (taken) => ['--opcua', taken],
        status: 1,
        says: /^Cannot serve OPC UA on .*already in use/,
      },
      'on a page port that is in use': {
        more: (taken) => ['--http', taken],
        status: 1,
        says: /already in use.*--http/,
      },
      'on an unknown device': {
        more: () => ['--device', 'oi=tcp://127.0.0.1:1'],
        status: 2,
        says: /no device "oi"\. It has: io/,
      },
      'on a bad URL': { more: () => ['--device', 'far=127.0.0.1'], status: 2, says: /must start with tcp:\/\/ or rtu/ },
      'on a scan too slow for the crossing': { more: () => ['--scan', '51ms'], status: 2, says: /50ms at most/ },
    };
    for (const [title, { text, more = () => [], status, says }] of Object.entries(cases)) {
      it(title, async () => {
        const { module, run } = await bench(text);
        const controller = run(more(own(await tcpModule()).url.slice('tcp://'.length)));
        await once(controller.child, 'close');
        expect(await controller.ended).to.equal(status);
        expect(controller.stderr)
          .to.match(says)
          .and.not.to.match(/^\s+at .*:\d+/m);
        expect(module.connections).to.equal(0);
      });
    }
  });

  it('keeps a second controller out of its state folder, but not once it has been killed', async () => {
    const { module, coil, run, running } = await bench();
    const first = await running();
    const second = run();
    await once(second.child, 'close');
    expect(await second.ended).to.equal(1);
    expect(second.stderr).to.contain(`Another controller (process ${first.child.pid}) is using the state folder`);
    await first.stop('SIGKILL');
    await until('its socket has closed', () => module.openSockets() === 0);
    coil.fill(0);
    await running();
  });

  it('starts, with an alarm, on a state folder in which every file is damaged', async () => {
    const { coil, stateDir, running } = await bench();
    expect(await (await running()).stop('SIGTERM')).to.equal(0);
    for (const name of readdirSync(stateDir)) writeFileSync(join(stateDir, name), 'damaged '.repeat(200));
    expect(coil[0]).to.equal(0);
    const controller = await running();
    await until('it has raised the alarm', () => /restrictive values[^]*Alarm raised/.test(controller.stderr));
  });

  it('reports a module that is not there yet, waits for it, and stops at once without it', async () => {
    const { module, discrete, run } = await bench();
    discrete[0] = 1;
    await module.stop();
    const controller = run();
    await until('it has reported', () => controller.stderr.includes('the connection was refused. Waiting for it'));
    const late = own(await tcpModule(Number(new URL(module.url).port)));
    await until('it takes charge', () => late.unit().coil[0] === 1);
    await late.stop();
    await until('it has lost it', () => controller.stderr.includes('is lost'));
    expect(await controller.stop('SIGTERM')).to.equal(0);
    await until('it has explained', () => controller.stderr.includes('Stopped: the I/O is lost'));
    expect(controller.stderr).to.contain('did not confirm the safe outputs');
  });

  it('takes a burst of signals as one, runs the stop sequence, and then writes the safe outputs', async () => {
    const { module, coil, discrete, stateDir, running, outputs } = await bench();
    discrete[0] = 1;
    const controller = await running();
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGINT']) controller.child.kill(signal);
    await outputs('11');
    await moreRequests(module, 50);
    discrete[0] = 0;
    expect(await controller.ended).to.equal(0);
    expect([coil[0], coil[1]]).to.deep.equal([0, 0]);
    const [stop] = new RecordReader(stateDir).events({ kinds: ['stop'] });
    expect(stop.reason).to.equal('the orderly stop is complete');
  });

  it('writes the safe outputs at once on a second signal', async () => {
    const { coil, discrete, running, outputs } = await bench();
    discrete[0] = 1;
    const controller = await running();
    controller.child.kill('SIGTERM');
    await outputs('11');
    await sleep(350);
    expect(await controller.stop('SIGINT')).to.equal(0);
    expect([coil[0], coil[1]]).to.deep.equal([0, 0]);
  });

  it('writes the safe outputs at once when its parent goes', async () => {
    const { coil, discrete, running } = await bench();
    discrete[0] = 1;
    const controller = await running([], { stdio: ['pipe', 'pipe', 'pipe', 'ipc'] });
    controller.child.disconnect();
    expect(await controller.ended).to.equal(0);
    expect(coil[0]).to.equal(0);
  });

  it('writes the safe outputs and fails on an internal error', async () => {
    const { coil, running } = await bench();
    const bug = write('bug.cjs', "process.on('SIGUSR2', () => { throw new Error('planted'); });");
    const controller = await running([], { env: { ...cachingEnv, NODE_OPTIONS: `--require ${bug}` } });
    expect(await controller.stop('SIGUSR2')).to.equal(1);
    expect(coil[0]).to.equal(0);
    await until('it has explained', () => controller.stderr.includes('Internal error: Error: planted'));
  });

  it('goes on scanning, and can stop, when nobody reads its log', async () => {
    const alarms = Array.from({ length: 40 }, (_, at) => `alarm a${at} "${'long '.repeat(30)}" = key`).join('\n');
    const { module, coil, discrete, running } = await bench(SMALL.replace('alive = true', `alive = true\n${alarms}`));
    const controller = await running();
    controller.child.stderr.pause();
    module.handle = (request) => ((discrete[0] ^= request.isRead), request.answer());
    await moreRequests(module, 400);
    module.behave();
    discrete[0] = 0;
    expect(await controller.stop('SIGTERM')).to.equal(0);
    expect(coil[0]).to.equal(0);
    expect(controller.stderr).not.to.contain('Stopped');
  });

  it('tells systemd that it is ready, alive and stopping', async () => {
    const { running } = await bench();
    const notify = write('systemd-notify', '#!/bin/sh\necho "$1" >> "$0.told"\n');
    chmodSync(notify, 0o755);
    const env = { ...cachingEnv, PATH: join(notify, '..'), NOTIFY_SOCKET: `${notify}.socket`, WATCHDOG_USEC: '200000' };
    const told = (state) => () =>
      existsSync(`${notify}.told`) && readFileSync(`${notify}.told`, 'utf8').includes(state);
    const controller = await running([], { env });
    await until('it is ready and alive', told('READY=1\nWATCHDOG=1\nWATCHDOG=1\n'));
    expect(await controller.stop('SIGTERM')).to.equal(0);
    await until('it is stopping', told('STOPPING=1'));
  });

  describe('with automatic half barriers', () => {
    async function startCrossing() {
      const file = crossing('eglinton');
      const url = `tcp://127.0.0.1:${await freePort()}`;
      const served = await serveCabinet(compileFile(file).program, {
        urls: new Map([['cabinet', url]]),
        log: memoryLog(),
      });
      own({ stop: served.close });
      const controller = own(
        startWigwag(['run', file, '--device', `cabinet=${url}`, '--state-dir', tempDir(), '--opcua', 'off'], {
          env: cachingEnv,
        }),
      );
      const { cabinet } = served;
      const isOpen = () => cabinet.isDriven('barrier.a.hold_up') && cabinet.booms.every(({ raised }) => raised);
      await until('the road is open', isOpen);
      return { cabinet, controller, isOpen };
    }

    it('trips the watchdog when frozen, and then resumes as from start-up', async () => {
      const { cabinet, controller } = await startCrossing();
      controller.child.kill('SIGSTOP');
      await until('the cabinet shows its own reds', () => cabinet.flasherRunning);
      expect(cabinet.isDriven('barrier.a.hold_up')).to.equal(false);
      controller.child.kill('SIGCONT');
      await until('it is back', () => /is lost[^]*is back/.test(controller.stderr) && cabinet.isDriven('healthy'));
      expect(controller.stderr).to.contain('A scan began over').and.not.to.contain('Logic clause');
      expect(cabinet.isDriven('red_left') || cabinet.isDriven('red_right')).to.equal(true);
    });

    it('closes the road with amber and reds before it exits', async () => {
      const { cabinet, controller } = await startCrossing();
      await until('the reds are out', () => !cabinet.isDriven('red_left') && !cabinet.isDriven('red_right'));
      const seen = new Set();
      cabinet.settled$.subscribe(() => {
        for (const role of ['amber', 'red_left']) if (cabinet.isDriven(role)) seen.add(role);
        if (!cabinet.isDriven('barrier.a.hold_up')) seen.add('descent');
        if (cabinet.booms.every(({ lowered }) => lowered)) seen.add('down');
        if (!cabinet.isDriven('healthy')) seen.add('let go');
      });
      expect(await controller.stop('SIGTERM')).to.equal(0);
      expect([...seen]).to.deep.equal(['amber', 'red_left', 'descent', 'down', 'let go']);
    });
  });
});
