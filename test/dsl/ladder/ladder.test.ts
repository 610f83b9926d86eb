import { expect } from 'chai';
import { markup } from '../../../dsl/drawing/markup.ts';
import { svg, text } from '../../../dsl/drawing/svg.ts';
import { drawLadder } from '../../../dsl/ladder/ladder.ts';
import { conditionsOf, contactsOf } from '../../../dsl/ladder/network.ts';
import { numberRungs } from '../../../dsl/ladder/numbering.ts';
import { phraseOf } from '../../../dsl/ladder/phrase.ts';
import { ladderSheets, ladderSvg } from '../../../dsl/ladder/sheets.ts';
import { describeInChromium, launchChromium } from '../../support/browser.ts';
import { clashesIn, compiled, SHIPPED, shipped } from '../../support/drawing.ts';

const small = () =>
  compiled(`crossing Small {
    device io "tcp://127.0.0.1:5020"
    input a "Section a is clear" at io discrete 0
    input b at io discrete 1
    output lamp "The lamp" at io coil 4
    latch memory "Remembers a" set a starts reset b ends reset wins retained safe set
    wanted = memory and not ((a or not b) for 2.5 s)
    lamp = (wanted or previous b) flashing 75 fpm
    sequence road {
      step open { go shut when wanted }
      step shut { go open after 3 s }
    }
    clause "1" "Watched" { never lamp and a and b }
  }`);

function hostile() {
  const names = ['W'.repeat(190), 'long_'.repeat(35) + 'end', 'a.b.'.repeat(40) + 'c', 'i'];
  const many = (count, op) => Array.from({ length: count }, (_, at) => names[at % 4]).join(` ${op} `);
  const nested = Array.from({ length: 12 }).reduce((inner) => `(i or (i and not i and ${inner} and i))`, 'i');
  const title = `</text><script>alert(1)</script> & ]]> ${'踏切🚂﷽'.repeat(30)} ${'Wide'.repeat(60)}`;
  return compiled(`
    block Long${'B'.repeat(150)}(p) { from_block = i }
    crossing Hostile "${title}" {
      order "${title}"
      device ${'d'.repeat(150)} "tcp://127.0.0.1:5020"
      ${names.map((name, at) => `input ${name} "${title}" at ${'d'.repeat(150)} discrete ${at}`).join('\n')}
      output ${'M'.repeat(190)} "${title}" at ${'d'.repeat(150)} coil 0
      ${'M'.repeat(190)} = (${many(9, 'and')}) for 86399.999 s
      tall = ${many(45, 'or')}
      long = ${many(170, 'and')}
      deep = ${nested}
      latch ${'L'.repeat(190)} set not (${names[0]} starts) reset not previous tall set wins retained safe reset
      logic Long${'B'.repeat(150)}(p: ${'q'.repeat(150)})
    }`);
}

const wordsOf = ({ source }) => [...source.matchAll(/<text[^>]*>([^<]+)/g)].map(([, words]) => words);

describe('the ladder diagram', () => {
  it('numbers rungs as they are written, with each timer lettered under the rung that it serves', () => {
    const program = small();
    const own = [...numberRungs(program).rungs.values()].filter(({ block }) => block === '');
    expect(own.map(({ number, id }) => `${number} ${phraseOf(program, id)}`)).to.deep.equal([
      '1 memory',
      '2a (a or not b) for 2.5 s',
      '2 wanted',
      '3 lamp',
      '4 road.open',
      '5 From open to shut',
      '6 road.shut',
      '7a (previous road.shut) for 3 s',
      '7 From shut to open',
    ]);
  });

  it('shows presets, priority, retention, addresses and cross-references', () => {
    expect(wordsOf(ladderSvg(drawLadder(small())))).to.include.members([
      'Remembers a',
      'memory · contacts in 2',
      'reset wins',
      'retained, safe set',
      '2.5 s',
      'lamp · output at io, unit 1, coil 4',
      'Section a is clear',
      '1, 2a',
    ]);
  });

  for (const name of SHIPPED) {
    it(`draws every coil and contact of ${name}'s logic once, and none of its clauses`, () => {
      const program = shipped(name);
      const ladder = drawLadder(program);
      const expected = program.signals.flatMap(({ part, rule }, id) =>
        conditionsOf(rule).flatMap((when) =>
          part === 'logic' ? [`${id} load`, ...contactsOf(when).map(({ signal, op }) => `${signal} ${op}`)] : [],
        ),
      );
      for (const drawings of [[ladderSvg(ladder)], ladderSheets(ladder)]) {
        const marks = markup`${drawings}`.source.matchAll(/data-signal="(\d+)" data-(?:contact="(\w+)|load)/g);
        expect([...marks].map(([, id, op = 'load']) => `${id} ${op}`).sort()).to.deep.equal(expected.sort());
      }
    });
  }

  it('gives in its contents the sheet on which each block starts', () => {
    const ladder = drawLadder(shipped('kingsbog'));
    const sheets = ladderSheets(ladder).map(wordsOf);
    for (const { title } of ladder.blocks) {
      const listed = Number(sheets[0][sheets[0].indexOf(title) + 2]);
      expect(listed, title).to.equal(1 + sheets.findIndex((words, at) => at > 0 && words.includes(title)));
    }
  });
});

describeInChromium('the ladder diagram, as a browser lays it out', () => {
  let browser;
  let page;
  before(async () => {
    browser = await launchChromium();
    page = await browser.newPage();
  });
  after(() => browser.close());

  it('is held to a check that finds overlaps and overhangs', async () => {
    const bad = [text('one', 10, 20, { size: 9 }), text('two', 15, 22, { size: 9 }), text('far', 95, 50, { size: 9 })];
    expect(await clashesIn(page, [svg(100, 100, 'Bad', bad)])).to.deep.equal([
      'far leaves the page',
      '"one" touches "two"',
    ]);
  });

  for (const name of SHIPPED) {
    it(`has no overlap, and nothing off the page, on ${name}'s sheets`, async () => {
      expect(await clashesIn(page, ladderSheets(drawLadder(shipped(name))))).to.deep.equal([]);
    });
  }

  it('fits very long names, and very long, tall and deep rungs', async () => {
    const sheets = ladderSheets(drawLadder(hostile()));
    expect(await clashesIn(page, sheets)).to.deep.equal([]);
    expect(sheets.flatMap(wordsOf).filter((words) => /^Rung \d+, continued$/.test(words))).to.have.length.above(1);
  });

  it("is well-formed XML in which a user's text stays text", async () => {
    const program = hostile();
    const { source } = ladderSvg(drawLadder({ ...program, order: 'bell\u0007 nul\u0000 half\ud800 \uffff' }));
    const found = await page.evaluate((xml) => {
      const parsed = new DOMParser().parseFromString(xml, 'image/svg+xml');
      return [parsed.querySelectorAll('parsererror, script').length, parsed.querySelector('text').textContent];
    }, source);
    expect(found[0]).to.equal(0);
    expect(found[1]).to.match(/^<\/text><script>alert\(1\)<\/script> & \]\]>/);
  });
});
