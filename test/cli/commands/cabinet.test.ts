import { spawnSync } from 'node:child_process';
import { expect } from 'chai';
import { compileFile } from '../../../dsl/compile.ts';
import { crossing, freePort, startWigwag, until } from '../../support/cli.ts';
import { tcpModule } from '../../support/fake-module.ts';
import { stopAfterEach } from '../../support/field.ts';
import { describeWith, serialPair } from '../../support/peers.ts';

const FILE = crossing('eglinton');

describe('wigwag cabinet', () => {
  const own = stopAfterEach();

  async function start(url, ...more) {
    const cabinet = own(startWigwag(['cabinet', FILE, '--listen', url, ...more]));
    await until('it is serving', () => cabinet.stderr.includes('Serving device cabinet'));
    cabinet.type = (line) => cabinet.child.stdin.write(`${line}\n`);
    cabinet.tells = (text) => until(`it tells "${text}"`, () => cabinet.stdout.includes(text));
    return cabinet;
  }

  it('takes typed actions, explains a wrong one, and outlives its input', async () => {
    const cabinet = await start(`tcp://127.0.0.1:${await freePort()}`);
    for (const line of ['trian from a', 'train stops', 'press "', '}', 'expect amber', '', '// a remark'])
      cabinet.type(line);
    cabinet.child.stdin.end('train from b at 30 mph\n');
    await cabinet.tells('strikes in on main from b, at 30 mph');
    await until('it has complained', () => cabinet.stderr.includes('There is no train.'));
    expect(cabinet.stderr).to.match(/There is no action "trian"\. Did you mean .train.\?/);
    expect(await cabinet.stop('SIGINT')).to.equal(0);
  });

  it('runs trains by itself', async () => {
    const cabinet = await start(`tcp://127.0.0.1:${await freePort()}`, '--trains', '1s');
    await cabinet.tells('Train 1 strikes in on main from a');
  });

  it('says that its port is in use', async () => {
    const { url } = own(await tcpModule());
    const cabinet = own(startWigwag(['cabinet', FILE, '--listen', url]));
    expect(await cabinet.ended).to.equal(1);
    await until('it has explained', () => cabinet.stderr.endsWith('\n'));
    expect(cabinet.stderr).to.equal(`Cannot serve Modbus on ${url.slice(6)}: the port is in use.\n`);
  });

  async function isWorkedByMbpoll(cabinet, link, target) {
    const { points } = compileFile(FILE).program;
    const mbpoll = (name, ...values) => {
      const { table, address } = points.find((point) => point.name === name);
      const args = [...link, '-0', '-1', '-o', '5', '-t', table === 'coil' ? '0' : '1', '-r', String(address), target];
      const { status, stdout, stderr } = spawnSync('mbpoll', [...args, ...values], { encoding: 'utf8' });
      expect(status, stderr).to.equal(0);
      return /^\[\d+\]:\s+(\d)/m.exec(stdout)?.[1];
    };
    expect(mbpoll('track.main.a.clear')).to.equal('1');
    cabinet.type('train from a');
    await cabinet.tells('strikes in');
    expect([mbpoll('track.main.a.clear'), mbpoll('track.main.b.clear')]).to.deep.equal(['0', '1']);
    mbpoll('amber', '1');
    await cabinet.tells('Amber shows');
    await cabinet.tells('The watchdog of cabinet drops every output');
    expect(mbpoll('amber')).to.equal('0');
  }

  describeWith(['mbpoll'], 'on TCP', () => {
    it('is read and written by mbpoll', async () => {
      const port = await freePort();
      await isWorkedByMbpoll(await start(`tcp://127.0.0.1:${port}`), ['-m', 'tcp', '-p', String(port)], '127.0.0.1');
    });
  });

  describeWith(['mbpoll', 'socat'], 'on a serial line', () => {
    it('is read and written by mbpoll', async () => {
      const { near, far } = own(await serialPair());
      await isWorkedByMbpoll(await start(`rtu://${far}?parity=none`), ['-m', 'rtu', '-P', 'none'], near);
    });
  });
});
