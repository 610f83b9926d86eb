import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { source } from '../../assurance/prover/support.ts';
import { tempDir, wigwag } from '../../support/cli.ts';

const body = (delay) => `
  command go "Go"
  latch kept set command.go reset b reset wins retained safe set
  lamp = (a and kept) for ${delay}
  assume "The wires are never both live" not (a and b)
  clause "Rule 1" "The lamp is not hasty" {
    after a starts expect lamp not before 4 s
  }
  clause "Rule 2" "The lamp needs a" {
    when lamp expect a
  }`;

function site(delay) {
  const cwd = tempDir();
  const write = (ms) => writeFileSync(join(cwd, 'bench.xing'), source(body(ms)));
  write(delay);
  return { cwd, write, run: (command, ...args) => wigwag([command, 'bench.xing', ...args], { cwd }) };
}

describe('wigwag prove', () => {
  it('exits 0 when all is proved, with assumptions in the result and progress on standard error', () => {
    const { status, stdout, stderr } = site('5 s').run('prove');
    expect(stdout).to.match(/^proved +Rule 1: The lamp is not hasty$/m);
    expect(stdout).to.include('The wires are never both live');
    expect(stderr).to.include('Bench 2/2 proved');
    expect(status).to.equal(0);
  });

  it('shows a refutation, and saves a scenario that fails until the logic is mended', () => {
    const { cwd, write, run } = site('3 s');
    const { status, stdout } = run('prove');
    expect(status).to.equal(1);
    expect(stdout).to.match(/^REFUTED +Rule 1/m);
    expect(stdout).to.match(/3\.0\d\d s +-> lamp on\n +\*\* the check is broken/);
    const saved = /Saved as (.*)/.exec(stdout)[1];
    expect(readdirSync(join(cwd, '.wigwag', 'Bench', 'refutations'))).to.have.length(1);
    const replay = () => run('test', '--scenarios', saved, '--only', 'Rule 1');
    const failed = replay();
    expect(failed.stdout).to.include('"Rule 1" is broken');
    expect(failed.status).to.equal(1);
    write('5 s');
    expect(replay().status).to.equal(0);
  });

  it('prints JSON for one clause', () => {
    const { status, stdout, stderr } = site('3 s').run('prove', '--clause', 'Rule 2', '--format', 'json', '--quiet');
    const [proof] = JSON.parse(stdout);
    expect(proof.clauses.map(({ cite, verdict }) => [cite, verdict])).to.deep.equal([['Rule 2', 'proved']]);
    expect([status, stderr]).to.deep.equal([0, '']);
  });

  it('exits 1 when time runs out', () => {
    const { status, stdout } = site('5 s').run('prove', '--time-limit', '0.001ms');
    expect(stdout).to.include('2 undecided');
    expect(status).to.equal(1);
  });

  it('lists the clauses when asked for one that is not there', () => {
    const { status, stderr } = site('5 s').run('prove', '--clause', 'Rule 3');
    expect(stderr).to.include('no logic clause "Rule 3"').and.to.include('  Rule 2');
    expect(status).to.equal(1);
  });

  it('still gives its results when it cannot save them', () => {
    const { stdout, stderr } = site('3 s').run('prove', '--save-dir', 'bench.xing');
    expect(stderr).to.include('Cannot save the refutations in bench.xing');
    expect(stdout).to.include('the check is broken');
  });
});
