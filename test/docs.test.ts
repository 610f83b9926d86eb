import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { scenarioFaults } from '../cli/scenario-faults.ts';
import { compileText } from '../dsl/compile.ts';
import { renderDiagnostics } from '../dsl/diagnostics/render.ts';
import { packageRoot } from '../dsl/package-root.ts';
import { tempDir, wigwag } from './support/cli.ts';

const read = (...path) => readFileSync(join(packageRoot, ...path), 'utf8');
const pages = [
  'README.md',
  ...readdirSync(join(packageRoot, 'docs')).flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : [])),
];
const fenced = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map((match) => match[1]);
const flat = (text) => text.replace(/\s+/g, ' ');

function faultsOf(text, file) {
  const compilation = compileText(text, { file, scenarios: true });
  return renderDiagnostics([...compilation.diagnostics, ...scenarioFaults(compilation)], compilation.sources);
}

/** Puts a page's statements into a crossing as its reader would: each in place of its like, or else at the end. */
function edit(crossing, fragment) {
  return fragment.match(/^\S.*\{\n(?:.*\n)*?\}|^\S.*(?:\n +.*)*/gm).reduce((text, statement) => {
    const head = /^(order|line \w+|device \w+|logic \w+|(equipment )?clause ".*?") ?/.exec(statement)?.[0];
    const start = head === undefined ? -1 : text.indexOf(`\n  ${head}`) + 1 || -1;
    if (start < 0) return text.replace(/\}\n$/, () => `${statement}\n}\n`);
    const end = statement.endsWith('}') ? text.indexOf('\n  }', start) + 4 : text.indexOf('\n', start);
    return `${text.slice(0, start)}  ${statement.replaceAll('\n', '\n  ')}${text.slice(end)}`;
  }, crossing);
}

describe('the manual', () => {
  it('has a tutorial that works as written', () => {
    const cwd = tempDir();
    const file = join(cwd, 'millbrook.xing');
    const run = (line) => wigwag(line.split(' ').slice(1), { cwd });
    expect(run(fenced('docs/tutorial.md', 'sh')[0].split('\n')[0]).status).to.equal(0);
    let text = readFileSync(file, 'utf8');
    const said = fenced('docs/tutorial.md', 'xing').map((fragment) => faultsOf((text = edit(text, fragment)), file));
    expect(said.map(Boolean)).to.deep.equal([false, true, false, false]);
    expect(said[1]).to.include(fenced('docs/tutorial.md', 'text')[0].trim());

    writeFileSync(file, text);
    const tested = run('wigwag test millbrook.xing --runs 3');
    expect(tested.status, tested.stdout).to.equal(0);
    expect(tested.stdout).to.include('The junction is let go');

    writeFileSync(file, text.replace(/junction\.hold = .*/, 'junction.hold = red_left or red_right'));
    const broken = run('wigwag test millbrook.xing --only junction');
    expect([broken.status, broken.stdout.includes('Sch. 2 para. 13')]).to.deep.equal([1, true]);
  });

  it('builds the open crossing from the very lines that are shipped, and they pass', () => {
    const fragments = fenced('docs/new-type.md', 'xing');
    expect(fragments).to.have.length(3);
    for (const fragment of fragments) expect(flat(read('crossings/examples/open.xing'))).to.include(flat(fragment));
    for (const command of ['test', 'prove']) {
      const { status, stdout } = wigwag([command, join(packageRoot, 'crossings/examples/open.xing')], {
        cwd: tempDir(),
      });
      expect(status, stdout).to.equal(0);
    }
  });

  for (const page of pages.filter((name) => !/tutorial|new-type/.test(name))) {
    fenced(page, 'xing').forEach((example, index) => {
      it(`compiles example ${index + 1} of ${page}`, () => {
        const text = /^crossing /m.test(example) ? example : edit(read('crossings/ballymartin.xing'), example);
        expect(faultsOf(text, join(packageRoot, 'crossings', 'example.xing'))).to.equal('');
      });
    });
  }

  it('has no broken link, and the README lists every page', () => {
    const anchors = (path) =>
      [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    const broken = pages.flatMap((page) =>
      [...read(page).matchAll(/\]\(([^):#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
        const path = file === '' ? join(packageRoot, page) : join(packageRoot, dirname(page), file);
        return existsSync(path) && (anchor === undefined || anchors(path).includes(anchor)) ? [] : [`${page}: ${link}`];
      }),
    );
    expect(broken).to.deep.equal([]);
    expect(pages.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).to.deep.equal([]);
  });
});
