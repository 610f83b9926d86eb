// Makes a checkout ready to run: installs whatever the lock file asks for and is not there, then builds.
// It runs on Node 20.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

function readJson(...path) {
  const file = join(root, ...path);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

function isInstalled() {
  return Object.entries(readJson('package-lock.json').packages).every(([folder, { version, optional }]) => {
    const found = readJson(folder, 'package.json');
    return folder === '' || (found === undefined ? optional : found.version === version);
  });
}

function install() {
  console.error('Installing dependencies...');
  // `ci` would first delete node_modules, which may hold the Node that is running this.
  const verb = existsSync(join(root, 'node_modules')) ? 'install --no-save' : 'ci';
  const flags = '--ignore-scripts --include=dev --include=optional --no-audit --no-fund --loglevel=error';
  // The npm that started this may be installing globally, or only pretending to.
  const inherited = /^npm_config_(global|location|prefix|local_prefix|dry_run)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  const { status } = spawnSync(`npm ${verb} ${flags}`, { cwd: root, env, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (!isInstalled()) install();
await import('./build.js');
