import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { compileFile } from '../../dsl/compile.ts';
import { crossing, tempDir, wigwag } from '../support/cli.ts';

describe('wigwag new', () => {
  for (const type of ['ahb', 'mcb']) {
    it(`starts an ${type} crossing that is formatted and passes its tests`, () => {
      const cwd = tempDir();
      expect(wigwag(['new', 'Mill Lane-2', '--type', type], { cwd }).status).to.equal(0);
      expect(wigwag(['fmt', '--check', 'Mill Lane-2.xing', 'scenarios/Mill Lane-2.xing'], { cwd })).to.include({
        status: 0,
        stdout: '',
      });
      const { status, stdout } = wigwag(['test', 'Mill Lane-2.xing', '--runs', '3'], { cwd });
      expect(status, stdout).to.equal(0);
    });
  }

  for (const model of ['kingsbog', 'eglinton', 'cullybackey']) {
    it(`copies the logic, clauses and scenarios of ${model} under a new name`, () => {
      const folder = join(tempDir(), 'sites');
      expect(wigwag(['new', join(folder, '9.xing'), '--like', model, '--all-scenarios']).status).to.equal(0);
      const [copy, original] = [join(folder, '9.xing'), crossing(model)].map((file) =>
        compileFile(file, { scenarios: true }),
      );
      expect(copy.diagnostics).to.deep.equal([]);
      expect(copy.program).to.include({ name: '_9', title: '9', fingerprint: original.program.fingerprint });
      expect(copy.program.order).to.not.equal(original.program.order);
      expect(copy.scenarios).to.have.length(original.scenarios.length);
    });
  }

  for (const [model, changes] of [
    ['kingsbog', ['up speed 90 mph strike_in 1600 yd', 'down speed 40 mph strike_in 700 m']],
    ['cullybackey', ['main speed 40 mph strike_in 1000 m']],
  ]) {
    it(`gives a site like ${model} scenarios that still pass with other speeds, distances and timings`, () => {
      const file = join(tempDir(), 'site.xing');
      wigwag(['new', file, '--like', model]);
      const site = changes
        .reduce(
          (text, line) => text.replace(new RegExp(`line ${line.split(' ')[0]} .*`), `line ${line}`),
          readFileSync(file, 'utf8'),
        )
        .replace('red_time: 5 s', 'red_time: 5.5 s')
        .replace('lowers_in 8 s rises_in 7 s', 'lowers_in 9 s rises_in 5 s')
        .replace('distance 200 m', 'distance 120 m');
      writeFileSync(file, site);
      const { status, stdout } = wigwag(['test', file, '--runs', '0']);
      expect(status, stdout).to.equal(0);
    });
  }

  it('writes nothing if any of its files is there', () => {
    const cwd = tempDir();
    writeFileSync(join(cwd, 'mine.csv'), 'precious');
    const { status, stderr } = wigwag(['new', 'mine', '--type', 'ahb'], { cwd });
    expect([status, stderr]).to.deep.equal([
      1,
      'mine.csv is already there, so nothing was written. Choose another name.\n',
    ]);
    expect([readdirSync(cwd), readFileSync(join(cwd, 'mine.csv'), 'utf8')]).to.deep.equal([['mine.csv'], 'precious']);
  });

  it('takes a missing type, a model of the other type or a strange name as wrong usage', () => {
    const wrong = [['x'], ['x', '--type', 'mcb', '--like', 'eglinton'], ['a"b', '--type', 'ahb']];
    expect(wrong.map((args) => wigwag(['new', ...args], { cwd: tempDir() }).status)).to.deep.equal([2, 2, 2]);
  });
});
