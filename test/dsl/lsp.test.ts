import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { createProtocolConnection } from 'vscode-languageserver-protocol/node';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { packageRoot } from '../../dsl/package-root.ts';
import { contextWords, reservedWords } from '../../dsl/syntax/tokens.ts';
import { tempDir, until } from '../support/cli.ts';
import { halfBarriers } from '../support/compile.ts';

describe('the language server', () => {
  const published = new Map();
  let server, client;

  before(async () => {
    server = spawn(process.execPath, [join(packageRoot, 'cli', 'main.ts'), 'lsp', '--stdio']);
    client = createProtocolConnection(server.stdout, server.stdin);
    client.onNotification('textDocument/publishDiagnostics', (params) =>
      published.set(`${params.uri} ${params.version}`, params.diagnostics),
    );
    client.listen();
    await client.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
    await client.sendNotification('initialized', {});
  });

  after(() => server.kill());

  /** Opens a text in which `‸` marks the cursor. */
  async function open(marked, path = join(tempDir(), 'site.xing')) {
    const uri = pathToFileURL(path).href;
    const above = marked.split('‸')[0].split('\n');
    const position = { line: above.length - 1, character: above.at(-1).length };
    await client.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId: 'xing', version: 1, text: marked.replace('‸', '') },
    });
    const ask = (method, more) =>
      client.sendRequest(`textDocument/${method}`, { textDocument: { uri }, position, ...more });
    return { uri, ask, faults: (version = 1) => until('diagnostics come', () => published.get(`${uri} ${version}`)) };
  }

  it('reports a fault, and withdraws it once mended', async () => {
    const { uri, faults } = await open(halfBarriers('AHB(red_time: 5)'));
    const [{ code, range }] = await faults();
    expect([code, range.start]).to.deep.equal(['missing-unit', { line: 11, character: 22 }]);
    await client.sendNotification('textDocument/didChange', {
      textDocument: { uri, version: 2 },
      contentChanges: [{ range, text: '5 s' }],
    });
    expect(await faults(2)).to.deep.equal([]);
  });

  it("shows a fault inside the library on the site's line", async () => {
    const [fault] = await (await open(halfBarriers('AHB()', 'road_signal c1 side a'))).faults();
    expect(fault.range.start.line).to.equal(11);
    expect(fault.relatedInformation[0].location.uri).to.match(/lib\/road\.xing$/);
  });

  it('checks a file of scenarios against the crossing that names it', async () => {
    const folder = tempDir();
    writeFileSync(join(folder, 'site.xing'), halfBarriers('AHB()', 'scenarios "tests.xing"'));
    const [fault] = await (await open('scenario "s" {\n  train from c\n}', join(folder, 'tests.xing'))).faults();
    expect([fault.code, fault.range.start.line]).to.deep.equal(['bad-step', 1]);
  });

  it('tells what a point is, and where it is wired', async () => {
    const { ask } = await open(halfBarriers('AHB()', 'site.x = power.m‸ain'));
    expect((await ask('hover')).contents.value).to.match(
      /^power\.main: input at cabinet discrete \d+, unit 1\nThe main supply is healthy$/,
    );
    expect((await ask('definition')).map(({ uri }) => uri.split('/').at(-1))).to.deep.equal(['ahb-single-line.csv']);
  });

  it('follows a name with a parameter in it, and a block', async () => {
    const looped = await open(halfBarriers('AHB()', 'site.x = all(b in barriers: barrier.<b>.rai‸sed)'));
    expect(await looped.ask('definition')).to.have.length(2);
    expect((await (await open(halfBarriers('A‸HB()'))).ask('definition'))[0].uri).to.match(/lib\/ahb\.xing$/);
  });

  it('completes names and parameters on a line that is not yet whole', async () => {
    const labels = async (text) => (await (await open(text)).ask('completion')).map(({ label }) => label);
    expect(await labels(halfBarriers('AHB()', 'site.x = (amber and barrier.‸'))).to.include.members([
      'barrier.a.raised',
      'not',
    ]);
    expect(await labels(halfBarriers('AHB(red_time: 5 s, qu‸')))
      .to.include('quiet')
      .and.not.include('amber');
  });

  it('formats', async () => {
    const { ask } = await open(halfBarriers('AHB( red_time:5s )').trimEnd());
    const [{ newText }] = await ask('formatting', { options: { tabSize: 2, insertSpaces: true } });
    expect(newText).to.include('\n  logic AHB(red_time: 5 s)\n}\n');
  });
});

describe('the TextMate grammar', () => {
  let scopesOf;

  before(async () => {
    await oniguruma.loadWASM(
      readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')),
    );
    const grammar = await new textmate.Registry({
      onigLib: Promise.resolve(oniguruma),
      loadGrammar: async () =>
        JSON.parse(readFileSync(join(packageRoot, 'editors', 'vscode', 'xing.tmLanguage.json'), 'utf8')),
    }).loadGrammar('source.xing');
    scopesOf = (line) =>
      grammar
        .tokenizeLine(line, null)
        .tokens.flatMap(({ startIndex, endIndex, scopes }) =>
          scopes.length > 1 ? [`${line.slice(startIndex, endIndex)} ${scopes.at(-1).split('.')[0]}`] : [],
        );
  });

  it('marks keywords, quantities, parameters and comments, but not the parts of a name', () => {
    expect(scopesOf('x.<b>.held = local.reset FOR 3 s // and')).to.deep.equal([
      '<b> variable',
      '= keyword',
      'FOR keyword',
      '3 constant',
      's keyword',
      '// and comment',
    ]);
  });

  it('knows every keyword', () => {
    expect([...reservedWords, ...contextWords].filter((word) => scopesOf(`( ${word} )`).length === 0)).to.deep.equal(
      [],
    );
  });
});
