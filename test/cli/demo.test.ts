import { expect } from 'chai';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { describeInChromium, launchChromium, openPage } from '../support/browser.ts';
import { crossing, startWigwag, tempDir, until } from '../support/cli.ts';

/** A demo with a temporary folder to itself. Every process that it starts inherits that, and can be found by it. */
function startDemo(args) {
  const folder = tempDir();
  const demo = startWigwag(['demo', ...args], { env: { ...process.env, TMPDIR: folder } });
  const inherits = (pid) => {
    try {
      return readFileSync(`/proc/${pid}/environ`, 'utf8').includes(`TMPDIR=${folder}\0`);
    } catch {
      return false;
    }
  };
  return Object.assign(demo, {
    processes: () => readdirSync('/proc').filter((pid) => /^\d+$/.test(pid) && inherits(pid)),
    files: () => readdirSync(folder),
    says: (pattern) => until(`it says ${pattern}`, () => pattern.exec(demo.stdout), 90_000),
  });
}

describeInChromium('wigwag demo, in Chromium', function () {
  this.timeout(120_000);
  let demo, browser, page;

  before(async () => {
    demo = startDemo([crossing('cullybackey'), crossing('eglinton')]);
    browser = await launchChromium();
    page = await openPage(browser, (await demo.says(/http:\S+/))[0]);
  });

  after(() => Promise.all([browser?.close(), demo.stop()]));

  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const open = (name) => page.getByRole('navigation').getByRole('link', { name }).click();

  it('prints one address, and starts a train by itself', async () => {
    await demo.says(/^[\d:.]+ +(\w+) +Train 1 strikes in[^]*\1 +Amber shows[^]*\1 +The reds flash/m);
    expect(demo.stdout.match(/:\/\//g)).to.have.length(1);
  });

  it('lets a newcomer work a crossing as its signaller, with no set-up', async () => {
    await open('Cullybackey');
    await page.locator('main header .status:not(.unknown)').waitFor();
    await page.getByText('visitor').waitFor();
    await until('a press is answered', async () => {
      await press('Lower');
      const outcome = page.locator('.outcome', { hasText: /Lower: (?!sent)/ });
      return (await outcome.textContent()).includes('accepted');
    });
    await demo.says(/You take over from the simulated signaller/);
  });

  it("injects and mends a fault, and links to the maintainer's page", async () => {
    await open('Eglinton');
    const alarm = page.getByRole('row').filter({ hasText: 'Main power has failed' });
    await press('Mains fails');
    await alarm.filter({ hasText: 'Active' }).waitFor();
    await press('Mains fails');
    await alarm.filter({ hasText: 'Cleared' }).waitFor();
    const link = await page.getByRole('link', { name: /Maintainer/ }).getAttribute('href');
    expect(await (await fetch(link)).text()).to.match(/<title>.*Eglinton/);
    expect(page.faults).to.eql([]);
  });

  it('leaves no process and no folder after Ctrl-C', async () => {
    expect(demo.processes()).to.have.length.of.at.least(6);
    expect(await demo.stop('SIGINT')).to.equal(0);
    expect(demo.files()).to.eql([]);
    await until('all have ended', () => demo.processes().length === 0);
    expect(demo.stderr).to.equal('');
  });
});

describe('wigwag demo', () => {
  it('leaves no process when it is killed', async () => {
    const demo = startDemo([crossing('cullybackey')]);
    await demo.says(/strikes in/);
    await until('the service process has started', () => demo.processes().length >= 4);
    await demo.stop('SIGKILL');
    await until('all have ended', () => demo.processes().length === 0);
  });

  it('says that its port is in use, and leaves nothing behind', async () => {
    const holder = createServer().listen(0, '127.0.0.1');
    await once(holder, 'listening');
    const { port } = holder.address();
    const demo = startDemo([crossing('eglinton'), '--port', String(port)]);
    expect(await demo.ended).to.equal(1);
    holder.close();
    expect(await until('it has said why', () => demo.stderr)).to.equal(
      `The panel cannot listen on 127.0.0.1:${port}: the port is in use.\n`,
    );
    expect(demo.files()).to.eql([]);
    await until('all have ended', () => demo.processes().length === 0);
  });

  it('refuses the same crossing twice', async () => {
    const demo = startDemo([crossing('eglinton'), crossing('eglinton')]);
    expect(await demo.ended).to.equal(1);
    expect(await until('it has said why', () => demo.stderr)).to.include('are both the crossing Eglinton');
  });
});
