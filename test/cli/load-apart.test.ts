import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { loadCrossingApart } from '../../cli/load-apart.ts';
import { compileFile } from '../../dsl/compile.ts';
import { Problem } from '../../runtime/problem.ts';
import { crossing, tempDir, wigwag } from '../support/cli.ts';

describe('compiling in a process of its own', () => {
  it('gives the program that the compiler gives here', async () => {
    const file = crossing('cullybackey');
    expect(JSON.stringify(await loadCrossingApart(file))).to.equal(JSON.stringify(compileFile(file).program));
  });

  it('passes on an error as a problem that names the file', async () => {
    const error = await loadCrossingApart(join(tempDir(), 'absent.xing')).catch((thrown) => thrown);
    expect(error).to.be.instanceOf(Problem);
    expect(error.message).to.contain('absent.xing');
  });

  it('passes on a warning', () => {
    const file = join(tempDir(), 'idle.xing');
    writeFileSync(file, 'crossing Idle {\n  device io "tcp://127.0.0.1:1"\n  input spare at io discrete 0\n}');
    const { stderr, status } = wigwag(['run', file, '--scan', '1s']);
    expect(stderr).to.match(/idle\.xing:3:\d+.*warning[^]*--scan may be/);
    expect(status).to.equal(2);
  });
});
