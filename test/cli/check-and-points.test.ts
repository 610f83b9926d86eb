import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { crossing, tempDir, wigwag } from '../support/cli.ts';
import { small } from '../support/compile.ts';

describe('wigwag check and points', () => {
  const bad = join(tempDir(), 'bad.xing');
  before(() => writeFileSync(bad, small('out = x and yy')));

  it('checks every file, and exits 1 if any has an error', () => {
    const { status, stdout } = wigwag(['check', bad, crossing('eglinton'), 'absent.xing']);
    expect(status).to.equal(1);
    expect(stdout).to.match(/bad\.xing: 1 error\n.*eglinton\.xing: good.*There is no such file/s);
  });

  it('prints faults as JSON', () => {
    const [fault] = JSON.parse(wigwag(['check', bad, '--format', 'json']).stdout);
    expect(fault).to.include({ code: 'unknown-name', severity: 'error', file: bad, line: 6, column: 13, length: 2 });
  });

  it('prints the points that a test bench wires itself by', () => {
    const points = JSON.parse(wigwag(['points', crossing('kingsbog'), '--format', 'json']).stdout);
    expect(points[0]).to.include({
      name: 'track.up.a.clear',
      direction: 'input',
      device: 'cabinet',
      unit: 1,
      table: 'discrete',
      address: 0,
    });
    expect(points.find(({ name }) => name === 'barrier.b.hold_up')).to.include({ direction: 'output', table: 'coil' });
  });

  it('gives a bad file one message on standard error, with no stack trace', () => {
    const { status, stdout, stderr } = wigwag(['points', bad]);
    expect([status, stdout, stderr.split('\n').length]).to.deep.equal([1, '', 4]);
  });

  it('exits 2 on wrong usage', () => {
    expect([['chek'], ['check'], ['points', bad, '--format', 'xml']].map((args) => wigwag(args).status)).to.deep.equal([
      2, 2, 2,
    ]);
  });
});
