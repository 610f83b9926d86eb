import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { gravity } from '../assurance/small-crossings.ts';
import { tempDir, wigwag } from '../support/cli.ts';

const sound = `${gravity}scenario "A train closes the road" {\n  train from a\n  expect barrier.a.lowered within 15 s\n}\n`;

/** Runs `wigwag test` in a folder of these files. */
function testing(files) {
  const cwd = tempDir();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return Object.assign((...args) => wigwag(['test', ...args], { cwd }), { cwd });
}

describe('wigwag test', () => {
  it('passes a sound crossing, and lists what no scenario triggered', () => {
    const { status, stdout } = testing({ 'site.xing': sound })('site.xing', '--runs', '1', '--seed', '3');
    expect(status).to.equal(0);
    expect(stdout).to.contain('ok    A train closes the road').and.to.contain('Random runs: 1 of 1 passed');
    expect(stdout).to.match(/only by random runs:\n.*"Rule 1".*\n.*site\.xing:\d+.*\n.*by no run:\n.*"Rule 3"/);
  });

  it('prints the timeline of a scenario that passes, when asked', () => {
    const { stdout } = testing({ 'site.xing': sound })('site.xing', '--only', 'CLOSES', '--timeline');
    expect(stdout)
      .to.match(/0:04\.005 +Barrier a starts to lower/)
      .and.not.to.contain('Random runs');
  });

  it('prints the clause, the timeline and a command that repeats a random failure', () => {
    const run = testing({
      'site.xing': sound.replace('lowered within 10 s', 'lowered within 5 s').replace(/scenario[^]*/, ''),
    });
    const { status, stdout } = run('site.xing', '--seed', '10', '--runs', '3');
    expect(status).to.equal(1);
    const failure = /FAIL {2}random run 12[^]*"Rule 2" is broken[^]*strikes in[^]*To repeat it: wigwag test (.*)/.exec(
      stdout,
    );
    const again = run(...failure[1].match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', '')));
    expect(again.stdout).to.contain(failure[0]);
  });

  it('runs an extra file of scenarios, and writes JUnit in which titles stay text', () => {
    const run = testing({
      'site.xing': sound,
      'more.xing': 'scenario "<b> & co" {\n  expect showing\n}\n',
      'bad.xing': 'crossing {',
    });
    const { status } = run('bad.xing', 'site.xing', '--scenarios', 'more.xing', '--runs', '0', '--junit', 'out/r.xml');
    const xml = readFileSync(join(run.cwd, 'out/r.xml'), 'utf8');
    expect(status).to.equal(1);
    expect(xml).to.contain('tests="1" failures="0" errors="1"').and.to.contain('tests="2" failures="1" errors="0"');
    expect(xml).to.match(
      /name="&#60;b&#62; &#38; co".*<failure message="It is not true: showing is off\.">more\.xing:2/,
    );
  });

  it('runs nothing of a crossing with a bad step, and shows where it is', () => {
    const { status, stdout, stderr } = testing({ 'site.xing': sound.replace('train from', 'trian from') })('site.xing');
    expect([status, stdout]).to.eql([1, '']);
    expect(stderr).to.match(/site\.xing:\d+:3: error bad-step: .*Did you mean "train"\?/);
  });

  it('does not pass by running nothing', () => {
    const { status, stderr } = testing({ 'site.xing': sound })('site.xing', '--only', 'no such title');
    expect(status).to.equal(1);
    expect(stderr).to.contain('No run has "no such title"');
  });
});
