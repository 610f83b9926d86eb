/** Real Chromium, which comes from the operating system's packages and may be missing. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find((file) => existsSync(file));

/** Like `describe`, where Chromium is installed. Otherwise it says what was left out, which in CI is a failure. */
export function describeInChromium(title, body) {
  if (executablePath !== undefined) return void describe(title, body);
  const message = `Left out, because chromium is not on PATH: ${title}`;
  if (process.env.CI !== 'true') return void process.on('exit', () => console.log(message));
  it(title, () => {
    throw new Error(message);
  });
}

export function launchChromium() {
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic', '--disable-sync'] });
}

/** Puts an ear to all that the page sends to the loudspeaker. It runs in the page, before the page's own script. */
function listen() {
  const connect = AudioNode.prototype.connect;
  let ear;
  // The test driver's every look at a page counts as a touch, so the browser's own hold on sound cannot be relied on.
  window.AudioContext = class extends AudioContext {
    constructor() {
      super();
      window.holdSound = () => this.suspend();
    }
  };
  AudioNode.prototype.connect = function (target) {
    if (target instanceof AudioDestinationNode)
      connect.call(this, (ear ??= new AnalyserNode(this.context, { fftSize: 32768 })));
    return connect.call(this, target);
  };
  // The loudest sample of the last two thirds of a second.
  window.loudness = () => {
    const samples = new Float32Array(32768);
    if (ear?.context.state === 'running') ear.getFloatTimeDomainData(samples);
    return samples.reduce((loudest, sample) => Math.max(loudest, Math.abs(sample)), 0);
  };
}

/** A page of desktop size. `faults` gathers its script errors, and whatever it asks of another origin. */
export async function openPage(browser, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
  const faults = [];
  page.setDefaultTimeout(90_000);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('request', (request) => request.url().startsWith(new URL(url).origin) || faults.push(request.url()));
  await page.addInitScript(listen);
  await page.goto(url);
  return Object.assign(page, { faults, loudness: () => page.evaluate(() => window.loudness()) });
}
