import { expect } from 'chai';
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageRoot } from '../../dsl/package-root.ts';
import { tempDir } from '../support/cli.ts';

describe('the build', () => {
  const root = tempDir();
  const dist = join(root, 'dist');
  const node = (...args) => spawnSync(process.execPath, args, { encoding: 'utf8' });
  const build = (folder) => node(join(packageRoot, 'scripts', 'build.js'), folder);

  before(() => {
    copyFileSync(join(packageRoot, 'package.json'), join(root, 'package.json'));
    for (const name of ['node_modules', 'crossings'])
      symlinkSync(join(packageRoot, name), join(root, name), 'junction');
    const { status, stderr } = build(dist);
    expect(status, stderr).to.equal(0);
  });

  it('gives a command that runs with no TypeScript beside it', () => {
    const { status, stderr } = node(join(dist, 'cli', 'main.js'), 'check', join(root, 'crossings', 'eglinton.xing'));
    expect(status, stderr).to.equal(0);
    expect(readdirSync(dist, { recursive: true }).filter((file) => /\.tsx?$|^bench/.test(file))).to.eql([]);
  });

  it('bundles every page, and serves each from its bundle', async () => {
    const web = join(packageRoot, 'io', 'web');
    const pages = readdirSync(web).filter((name) => existsSync(join(web, name, 'page', 'main.tsx')));
    expect(pages).to.include.members(['box', 'demo', 'maintainer']);
    const { startSite } = await import(pathToFileURL(join(dist, 'io', 'web', 'http.js')).href);
    for (const page of pages) {
      const site = await startSite({ what: page, page, title: '', listen: { host: '127.0.0.1', port: 0 }, routes: {} });
      for (const file of ['page.js', 'page.css']) {
        expect((await (await fetch(site.url + file)).text()).length, `${page} ${file}`).to.be.above(1000);
      }
      await site.close();
    }
  });

  it('does nothing when nothing has changed', () => {
    const writtenMs = () => statSync(join(dist, 'cli', 'main.js')).mtimeMs;
    const before = writtenMs();
    expect(build(dist)).to.include({ status: 0, stderr: '' });
    expect(writtenMs()).to.equal(before);
  });

  it('will not empty a folder that it did not fill', () => {
    const folder = tempDir();
    writeFileSync(join(folder, 'notes.txt'), 'mine');
    expect(build(folder)).to.include({ status: 1, stderr: `${folder} holds other files. Give an empty folder.\n` });
    expect(readdirSync(folder)).to.eql(['notes.txt']);
  });
});
