import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import * as fc from 'fast-check';
import { format } from '../../dsl/format.ts';
import { tempDir, wigwag } from '../support/cli.ts';
import { compiled, small } from '../support/compile.ts';
import { randomStatements } from '../support/random-program.ts';

const formatted = (text) => format({ file: 'f.xing', text }).text;

describe('the formatter', () => {
  it('lays a file out, keeping comments and the case of names', () => {
    const messy = `

// First.
CROSSING Site“A ‘b’”{

\tLATCH Time SET x   // why
OR y
RESET  y for 3S  Set Wins



   logic B ( a:1000MS ,
  b : Held
  )
out=NOT(Time AND ANY (n in[ p,q ]:x))
       // Last.

}`;
    expect(formatted(messy)).to.equal(`// First.
crossing Site "A ‘b’" {
  latch Time set x // why
    or y
    reset y for 3 s set wins

  logic B(a: 1000 ms,
    b: Held
  )
  out = not (Time and any(n in [p, q]: x))
  // Last.
}
`);
  });

  it('keeps the meaning and every comment of any file, and then has no more to do', () => {
    const gaps = fc.array(fc.constantFrom(' ', '  ', '\t', '\n', ' // note\n', '\n\n// own line\n'), { minLength: 7 });
    const property = fc.property(randomStatements, gaps, (lines, spaces) => {
      let count = 0;
      const gap = () => spaces[count++ % spaces.length];
      const text = `crossing R {\n${lines.join('\n').replace(/ (and|or|set|reset) /g, (_, word) => `${gap()}${word.toUpperCase()} `)}\n}`;
      const once = formatted(text);
      expect(compiled(once).fingerprint).to.equal(compiled(text).fingerprint);
      expect(once.match(/\/\/.*/g)).to.deep.equal(text.match(/\/\/.*/g));
      expect(formatted(once)).to.equal(once);
    });
    fc.assert(property, { seed: 2023, numRuns: 100 });
  });

  it('as a command checks, rewrites with the same line ends, and leaves a faulty file alone', () => {
    const [file, faulty] = ['a.xing', 'b.xing'].map((name) => join(tempDir(), name));
    writeFileSync(file, small('out=x').replaceAll('\n', '\r\n'));
    writeFileSync(faulty, 'x  = (');
    expect(wigwag(['fmt', '--check', file])).to.include({ status: 1, stdout: `${file}: not formatted\n` });
    const both = wigwag(['fmt', faulty, file]);
    expect([both.status, both.stderr.includes('b.xing:1:6: error syntax')]).to.deep.equal([1, true]);
    expect(readFileSync(faulty, 'utf8')).to.equal('x  = (');
    expect(readFileSync(file, 'utf8')).to.equal(small('  out = x').replaceAll('\n', '\r\n'));
    expect(wigwag(['fmt', '--check', file])).to.include({ status: 0, stdout: '' });
  });
});
