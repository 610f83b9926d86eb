import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import iconv from 'iconv-lite';
import { compileFile } from '../../dsl/compile.ts';
import { renderDiagnostics } from '../../dsl/diagnostics/render.ts';
import { scheduleAsCsv } from '../../dsl/wiring/write-wiring.ts';
import { tempDir } from '../support/cli.ts';
import { compiled, halfBarriers, small } from '../support/compile.ts';

function compileSaved(files) {
  const folder = tempDir();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const compilation = compileFile(join(folder, 'site.xing'));
  return { ...compilation, said: renderDiagnostics(compilation.diagnostics, compilation.sources) };
}

const curl = (text) => text.replace(/"([^"]*)"/g, '“$1”');

const encodings = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16': (text) => iconv.encode(text, 'utf16le', { addBOM: true }),
  'big-endian UTF-16': (text) => iconv.encode(text, 'utf16be', { addBOM: true }),
  'UTF-16 with no mark': (text) => iconv.encode(text, 'utf16le'),
  'Windows-1252': (text) => iconv.encode(text, 'win1252'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'no last line end': (text) => text.trimEnd(),
  'no-break spaces': (text) => text.replaceAll(' ', '\u00a0'),
};

describe('a crossing file gives the same program with', () => {
  const plain = halfBarriers('AHB(amber_time: 3 s)', '  site.lit = amber and not (red_left for 1.1 s)');
  const essence = ({ fingerprint, title, equipment }) => [
    fingerprint,
    title,
    equipment.lines[0].speedMps,
    equipment.lines[0].strikeInM,
  ];
  const forms = {
    ...encodings,
    tabs: (text) => text.replaceAll(' ', '\t'),
    'curly quotes': curl,
    'curly quotes in Windows-1252': (text) => iconv.encode(curl(text), 'win1252'),
    'keywords in any case': (text) =>
      text.replace(/\b(use|crossing|logic|and|not|for|speed|mph|side|gravity|device|barrier)\b/g, (word) =>
        word.toUpperCase(),
      ),
    'other units': (text) =>
      text
        .replace('3 s', '3000 ms')
        .replace('1.1 s', '1100ms')
        .replace('70 mph', '112.65408 km/h')
        .replace('950 m', '0.95km'),
  };
  for (const [name, save] of Object.entries(forms)) {
    it(name, () => {
      const { program, said } = compileSaved({ 'site.xing': save(plain) });
      expect(said).to.equal('');
      expect(essence(program)).to.deep.equal(essence(compiled(plain)));
    });
  }

  it('yards', () => {
    expect(compiled(plain.replace('950 m', '1000 yd')).equipment.lines[0].strikeInM).to.equal(914.4);
  });
});

describe('a wiring file', () => {
  const site = 'crossing W {\n device io "tcp://127.0.0.1:1" wiring "io.csv"\n out = x and y\n}\n';
  const sheet = 'name,table,address,description\nx,discrete,10,Café side\ny,discrete,11,\nout,coil,0,\n';
  const read = (csv) => compileSaved({ 'site.xing': site, 'io.csv': csv });
  const wired = ({ points }) =>
    points.map((p) => `${p.name} ${p.direction} ${p.table} ${p.address} ${p.description}`.trim());
  const forms = {
    ...encodings,
    semicolons: (text) => `sep=;\n${text.replaceAll(',', ';')}`,
    tabs: (text) => text.replaceAll(',', '\t'),
    'title, empty and spare rows': (text) =>
      `"I/O schedule, 19"" rack",,\n,,\n\n${text.replace('\ny', '\n,,,\n,discrete,12,spare\ny')}\n\n`,
    'other headers, order and columns': () =>
      'Terminal,Description,ADDRESS , Table,Point Name\nT1,Café side,10,Discrete Input,x\nT2,,11,DISCRETE, y \nT3,,0,Coil,out',
    hexadecimal: (text) => text.replace('10', '0x0A').replace('11', 'Bh'),
    'numbers with decimals': (text) => text.replace('10', '10.0'),
    references: () => 'name,reference,description\nx,10011,Café side\ny,100012,\nout,1,',
  };
  for (const [name, save] of Object.entries(forms)) {
    it(`is read with ${name}`, () => {
      const { program, said } = read(save(sheet));
      expect(said).to.equal('');
      expect(wired(program)).to.deep.equal([
        'x input discrete 10 Café side',
        'y input discrete 11',
        'out output coil 0',
      ]);
    });
  }

  const faults = [
    ['io.csv:2:12: error ambiguous: 10001 looks like a 10001-style reference', sheet.replace('10', '10001')],
    [
      'io.csv:2:12: error address-range: An address must be a whole number from 0 to 65535, not "0A". For hex',
      sheet.replace('10', '0A'),
    ],
    ['not "1,000"', sheet.replace('10', '"1,000"')],
    ['io.csv:5:3: error bad-wiring: "discreet" must be', `Title\n\n${sheet.replace('y,discrete', 'y,discreet')}`],
    ['io.csv:3:1: error bad-wiring: y needs a table and an address', sheet.replace('11', '')],
    [
      'Reference 10010 is discrete 9, but the row also says discrete 10',
      sheet.replace('description', 'reference').replace('Café side', '10010'),
    ],
    ['"20001" is not a reference', 'name,reference\nx,20001'],
    ['Two columns both give the name', sheet.replace('description', 'Tag')],
    ['no header row', 'x,discrete,10\n'],
    ['io.csv:3:1: error bad-wiring: A quote opens in this row and never closes', sheet.replace('11,', '11,"open')],
    ['It is a workbook', Buffer.from('PK\x03\x04....')],
  ];
  for (const [words, csv] of faults) {
    it(`is refused with one message: ${words}`, () => {
      const { program, diagnostics, said } = read(csv);
      expect(said).to.include(words);
      expect([program, diagnostics.length], said).to.deep.equal([undefined, 1]);
    });
  }

  it('is read with a warning when it is in another code page, or in two', () => {
    const saved = [
      iconv.encode(sheet.replace('Café', 'Переезд'), 'win1251'),
      Buffer.concat([Buffer.from(sheet), Buffer.of(0x2c, 0xe9)]),
    ];
    for (const { program, said } of saved.map(read)) {
      expect(said).to.include('io.csv:2:1: warning bad-encoding');
      expect(program.points).to.have.length(3);
    }
  });

  it('reads back as it was written, and holds no formula', () => {
    const first = compiled(
      small(`out = x and y and p and q and r
        input p "=HYPERLINK(""x""), é; -1" at io holding_register 0x9C41 bit 3 unit 7 inverted as other.name
        input q "'=1+1" at io coil 9
        input r "@a" at io coil 10`),
    );
    const csv = scheduleAsCsv(first.points);
    expect(csv).to.not.match(/(^|,)"?[=+@-]/m);
    const { program } = compileSaved({ 'site.xing': site, 'io.csv': csv });
    const plainly = (point) => ({ ...point, place: undefined, signal: undefined });
    expect(program.points.map(plainly)).to.deep.equal(first.points.map(plainly));
  });
});
