import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import * as fc from 'fast-check';
import { compileFile, compileText } from '../../dsl/compile.ts';
import { renderDiagnostics } from '../../dsl/diagnostics/render.ts';
import { format } from '../../dsl/format.ts';
import { libraryFolder } from '../../dsl/source/files.ts';
import { contextWords, reservedWords } from '../../dsl/syntax/tokens.ts';
import { tempDir } from '../support/cli.ts';
import { compiled, halfBarriers, scanning, small } from '../support/compile.ts';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('\n');

describe('the limits of the compiler', () => {
  const chain = times(40, (n) => `block B${n} { logic B${n + 1}() }`);
  const doubling = times(30, (n) => `block B${n} {\nlogic B${n + 1}()\nlogic B${n + 1}()\n}`);
  const refusals = [
    ['larger than the 4 MB', ' '.repeat(5 << 20)],
    ['nested at most 32 deep', small(times(1000, () => 'if true {'))],
    ['use blocks at most 32 deep', `${small('logic B0()')}${chain}\nblock B40 { }`],
    ['500000 statements and conditions', `${small('logic B0()')}${doubling}\nblock B30 { }`],
    ['500000 statements and conditions', small(`out = ${'any(n in [a, b, c, d]: '.repeat(30)}x${')'.repeat(30)}`)],
    [
      '100000 signals',
      small(
        `${['p', 'q', 'r', 's'].map((v) => `for ${v} in [${[...'abcdefghijklmnopqr']}] {`).join('\n')}\nc.<p><q><r><s> = x\n}}}}`,
      ),
    ],
    ['timers and edges may follow', small(`out = x${' starts'.repeat(20_000)}`)],
    ['at most 200 characters', small(`${'n'.repeat(201)} = x`)],
    ['more than 100 faults', small(times(5000, (n) => `c${n} = unknown${n}`))],
  ];
  for (const [words, text] of refusals) {
    it(`refuses what passes them: ${words}`, () => {
      const refusal = compileText(text).diagnostics.find(({ code }) => code === 'over-limit');
      expect(refusal?.message).to.include(words);
    });
  }

  it('refuses too many files, and reads files that use each other once', () => {
    const folder = tempDir();
    for (let n = 0; n < 70; n += 1) writeFileSync(join(folder, `${n}.xing`), `use "${n + 1}.xing"\nuse "${n}.xing"`);
    expect(compileFile(join(folder, '0.xing')).diagnostics.map(({ message }) => message)).to.deep.equal([
      'A crossing may be made of at most 64 files.',
    ]);
  });

  it('compiles and runs a chain of 20,000 rungs written backwards', () => {
    const program = compiled(small(`out = c0\n${times(20_000, (n) => `c${n} = c${n + 1} and y`)}\nc20000 = x`));
    expect(scanning(program).trace('out', [0, { y: 1 }], [5, { x: 1 }])).to.equal('01');
  });
});

describe('the compiler, given damaged files', () => {
  const junk = fc.oneof(
    fc.constantFrom(...reservedWords, ...contextWords, ...'{}()[],:=|"\n<>'),
    fc.constantFrom(
      '',
      '',
      '0',
      '-1',
      '1e9',
      '0x',
      '3 s',
      '0 ms',
      '9 m',
      '24:61',
      '<b>',
      '""',
      'constructor',
      '__proto__',
      'amber',
      'lines',
      'device',
      'use',
    ),
    fc.string({ unit: 'binary', maxLength: 4 }),
  );
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(100_000)), fc.oneof(junk, fc.nat(100_000))), {
    minLength: 1,
    maxLength: 3,
  });
  /** Swaps some words for junk, or for other words of the file. */
  const damage = (text, changes) => {
    const words = text.split(/( +|[,\n])/);
    for (const [at, word] of changes)
      words[(at * 2) % (words.length + (words.length % 2))] = words[(word * 2) % words.length] ?? word;
    return words.join('');
  };
  const own = `${small(`out = s.on and time 23:30 to 07:00
    line main speed 70 mph strike_in 950 m
    signal a line main end a distance 200 m
    device two "tcp://127.0.0.1:1" unit 2 { watchdog_status holding_register 6 mask 3 tripped 2 }
    sequence s {
      step off { go on when command.c.accepted }
      step on { go off after 1 s }
    }
    command c "C" button x { refuse "No" when y }
    indication i "I" = x held 1 s
    alarm m "M" missing indication.i for 3 min
    term t set x reset y set wins
    assume "Never both" not ( x and y )
    logic B( wait : 5 s )
    clause "1" "t" {
      after x starts expect out in 1 s to 2 s unless t
      limit wait from 4 s to 6 s
      warning at least 27 s
      requires alarm.m
    }
    scenario "s" { expect t within 1 s }`)}
    block B( wait : 1 s | none ) { if wait is none { b = x } else { b = x for wait } }`;
  const library = (name) => [join(libraryFolder, name), readFileSync(join(libraryFolder, name), 'utf8')];
  const victims = [
    ['a crossing', own, undefined, undefined, 1500],
    ['a block', halfBarriers(), ...library('ahb.xing'), 150],
    ['a wiring file', halfBarriers(), ...library('ahb-single-line.csv'), 150],
  ];
  for (const [what, site, path, text, numRuns] of victims) {
    it(`answers ${what} with a program or diagnostics, and nothing else`, () => {
      const outcomes = new Set();
      const property = fc.property(edits, (changes) => {
        const damaged = damage(text ?? site, changes);
        const overlay = (wanted) => (wanted === path ? damaged : undefined);
        const { program, diagnostics, sources } = compileText(text === undefined ? damaged : site, {
          overlay,
          scenarios: true,
        });
        expect(program === undefined).to.equal(diagnostics.some(({ severity }) => severity === 'error'));
        expect(renderDiagnostics(diagnostics, sources)).to.not.match(/undefined|NaN|\[object/);
        if (program !== undefined) expect(JSON.stringify(program), 'no number was left unknown').to.not.match(/:null/);
        if (program !== undefined) scanning(program).scan(0);
        expect(format({ file: 'f', text: damaged })).to.have.any.keys('text', 'diagnostics');
        outcomes.add(program === undefined ? diagnostics[0].code : 'program');
      });
      fc.assert(property, { seed: 2000, numRuns });
      expect(outcomes).to.include('program');
      expect(outcomes.size).to.be.above(3);
    });
  }
});
