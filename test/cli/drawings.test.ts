import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { tempDir, wigwag } from '../support/cli.ts';
import { openCrossing } from '../support/drawing.ts';

describe('wigwag ladder and wigwag export', () => {
  const cwd = tempDir();
  const run = (...args) => wigwag(args, { cwd });
  const read = (file) => readFileSync(join(cwd, file), 'utf8');
  before(() => writeFileSync(join(cwd, 'halt.txt'), openCrossing()));

  it('draws one SVG on standard output', () => {
    const { status, stdout } = run('ladder', 'halt.txt');
    expect(status).to.equal(0);
    expect(stdout).to.match(/^<\?xml[^]*The amber has had its time[^]*<\/svg>\n$/);
  });

  it('draws the same A4 sheets in one page or in a file each', () => {
    expect(run('ladder', 'halt.txt', '-o', 'new/halt.html').status).to.equal(0);
    expect(run('ladder', 'halt.txt', '--sheets', 'sheets').status).to.equal(0);
    expect(readdirSync(join(cwd, 'sheets'))).to.deep.equal(['Halt-01.svg', 'Halt-02.svg']);
    expect(read('new/halt.html')).to.include(read('sheets/Halt-02.svg').replace(/^.*\n/, '').trim());
  });

  it('exports Structured Text, and takes another format as wrong usage', () => {
    expect(run('export', 'halt.txt', '--format', 'st').stdout).to.include(
      'q_amber := m_train_near AND NOT m_amber_over;',
    );
    expect(run('export', 'halt.txt', '--format', 'fbd').status).to.equal(2);
  });

  it("will not write over the crossing's own file", () => {
    const { status, stderr } = run('export', 'halt.txt', '-o', './halt.txt');
    expect([status, read('halt.txt')]).to.deep.equal([1, openCrossing()]);
    expect(stderr).to.match(/^Cannot write \.\/halt\.txt: /);
  });
});
