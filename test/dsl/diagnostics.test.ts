import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { scenarioFaults } from '../../cli/scenario-faults.ts';
import { compileFile, compileText } from '../../dsl/compile.ts';
import { codes } from '../../dsl/diagnostics/diagnostic.ts';
import { renderDiagnostics } from '../../dsl/diagnostics/render.ts';
import { packageRoot } from '../../dsl/package-root.ts';
import { crossing, tempDir } from '../support/cli.ts';
import { halfBarriers, small } from '../support/compile.ts';

const binary = join(tempDir(), 'binary.xing');
writeFileSync(binary, Uint8Array.of(1, 2, 0, 0, 3));

const good = '  out = x and y\n';
const limit = 'clause "Sch. 2 para. 9(c)" "t" {\n limit red_time from 4 s to 6 s\n always true\n}';
const warning = (time) => `equipment clause "Sch. 2 para. 9(d)" "t" { warning at least ${time} }`;

/** Each has exactly one fault: its code, its line, words of its message, and the file. */
const cases = [
  ['unreadable-file', 1, 'Did you mean "ahb"', `use abh\n${small(good)}`],
  ['unreadable-file', 11, 'no such file', halfBarriers().replace('ahb-single', 'lost')],
  ['bad-encoding', 1, 'not text', `use "${binary}"`],
  ['over-limit', 6, 'at most 32 deep', small(`out = ${'('.repeat(5000)}x`)],
  ['syntax', 6, 'a name or a condition', small('out = x and (y or )')],
  ['syntax', 6, 'Write "and"', small('out = x & y')],
  ['syntax', 6, 'Is an "and"', small('out = x y')],
  ['syntax', 6, 'no closing quote', small('out "lamp = x and y')],
  ['syntax', 6, 'latch NAME set X reset Y set wins', small('latch out set x reset y')],
  ['syntax', 6, 'word of the language', small('latch until set x reset y set wins')],
  ['syntax', 6, 'Did you mean "indication"', small('indicaton up "Up" = x')],
  ['syntax', 1, 'no closing "}"', small(good).replace(/}\n$/, '')],
  ['ambiguous', 6, '7.5 or 75', small('out = x and y for 7,5 s')],
  ['ambiguous', 6, '"(not X) for 3 s" or "not (X for 3 s)"', small('out = x and not y for 3 s')],
  ['ambiguous', 3, 'For the reference, write 0', small(good).replace('discrete 0', 'discrete 10001')],
  ['no-crossing', 0, 'no crossing', '// Nothing yet.'],
  ['misplaced', 7, 'belongs in a clause', small(`${good}always x`)],
  ['misplaced', 7, 'directly in the crossing', small(`${good}if true { barrier a side a drive motor }`)],
  ['declared-twice', 7, 'declared twice', small(`${good}input x at io discrete 5`)],
  ['declared-twice', 12, 'red_time is given twice', halfBarriers('AHB(red_time: 5 s, red_time: 6 s)')],
  ['unknown-word', 3, 'Did you mean "strike_in"', halfBarriers().replace('strike_in', 'strikein')],
  ['unknown-word', 4, 'Did you mean "barrier"', halfBarriers().replace('barrier a', 'barier a')],
  ['missing-value', 3, 'lacks "speed"', halfBarriers().replace('speed 70 mph', '')],
  ['missing-value', 3, 'lacks an address', small(good).replace('discrete 0', 'discrete')],
  ['wrong-value', 12, 'Did you mean "lifting"', halfBarriers('AHB(reds_until: liftng)')],
  ['wrong-value', 6, 'out of range', small('out = x and y for 0 s')],
  ['wrong-value', 6, 'not a time of day', small('out = x and y and time 25:00 to 07:00')],
  ['wrong-value', 7, 'not a time zone', small(`${good}time_zone "Belfast"`)],
  ['missing-unit', 12, 'a time is needed', halfBarriers('AHB(red_time: 5)')],
  ['missing-unit', 3, 'a speed is needed', halfBarriers().replace('mph', 'mhp')],
  ['wrong-unit', 12, '3 m is a distance, but a time is needed', halfBarriers('AHB(alarm_after: 3 m)')],
  ['unknown-block', 12, 'Did you mean "AHB"', halfBarriers('ahb()')],
  ['unknown-parameter', 12, 'Did you mean "red_time"', halfBarriers('AHB(red_tme: 5 s)')],
  ['unknown-name', 7, 'Did you mean "wanted"', small('wanted = x and y\nout = wantd or wantd')],
  ['unknown-name', 3, 'no device called "oi"', small(good).replaceAll('at io', 'at oi')],
  ['empty-set', 6, 'declares none', small('out = x and y and all(b in barriers: barrier.<b>.lowered)')],
  ['driven-twice', 7, 'out is driven twice', small('out = x\nout = y')],
  ['driven-twice', 13, 'amber is driven twice', halfBarriers('AHB()', 'amber = true')],
  ['never-driven', 5, 'the output out', small('other = x and y')],
  ['not-drivable', 7, 'x is an input', small(`${good}x = y`)],
  ['not-drivable', 7, 'system.io_ok', small(`${good}system.io_ok = true`)],
  ['unused-input', 4, 'the input y', small('out = x')],
  ['loop', 6, 'out needs p needs q needs out', small('out = p\np = q and x\nq = out or y')],
  ['loop', 9, 'B -> B', `${small(`${good}logic B()`)}block B { logic B() }`],
  ['hidden-name', 8, 'coil inside the logic', small(`${good}inner = x\nclause "1" "t" { always inner }`)],
  ['hidden-name', 7, 'logic may not read it', small('term t = x\nout = t and x and y')],
  ['empty-clause', 7, 'could never fail', small(`${good}clause "1" "t" { }`)],
  ['address-clash', 4, 'y and x are both on io discrete 0', small(good).replace('discrete 1', 'discrete 0')],
  ['address-range', 4, '0 to 65535', small(good).replace('discrete 1', 'discrete 70000')],
  ['address-range', 4, '0 to 15', small(good).replace('discrete 1', 'input_register 1 bit 16')],
  ['bad-wiring', 5, 'cannot be written', small(good).replace('coil 0', 'discrete 7')],
  ['bad-wiring', 5, 'needs a bit', small(good).replace('coil 0', 'holding_register 7')],
  [
    'outside-window',
    12,
    'red_time is 3 s, but Sch. 2 para. 9(c) allows 4 s to 6 s.',
    halfBarriers('AHB(red_time: 3 s)', limit),
  ],
  ['outside-window', 12, 'use at most 5.8 s', halfBarriers('AHB(red_time: 6 s)', limit)],
  ['short-warning', 3, 'needs 34 s. Move strike_in out to at least 1086 m', halfBarriers('AHB()', warning('34 s'))],
  ['bad-step', 7, 'Did you mean "train"', small(`${good}scenario "s" { trian from a }`)],
];

function faultsOf(text) {
  const compilation = compileText(text, { scenarios: true });
  return { ...compilation, diagnostics: [...compilation.diagnostics, ...scenarioFaults(compilation)] };
}

describe('diagnostics', () => {
  for (const [code, line, words, text] of cases) {
    it(`${code}: says ${words}, and nothing else`, () => {
      const { diagnostics, sources } = faultsOf(text);
      const found = diagnostics.map((diagnostic) => [diagnostic.code, diagnostic.place.line]);
      expect(found, renderDiagnostics(diagnostics, sources)).to.deep.equal([[code, line]]);
      expect(diagnostics[0].message).to.include(words);
    });
  }

  it('has a test and a documented fix for every code', () => {
    const page = readFileSync(join(packageRoot, 'docs', 'diagnostics.md'), 'utf8');
    expect([...page.matchAll(/^\| `([a-z-]+)` /gm)].map((row) => row[1])).to.have.members([...codes]);
    expect([...new Set(cases.map(([code]) => code))]).to.have.members([...codes]);
  });

  it('accepts the distance that it asks for, and not a metre less', () => {
    const at = (metres) => faultsOf(halfBarriers('AHB()', warning('34 s')).replace('950 m', `${metres} m`));
    expect(at(1086).diagnostics).to.deep.equal([]);
    expect(at(1085).diagnostics).to.have.length(1);
  });

  it('reports several faults in one pass, in the order of the file', () => {
    const syntax = faultsOf(small('out = x and and y\nfine = x\nlatch l set x\nz = (x'));
    expect(syntax.diagnostics.map(({ place }) => place.line)).to.deep.equal([6, 8, 9]);
    const meaning = faultsOf(small('out = x for 3\np = nowhere\np = y').replace('discrete 1', 'discrete 0'));
    expect(meaning.diagnostics.map(({ code }) => code)).to.deep.equal([
      'address-clash',
      'missing-unit',
      'unknown-name',
      'driven-twice',
    ]);
  });

  it("points a fault inside a library block to the site's line too", () => {
    const { diagnostics, sources } = faultsOf(halfBarriers('AHB()', 'road_signal c1 side a'));
    expect(diagnostics[0].place.file).to.match(/road\.xing$/);
    const text = renderDiagnostics(diagnostics, sources);
    expect(text).to.include('road.c1.red_left.lit is not a point');
    expect(text).to.include(
      'crossing.xing:12:9: note: The block is used here.\n  12 |   logic AHB()\n     |         ^^^',
    );
  });

  describe('about the wiring of library logic', () => {
    const wiring = readFileSync(join(packageRoot, 'crossings', 'lib', 'ahb-single-line.csv'), 'utf8');
    const said = (csv) => {
      const overlay = (path) => (path.endsWith('ahb-single-line.csv') ? csv : undefined);
      const { diagnostics, sources } = compileFile(crossing('ballymartin'), { overlay });
      return { count: diagnostics.length, text: renderDiagnostics(diagnostics, sources) };
    };
    const mistakes = [
      [
        1,
        'csv:3:1: note: Nothing reads track.main.iland.clear. Should it be',
        wiring.replace('island.clear', 'iland.clear'),
      ],
      [1, 'If it is an output, it is missing from the wiring', wiring.replace(/healthy,out.*\n/, '')],
      [1, 'no header row', ''],
      [1, 'head their column "reference"', 'name,address\nx,10001\ny,10002'],
      [5, 'in a "role" column', wiring.replace(/^(?!name)(?=\w)/gm, 'MY_')],
      [9, 'The rows from here on were not read', wiring.replaceAll('discrete', 'digital')],
    ];
    for (const [count, words, csv] of mistakes) {
      it(`say "${words}", with no flood`, () => {
        expect(said(csv).text).to.include(words);
        expect(said(csv).count, said(csv).text).to.equal(count);
      });
    }

    it("do not offer the other end's treadle for a missing one", () => {
      expect(said(wiring.replace(/treadle.main.a.*\n/, '')).text).to.not.include('treadle.main.b');
    });
  });

  it('shows the source line, with no control character of its own', () => {
    const { diagnostics, sources } = faultsOf(small('out = x and y and\tzed // \x1b[2J'));
    expect(renderDiagnostics(diagnostics, sources).split('\n')).to.deep.equal([
      'crossing.xing:6:19: error unknown-name: zed is not a point, and no rung drives it.',
      '   6 | out = x and y and zed // \uFFFD[2J',
      '     |                   ^^^',
    ]);
  });
});
