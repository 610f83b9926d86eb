import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { rungsOfClause } from '../../../assurance/report/clause-rungs.ts';
import { gatherEvidence } from '../../../assurance/report/evidence.ts';
import { failuresOf } from '../../../assurance/report/findings.ts';
import { renderReport } from '../../../assurance/report/report.ts';
import { planScenarios } from '../../../assurance/scenarios/plan.ts';
import { compileText } from '../../../dsl/compile.ts';
import { numberRungs } from '../../../dsl/ladder/numbering.ts';
import { startRecorder } from '../../../runtime/recorder/recorder.ts';
import { Scanner } from '../../../runtime/scanner.ts';
import { describeInChromium, launchChromium } from '../../support/browser.ts';
import { crossing, tempDir, wigwag } from '../../support/cli.ts';
import { compiled, openCrossing } from '../../support/drawing.ts';
import { memoryLog, signalOf } from '../../support/field.ts';

const plainText = (html) =>
  html
    .replace(/<style>[^]*?<\/style>|<[^>]+>/g, ' ')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, ' ');

async function reportOf(source, options = {}) {
  const { program, scenarios, sources } = compileText(source, { scenarios: true });
  const { plans } = planScenarios(program, scenarios);
  const evidence = await gatherEvidence(program, { plans, sources, randomRuns: 0, ...options });
  const html = renderReport(evidence);
  return { program, html, text: plainText(html), failures: failuresOf(evidence).map(({ text }) => text) };
}

/** Records a train for each warning time, through the real scan and the real recorder. */
async function record(stateDir, program, warningsMs) {
  const scanner = new Scanner(program);
  let nowMs = 0;
  const view = {
    program,
    scans$: scanner.scans$,
    values: scanner.values,
    nowMs: () => nowMs,
    runningTimers: () => scanner.runningTimers(nowMs),
    health: () => ({ periodMs: 5 }),
  };
  const recorder = startRecorder(view, { stateDir, log: memoryLog(), onFault() {}, wallMs: () => 1.8e12 + nowMs });
  const hold = (approach, island, forMs) => {
    scanner.setInput(signalOf(program, 'track.main.a.clear'), approach);
    scanner.setInput(signalOf(program, 'track.main.island.clear'), island);
    for (const endMs = nowMs + forMs; nowMs < endMs; nowMs += 5) scanner.scan(nowMs);
  };
  scanner.setInput(program.devices[0].ok, true);
  hold(true, true, 5000);
  for (const warningMs of warningsMs) {
    hold(false, true, warningMs);
    hold(true, false, 4000);
    hold(true, true, 9000);
  }
  await recorder.stop('The test is over');
}

describe('the report', () => {
  it('gives each clause its checks, proof, rungs and scenarios, in the order of the paragraphs', async () => {
    const { text, failures, program } = await reportOf(openCrossing(), { proof: {} });
    expect(failures).to.deep.equal([]);
    for (const words of [
      'This report is evidence. It is not an approval.',
      program.fingerprint,
      'No failure was found Proof 3 of 3 logic clauses proved Scenarios 1 of 1 passed',
      'Para. 2 The signs face the road To inspect Para. 9 A train gets 27 s of warning Proved Para. 10',
      'In the simulated closure: 3.00 s. proved Rungs 3 amber, 4 red_left Fed by 1 , 2 Runs Triggered in S1',
      'Dark when clear logic Proved',
      '700 m ÷ 22.35 m/s',
      'reds red_left',
      'track.main.island.clear The island is clear 1 discrete 1 in',
      'Sheet 1 of',
    ]) {
      expect(text).to.include(words);
    }
  });

  it('shows a refuted clause with its history, and the scenario that it broke', async () => {
    const { text, failures } = await reportOf(openCrossing('2 s'), { proof: {} });
    expect(failures[0]).to.equal('Refuted: Para. 10. The reds follow the amber in about 3 s');
    expect(failures[1]).to.include('“A train lights the reds” failed');
    expect(text).to.include('NOT SHOWN TO COMPLY').and.include('Para. 10 logic REFUTED');
    expect(text).to.include('This history breaks').and.include('Scenarios 0 of 1 passed');
    expect(text).not.to.include('No failure');
  });

  it('calls nothing proved that was undecided or left out', async () => {
    const undecided = await reportOf(openCrossing(), { proof: { timeLimitMs: 0.001 } });
    expect(undecided.failures).to.include('Undecided: Para. 10. The reds follow the amber in about 3 s');
    const without = await reportOf(openCrossing());
    expect(without.failures).to.deep.equal([]);
    expect(without.text).to.include('The proof was left out of this report');
    expect(without.html).not.to.include('class="tag good"');
  });

  it("takes a clause's rungs from what its checks read, through terms, and goes one rung further back", () => {
    const program = compiled(openCrossing('3 s', 'clause "R" "Reds" { never reds and track.main.a.clear }'));
    const { driving, feeding } = rungsOfClause(program, numberRungs(program), program.clauses.at(-1));
    expect([driving, feeding].map((rungs) => rungs.map(({ signal }) => signal.name))).to.deep.equal([
      ['red_left'],
      ['amber.over'],
    ]);
  });

  it('adds what was measured in service under this program, and fails a short warning', async () => {
    const stateDir = tempDir();
    await record(stateDir, compiled(openCrossing('3.1 s')), [10_000]);
    await record(stateDir, compiled(openCrossing()), [30_000, 26_000, 34_000]);
    const { text, failures } = await reportOf(openCrossing(), { record: { stateDir, range: {} } });
    expect(text).to.include('Warning least 26.00 s, mean 30.00 s, most 34.00 s');
    expect(text).to.include('In service: 3.00 s, 3 times.');
    expect(text).to.include('1 closure under a program with another fingerprint');
    expect(text).to.include('A train gets 27 s of warning MISSED IN SERVICE');
    expect(text).to.include('The latest train');
    expect(failures).to.have.length(1);
    expect(failures[0]).to.include('a window of Para. 9 was missed 1 time');
  });
});

describe('the report of a clause that has no window', () => {
  it('fails it when the record shows that it was broken', async () => {
    const source = openCrossing(
      '3 s',
      'equipment clause "Para. 12" "Nothing is on the road" { always track.main.island.clear }',
    );
    const stateDir = tempDir();
    await record(stateDir, compiled(source), [30_000]);
    const { text, failures } = await reportOf(source, { plans: [], record: { stateDir, range: {} } });
    expect(failures.at(-1)).to.match(/^In service, raised 1 time: Para\. 12/);
    expect(text).to.include('BREACH Para. 12');
  });
});

describe('wigwag report', () => {
  const dir = tempDir();
  const [file, out] = [join(dir, 'halt.xing'), join(dir, 'halt.html')];

  it('writes the report of a crossing that fails, and exits 1', () => {
    writeFileSync(file, openCrossing('2 s'));
    const { status, stderr } = wigwag(['report', file, '-o', out, '--no-proof', '--runs', '0']);
    expect(status).to.equal(1);
    expect(stderr).to.include('"Para. 10" is broken');
    expect(readFileSync(out, 'utf8')).to.include('NOT SHOWN TO COMPLY');
  });

  it('refuses a folder with no record, and leaves the last report alone', () => {
    writeFileSync(file, openCrossing());
    writeFileSync(out, 'the last report');
    const { status, stderr } = wigwag(['report', file, '-o', out, '--state-dir', dir]);
    expect([status, readFileSync(out, 'utf8')]).to.deep.equal([1, 'the last report']);
    expect(stderr).to.include('There is no event record');
  });
});

describeInChromium('the report, in a browser', () => {
  let browser;
  before(async () => (browser = await launchChromium()));
  after(() => browser.close());

  it('stands alone, links only to what it holds, fits its pages and prints on A4', async () => {
    const { status, stdout } = wigwag(['report', crossing('eglinton'), '--no-proof', '--runs', '1', '--quiet']);
    expect(status).to.equal(0);
    const page = await browser.newPage({ viewport: { width: 800, height: 600 } });
    await page.setContent(stdout);
    const faults = await page.evaluate(() => [
      ...[...document.querySelectorAll('script, link, [src]')].map(({ outerHTML }) => outerHTML),
      ...[...document.links]
        .map((link) => link.getAttribute('href'))
        .filter((to) => !document.getElementById(to.slice(1))),
      ...[...document.querySelectorAll('td, dd, section')]
        .filter((cell) => cell.scrollWidth > cell.clientWidth + 1)
        .map(({ textContent }) => textContent),
    ]);
    expect(faults).to.deep.equal([]);
    const pdf = (await page.pdf({ preferCSSPageSize: true })).toString('latin1');
    const sizes = [...pdf.matchAll(/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]/g)].map(([, w, h]) =>
      [w, h].map(Math.round).join(),
    );
    expect([...new Set(sizes)]).to.deep.equal(['595,842']);
    expect(sizes.length).to.be.above(await page.locator('.sheet').count());
  }).timeout(180_000);

  it("keeps a user's text as text, in the page and in its style sheet", async () => {
    const words = '</style></title><img src=x> & \\ }';
    const { html } = await reportOf(openCrossing().replace(/Tullow Halt|The signs face the road|Amber lamps/g, words));
    const page = await browser.newPage();
    await page.setContent(html);
    expect(await page.locator('img').count()).to.equal(0);
    expect(await page.locator('h1').textContent()).to.equal(words);
  });
});
