import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { serveCabinet } from '../../../cli/serve-cabinet.ts';
import { describeInChromium, launchChromium, openPage } from '../../support/browser.ts';
import { freePort, startWigwag, tempDir, until } from '../../support/cli.ts';
import { compiled, openCrossing } from '../../support/drawing.ts';
import { memoryLog, signalOf } from '../../support/field.ts';

const MARKUP = '<img src=x onerror=alert(1)>';
const SOURCE = openCrossing('3 s', `longest_scan 1 s\nalarm near "${MARKUP}" = train.near`)
  .replace('700 m', '900 m')
  .replace('5020"', '5020" stale_after 2 s');

describeInChromium("the maintainer's page of a running controller", () => {
  const dir = tempDir();
  let [program, url, port, served, controller, browser, page] = [];

  async function start(source) {
    const file = join(dir, 'halt.xing');
    writeFileSync(file, source);
    const options = ['--device', `cabinet=${url}`, '--state-dir', dir, '--opcua', 'off', '--http', `127.0.0.1:${port}`];
    controller = startWigwag(['run', file, ...options]);
    await until('the page is served', () => controller.stderr.includes("maintainer's page is at"), 50_000);
  }

  const status = (word) => page.getByRole('status').getByText(word, { exact: true }).waitFor();
  const open = (name) => page.getByRole('link', { name }).click();
  const symbol = (name, kind) => page.locator(`[data-signal="${signalOf(program, name)}"]${kind}`).first();
  const row = (name, words) => page.locator(`tr[data-name="${name}"] .tag`).getByText(words, { exact: true }).waitFor();
  const occupy = (on) => {
    const part = { kind: 'input', point: 'track.main.a.clear' };
    return on ? served.cabinet.fail({ ...part, value: false }) : served.cabinet.mend(part);
  };

  before(async () => {
    program = compiled(SOURCE);
    [url, port] = [`tcp://127.0.0.1:${await freePort()}`, await freePort()];
    served = await serveCabinet(program, { urls: new Map([['cabinet', url]]), log: memoryLog() });
    [browser] = await Promise.all([launchChromium(), start(SOURCE)]);
    page = await openPage(browser, `http://127.0.0.1:${port}/`);
    await status('Running');
  });

  after(async () => {
    await Promise.all([browser?.close(), controller?.stop(), served?.close()]);
  });

  it('lights the contacts that conduct, and counts a running timer', async () => {
    await symbol('track.main.a.clear', '[data-closed]:not(.lit)').waitFor();
    expect(await symbol('train.near', '[data-load].lit').count()).to.equal(0);
    occupy(true);
    await symbol('red_left', '[data-load].lit').waitFor();
    expect(await symbol('track.main.a.clear', '[data-closed].lit').count()).to.equal(1);
    expect(await symbol('amber.over', '[data-closed].lit').count()).to.equal(0);
    const count = symbol('alarm.long', '[data-load] .count');
    const first = await until('the timer runs', () => count.textContent());
    expect(first).to.match(/^running: \d+\.\d s$/);
    await until('the timer has counted on', async () => (await count.textContent()) !== first);
  });

  it('finds a rung by name, and goes from a contact to its coil', async () => {
    await page.getByRole('searchbox').fill('alarm.long');
    await until('one rung is left', async () => (await page.locator('.rung').count()) === 1);
    await symbol('red_left', '[data-contact].lit').locator('.body').click();
    expect(await page.locator('.rung.found [data-load]').textContent()).to.include('red_left');
  });

  it("shows points, links and alarms, with a user's text as text", async () => {
    await open('I/O and links');
    await Promise.all([row('cabinet', 'healthy'), row('red_left', 'on'), row('track.main.a.clear', 'off')]);
    await open('Alarms');
    await Promise.all([row('near', 'RAISED'), row('long', 'clear')]);
    expect(await page.locator('tr[data-name="near"]').textContent()).to.include(MARKUP);
    expect(await page.locator('img').count()).to.equal(0);
  });

  it("charts the closure against the clause's window", async () => {
    occupy(false);
    await open('Closures');
    await page.locator('[data-trace="red_left"]').waitFor();
    expect(await page.locator('[data-window]').first().textContent()).to.match(/^\d+\.\d\d s2\.7 s to 3\.3 s/);
  });

  it('takes no request that could change anything', async () => {
    const answers = await page.evaluate(() =>
      Promise.all(
        ['/crossing', '/events', '/closures'].map((path) => fetch(path, { method: 'POST' }).then((r) => r.status)),
      ),
    );
    expect(answers).to.deep.equal([405, 405, 405]);
  });

  it('shows nothing as known while the controller is frozen', async () => {
    await open('Ladder');
    await page.locator('.lit').first().waitFor();
    controller.child.kill('SIGSTOP');
    await status('Unknown');
    expect(await page.locator('.lit').count()).to.equal(0);
    controller.child.kill('SIGCONT');
    await page.locator('.lit').first().waitFor();
  });

  it('shows points as unknown, and not as off, when their device is lost', async () => {
    await open('I/O and links');
    await served.close();
    served = undefined;
    await Promise.all([status('I/O lost'), row('cabinet', 'LOST'), row('track.main.a.clear', 'unknown')]);
  });

  it('shows unknown when the controller is killed, and follows it back with a changed program', async () => {
    await open('Alarms');
    await controller.stop();
    await Promise.all([status('Unknown'), row('long', 'unknown')]);
    await start(openCrossing('3 s', 'alarm added "A new alarm" = not system.io_ok'));
    await row('added', 'RAISED');
    expect(page.faults).to.deep.equal([]);
  });
});
