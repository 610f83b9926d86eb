import { expect } from 'chai';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeInChromium, launchChromium, openPage } from '../../../support/browser.ts';
import { freePort, tempDir } from '../../../support/cli.ts';
import { button, installBox, installCrossing, logIn, status } from './installation.ts';

const MARKUP = "</svg><img src=x onerror='alert(1)'>&amp;";

const source = `crossing Halt "Title ${MARKUP}" {
  order "Order ${MARKUP}"
  signal_box "First" standby "Second"
  device cabinet "tcp://127.0.0.1:5020"
  input door.shut at cabinet discrete 0
  output lamp at cabinet coil 0
  lamp = door.shut
  command knock "Command ${MARKUP}" {
    refuse "Refusal ${MARKUP}" when not door.shut
  }
  indication shut "Indication ${MARKUP}" = door.shut
  alarm open "Alarm ${MARKUP}" = not door.shut
}`;

describeInChromium('two boxes that share a crossing, in Chromium over TLS', function () {
  this.timeout(120_000);
  let browser, site, boxes, first, second;

  before(async () => {
    const file = join(tempDir(), 'halt.xing');
    writeFileSync(file, source);
    [browser, site] = await Promise.all([launchChromium(), installCrossing(file)]);
    // The crossing's pair names 127.0.0.1, so it will do for the boxes' TLS too.
    const { certificate } = site.entry;
    const tls = { certificate, key: join(site.state[1], 'opcua', 'own', 'private_key.pem') };
    const ends = [
      { name: 'First', port: await freePort() },
      { name: 'Second', port: await freePort() },
    ];
    const neighbour = ({ name, port }) => ({ name, url: `https://127.0.0.1:${port}/`, certificate });
    boxes = await Promise.all(
      ends.map((end, at) => installBox(site, { ...end, tls, neighbours: [neighbour(ends[1 - at])] })),
    );
    [first, second] = await Promise.all(
      boxes.map(({ url }) => openPage(browser, `${url}#/Halt`, { ignoreHTTPSErrors: true })),
    );
    for (const page of [first, second]) await status(page, 'In contact');
    await logIn(first);
  });

  after(() => Promise.all([browser?.close(), site?.stop(), ...(boxes ?? []).map((box) => box.stop())]));

  const notice = (page, text) => page.locator('.notice', { hasText: text }).waitFor();

  it("shows a crossing's words as text, whatever they hold", async () => {
    for (const kind of ['Title', 'Order', 'Command', 'Refusal', 'Indication', 'Alarm']) {
      await first.getByText(`${kind} ${MARKUP}`).first().waitFor();
    }
    expect(await first.locator('img[src=x]').count()).to.equal(0);
    expect(first.faults).to.eql([]);
  });

  it('closes the first box only when a signaller is at the second', async () => {
    await first.getByText('Cannot close: Second has no signaller logged in with the sound on').waitFor();
    await logIn(second);
    await notice(second, 'Monitored by First');
    await button(first, 'Close the box').click();
    await notice(first, 'Monitored by Second');
    await notice(second, 'Taken over: First is closed');
    await button(first, 'Open the box').click();
    await notice(second, 'Monitored by First');
  });

  it('has the second take over by itself, with an alarm, when the first is killed', async () => {
    await boxes[0].stop();
    await second.getByRole('button', { name: /^Acknowledge Taken over: First is not answering/ }).waitFor();
    await second.getByText('Sound on: ringing').waitFor();
  });
});
