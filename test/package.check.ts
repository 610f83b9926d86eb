// `npm run check:package`: installs the package outside the checkout, and uses it on the Node that runs npm.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { packageRoot } from '../dsl/package-root.ts';
import { freePort, tempDir, until } from './support/cli.ts';

describe('the installed package', function () {
  this.timeout(600_000);
  const cwd = tempDir();
  const installed = join(cwd, 'node_modules', 'wigwag');
  const bin = join(installed, 'bin', 'wigwag.js');
  const PATH = process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter);
  const env = { ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/.test(name))), PATH };
  const running = [];

  function run(command, args, folder = cwd) {
    const { status, stdout, stderr } = spawnSync(command, args, {
      cwd: folder,
      env,
      encoding: 'utf8',
      maxBuffer: 1 << 26,
    });
    expect(status, `${command} ${args.join(' ')}\n${stdout}${stderr}`).to.equal(0);
    return stdout;
  }

  function start(...args) {
    const child = spawn('node', [bin, ...args], { cwd, env });
    const started = { child, said: '', ended: once(child, 'exit') };
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (started.said += text));
    running.push(child);
    return started;
  }

  before(() => {
    writeFileSync(join(cwd, 'package.json'), '{}');
    const packed = () =>
      join(cwd, run('npm', ['pack', '--silent', '--pack-destination', cwd], packageRoot).trim().split('\n').at(-1));
    run('npm', ['install', process.env.PACKAGE_FROM === 'git' ? `git+${pathToFileURL(packageRoot)}` : packed()]);
  });

  after(() => running.forEach((child) => child.kill('SIGKILL')));

  it('holds the five crossings, and every dependency at its locked version', () => {
    const crossings = readdirSync(join(installed, 'crossings')).filter((name) => name.endsWith('.xing'));
    expect(run('node', [bin, 'check', ...crossings], join(installed, 'crossings')).match(/: good/g)).to.have.length(5);
    const { packages } = JSON.parse(readFileSync(join(packageRoot, 'package-lock.json'), 'utf8'));
    const needed = Object.entries(packages).filter(
      ([folder, { dev, optional, devOptional }]) => folder && !dev && !optional && !devOptional,
    );
    expect(needed).to.have.length.above(100);
    for (const [folder, { version }] of needed) {
      expect(JSON.parse(readFileSync(join(installed, folder, 'package.json'), 'utf8')).version, folder).to.equal(
        version,
      );
    }
  });

  it('starts, tests, proves and reports on a new crossing', () => {
    run('npx', ['wigwag', 'new', 'halt', '--type', 'ahb']);
    expect(run('node', [bin, 'test', 'halt.xing', '--runs', '3'])).to.include('3 of 3 passed');
    expect(run('node', [bin, 'prove', 'halt.xing', '--clause', 'Sch. 2 para. 9'])).to.match(
      /^proved +Sch\. 2 para\. 9\(c\)/m,
    );
    expect(run('node', [bin, 'report', 'halt.xing', '--no-proof', '-o', '-'])).to.include('<svg');
  });

  it('runs it, and leaves no controller behind when the command is killed', async () => {
    const [url, opcua, http] = [`tcp://127.0.0.1:${await freePort()}`, await freePort(), await freePort()];
    const cabinet = start('cabinet', 'halt.xing', '--listen', url);
    const args = [
      'run',
      'halt.xing',
      '--device',
      `cabinet=${url}`,
      '--opcua',
      `127.0.0.1:${opcua}`,
      '--http',
      `127.0.0.1:${http}`,
    ];
    const first = start(...args);
    await until('the barriers have risen', () => /raised|are up/i.test(cabinet.said), 60_000);
    await until('OPC UA is served', () => first.said.includes(`opc.tcp://127.0.0.1:${opcua}`), 60_000);
    expect((await fetch(`http://127.0.0.1:${http}/`)).status).to.equal(200);
    const pid = readFileSync(join(cwd, '.wigwag', 'halt', 'controller.pid'), 'utf8').trim();
    first.child.kill('SIGKILL');
    await until(
      'the controller has gone',
      () => !/^[^Z]/.test(spawnSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).stdout),
    );
    expect(run('node', [bin, 'log', '--state-dir', '.wigwag/halt', '--name', 'barrier.a.hold_up'])).to.include(
      'hold_up',
    );
  });

  it('runs the demo until it is interrupted', async () => {
    const demo = start('demo');
    const [address] = await until('it prints its address', () => /http:\/\/127\S+/.exec(demo.said), 90_000);
    await until('a train has started the amber', () => /amber/i.test(demo.said), 90_000);
    await until('the panel is served', async () => (await fetch(address).catch(() => undefined))?.ok, 90_000);
    demo.child.kill('SIGINT');
    expect((await demo.ended)[0]).to.equal(0);
  });
});
