import { expect } from 'chai';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { describeInChromium, launchChromium, openPage } from '../../../support/browser.ts';
import { crossing, until } from '../../../support/cli.ts';
import { button, installBox, installCrossing, logIn, PASSWORD, status } from './installation.ts';

describeInChromium("Cullybackey's panel, in Chromium", function () {
  this.timeout(120_000);
  const camera = { frame: undefined, frozen: false };
  let browser, site, box, page, elsewhere, elsewhereUrl;

  /** The site's camera, and a page that is nothing to do with the box. */
  function serveElsewhere({ url }, response) {
    if (url !== '/camera') return response.writeHead(200, { 'Content-Type': 'text/html' }).end('<p>Elsewhere');
    response.writeHead(200, { 'Content-Type': 'multipart/x-mixed-replace; boundary=frame' });
    const part = Buffer.concat([
      Buffer.from('--frame\r\nContent-Type: image/jpeg\r\n\r\n'),
      camera.frame,
      Buffer.from('\r\n'),
    ]);
    const timer = setInterval(() => camera.frozen || response.write(part), 100);
    response.on('close', () => clearInterval(timer));
  }

  before(async () => {
    elsewhere = createServer(serveElsewhere).listen(0, '127.0.0.1');
    await once(elsewhere, 'listening');
    elsewhereUrl = `http://127.0.0.1:${elsewhere.address().port}/`;
    [browser, site] = await Promise.all([launchChromium(), installCrossing(crossing('cullybackey'))]);
    const blank = await browser.newPage({ viewport: { width: 64, height: 48 } });
    camera.frame = await blank.screenshot({ type: 'jpeg' });
    box = await installBox(site, {
      name: 'Coleraine',
      crossings: [{ ...site.entry, camera: `${elsewhereUrl}camera` }],
    });
    page = await openPage(browser, `${box.url}#/Cullybackey`);
    await status(page, 'Open to road');
  });

  afterEach(() => expect(page.faults).to.eql([]));

  after(async () => {
    await Promise.all([browser?.close(), box?.stop(), site?.stop()]);
    elsewhere.close().closeAllConnections();
  });

  const region = (name) => page.getByRole('region', { name, exact: true });
  const shows = (locator, text) => locator.filter({ hasText: text }).waitFor();
  const outcome = (text) => shows(region('Controls').getByRole('status'), text);
  const signal = (text) => shows(page.locator('.reasons > div', { hasText: 'Signal CE283' }), text);
  const alarm = (text) => region('Alarms').getByRole('row').filter({ hasText: text });
  const indicators = () => region('Required by the Order').getByRole('listitem').allTextContents();

  /** A loaded machine may add alarms of its own, such as for a late scan. */
  const hush = () =>
    until('the panel is silent', async () => {
      const waiting = region('Alarms').getByRole('button', { name: /^Acknowledge/ });
      await waiting.evaluateAll((buttons) => buttons[0]?.click());
      return (await waiting.count()) === 0 && (await page.loudness()) === 0;
    });

  async function tabTo(name) {
    const isThere = (wanted) => [document.activeElement.ariaLabel, document.activeElement.textContent].includes(wanted);
    for (let presses = 0; !(await page.evaluate(isThere, name)); presses++) {
      expect(presses, `presses of Tab without reaching ${name}`).to.be.below(40);
      await page.keyboard.press('Tab');
    }
  }

  it("shows anyone the Order's indicators and no others beside them, and says that the sound is off", async () => {
    expect(await indicators()).to.have.members([
      'Main power available yes',
      'Barriers raised yes',
      'Barriers lowered no',
      'Reds showing no',
      'Failed no',
    ]);
    await shows(region('Other indications'), 'Local control no');
    await page.evaluate(() => window.holdSound());
    await shows(page.getByRole('group', { name: 'Sound' }), 'Sound is off');
    await outcome('Log in to use the buttons');
    expect(await button(page, 'Lower').isDisabled()).to.equal(true);
  });

  it("has none of the simulator's controls", async () => {
    expect(await (await fetch(`${box.url}page.js`)).text()).not.to.match(/simulat|\/demo\//i);
    for (const path of ['login', 'pull', 'events'])
      expect((await fetch(`${box.url}demo/${path}`)).status).to.equal(404);
  });

  it('turns away a wrong password', async () => {
    await logIn(page, 'not the password');
    await shows(page.getByRole('alert'), 'That name and password are not known.');
  });

  it('can be logged in to and worked by keyboard alone', async () => {
    await tabTo('Password');
    await page.keyboard.type(PASSWORD);
    await page.keyboard.press('Enter');
    await button(page, 'Log out').waitFor();
    await shows(page.getByRole('group', { name: 'Sound' }), 'Sound on');
    await tabTo('Crossing Clear');
    await page.keyboard.press('Space');
    await outcome('Crossing Clear: refused. The barriers are not all down');
    await tabTo('Overview');
    await page.keyboard.press('Enter');
    await tabTo('Cullybackey Station');
    await page.keyboard.press('Enter');
    await region('Controls').waitFor();
  });

  it('refuses a command from another site, one with no login, and one that was held up', async () => {
    const token = await page.evaluate(() => JSON.parse(sessionStorage.getItem('wigwag-login')).token);
    const body = JSON.stringify({ crossing: 'Cullybackey', command: 'lower', shownMs: 0 });
    const headers = { 'Content-Type': 'application/json', Authorization: `Bearer ${token}` };
    const other = await page.context().browser().newPage();
    await other.goto(elsewhereUrl);
    const tries = await other.evaluate(
      ([url, init]) => Promise.allSettled([fetch(url, init), fetch(url, { ...init, mode: 'no-cors' })]),
      [`${box.url}command`, { method: 'POST', headers, body }],
    );
    await other.close();
    expect(tries[0].status).to.equal('rejected');
    const Origin = new URL(box.url).origin;
    const send = (more) => fetch(`${box.url}command`, { method: 'POST', body, headers: { ...headers, ...more } });
    expect((await send({ Origin: new URL(elsewhereUrl).origin })).status).to.equal(403);
    expect((await send({ Origin, Authorization: '' })).status).to.equal(401);
    expect(await (await send({ Origin })).json()).to.eql({
      result: 'expired',
      reason: 'It took too long to reach the box',
    });
    expect(box.stderr).not.to.include('"lower"');
    expect(site.cabinet.isDriven('picture')).to.equal(false);
  });

  it('takes a train through, saying at each step why the signal is held', async () => {
    const route = site.cabinet.pointOf('signal.a.route_set');
    await signal(/Not released.*No route is set/);
    await shows(region('CCTV'), 'Picture not called');
    site.act((cabinet) => cabinet.turn(route, true));
    await button(page, 'Lower').click();
    await outcome('Lower: accepted');
    await signal(/Not released The barriers are not all down$/);
    await page.getByRole('img', { name: 'Live CCTV picture' }).waitFor();

    camera.frozen = true;
    await shows(region('CCTV'), 'No picture');
    expect(await page.locator('canvas').isVisible()).to.equal(false);
    camera.frozen = false;
    await page.getByRole('img', { name: 'Live CCTV picture' }).waitFor();

    await status(page, 'Barriers lowering');
    await status(page, 'Closed to road');
    await signal('Crossing Clear has not been pressed');
    expect(await indicators()).to.include.members(['Barriers raised no', 'Barriers lowered yes', 'Reds showing yes']);
    await button(page, 'Crossing Clear').click();
    await signal('Released');
    await button(page, 'Raise').click();
    await outcome('Raise: refused. A protecting signal is released');

    const plan = { line: 'main', from: 'a', speedMps: 120, start: { kind: 'out', distanceM: 300 } };
    const train = site.act((cabinet) => cabinet.addTrain({ ...plan, stop: { kind: 'in', section: 'island' } }));
    await page.locator('.section.occupied', { hasText: 'island occupied' }).waitFor();
    await signal('Not released');
    site.act((cabinet) => cabinet.alter(() => train.goOn()));
    await page.locator('.section.occupied', { hasText: /^b occupied/ }).waitFor();
    site.act((cabinet) => cabinet.turn(route, false));
    await page.locator('.push:not(.would-refuse)', { hasText: 'Raise' }).waitFor();
    await button(page, 'Raise').click();
    await status(page, 'Open to road');
    expect(site.cabinet.booms.every(({ raised }) => raised)).to.equal(true);
    expect(site.controller.stderr).to.match(/lower.*early|early.*lower/i);
  });

  it('sounds an alarm until the signaller acknowledges it at the crossing', async () => {
    await hush();
    site.act((cabinet) => cabinet.fail({ kind: 'mains' }));
    await shows(alarm('Main power has failed'), 'Active');
    await until('it is heard', async () => (await page.loudness()) > 0.1);
    expect(await indicators()).to.include('Main power available no');
    await tabTo('Acknowledge Main power has failed at Cullybackey Station');
    await page.keyboard.press('Enter');
    await shows(alarm('Main power has failed'), 'Acknowledged');
    await until('the crossing has it', () => /early acknowledged .*Main power/.test(site.controller.stderr));
    await hush();
    site.act((cabinet) => cabinet.mend({ kind: 'mains' }));
    await alarm('Main power has failed').waitFor({ state: 'detached' });
  });

  it('turns to unknown, and rings by itself, when its own server freezes', async () => {
    box.child.kill('SIGSTOP');
    await status(page, 'Unknown');
    await alarm('This panel has lost contact with its server').waitFor();
    await until('it is heard', async () => (await page.loudness()) > 0.1);
    await button(page, 'Silence for 1 min').click();
    await shows(page.getByRole('group', { name: 'Sound' }), /Silenced for \d+ s/);
    await until('it is silent', async () => (await page.loudness()) === 0);
    box.child.kill('SIGCONT');
    await status(page, 'Open to road');
  });

  it('turns to unknown when the controller is killed, and comes back by itself', async () => {
    await site.controller.stop();
    await status(page, 'Unknown');
    for (const text of await indicators()) expect(text).to.match(/ unknown$/);
    await signal('Unknown');
    expect(await page.locator('.mimic :is(.boom, .lit, .clear)').count()).to.equal(0);
    await shows(alarm('No contact with the crossing'), 'Active');
    await until('it is heard', async () => (await page.loudness()) > 0.1);
    site.start();
    await status(page, 'Open to road');
    await shows(alarm('No contact with the crossing'), 'Cleared');
  });
});
