/** Real controllers and boxes, set up through the same commands that a user would run. */
import { expect } from 'chai';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadCrossing } from '../../../../cli/load.ts';
import { serveCabinet } from '../../../../cli/serve-cabinet.ts';
import { freePort, startWigwag, tempDir, until } from '../../../support/cli.ts';
import { quiet } from './support.ts';

export const PASSWORD = 'amber then red';

async function run(args, input = '') {
  const command = startWigwag(args);
  const closed = new Promise((resolve) => command.child.on('close', resolve));
  command.child.stdin.end(input);
  expect(await closed, command.stderr).to.equal(0);
  return command.stdout;
}

/** A crossing with a simulated cabinet. It knows the observer `box` and the signaller `early`. */
export async function installCrossing(file) {
  const { program } = loadCrossing(file);
  const folder = tempDir();
  const state = ['--state-dir', join(folder, 'state')];
  const [modbus, opcua] = [`tcp://127.0.0.1:${await freePort()}`, `127.0.0.1:${await freePort()}`];
  const [certificate, passwordFile] = [join(folder, 'crossing.pem'), join(folder, 'password')];
  const [pem] = await Promise.all([
    run(['trust', 'server', '--format', 'pem', ...state]),
    run(['users', 'add', 'box', '--role', 'observer', ...state], PASSWORD),
    run(['users', 'add', 'early', '--role', 'signaller', ...state], PASSWORD),
  ]);
  writeFileSync(certificate, pem);
  writeFileSync(passwordFile, PASSWORD);
  const served = await serveCabinet(program, { urls: new Map([['cabinet', modbus]]), log: quiet });
  const site = {
    ...served,
    state,
    entry: { name: program.name, url: `opc.tcp://${opcua}`, certificate, user: 'box', passwordFile },
    start: () =>
      (site.controller = startWigwag(['run', file, '--device', `cabinet=${modbus}`, '--opcua', opcua, ...state])),
    stop: () => site.controller.stop().then(served.close),
  };
  site.start();
  return site;
}

/** A box that the crossing trusts. */
export async function installBox(site, config) {
  const folder = tempDir();
  const [file, certificate] = [join(folder, 'box.json'), join(folder, 'box.pem')];
  writeFileSync(file, JSON.stringify({ port: 0, crossings: [site.entry], ...config }));
  writeFileSync(certificate, await run(['box', file, '--certificate']));
  await run(['trust', 'add', certificate, ...site.state]);
  const box = startWigwag(['box', file]);
  return Object.assign(box, { url: await until('the panel is up', () => /is at (\S+)\n/.exec(box.stdout)?.[1]) });
}

export const button = (page, name) => page.getByRole('button', { name, exact: true });

/** Waits until the crossing's heading has these words. */
export const status = (page, words) => page.locator('main header .status', { hasText: words }).waitFor();

export async function logIn(page, password = PASSWORD) {
  await page.getByLabel('Name').fill('early');
  await page.getByLabel('Password').fill(password);
  await button(page, 'Log in').click();
}
