/** The built package, in a temporary folder. Running from source would add to both memory and start-up. */
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadCrossing } from '../../cli/load.ts';
import { packageRoot } from '../../dsl/package-root.ts';
import type { Program } from '../../dsl/program.ts';

let scratch: string | undefined;
let release: string | undefined;

/** A new empty folder, removed when the script ends. */
export function tempFolder(): string {
  if (scratch === undefined) {
    const folder = (scratch = mkdtempSync(join(tmpdir(), 'wigwag-bench-')));
    process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  }
  return mkdtempSync(join(scratch, 'part-'));
}

/** The release's `wigwag`. The first call builds it. */
export function releasedCommand(): string {
  if (release === undefined) {
    release = tempFolder();
    for (const part of ['package.json', 'bin', 'crossings']) {
      cpSync(join(packageRoot, part), join(release, part), { recursive: true });
    }
    symlinkSync(join(packageRoot, 'node_modules'), join(release, 'node_modules'));
    execFileSync(process.execPath, [join(packageRoot, 'scripts', 'build.js'), join(release, 'dist')], {
      stdio: 'pipe',
    });
  }
  return join(release, 'bin', 'wigwag.js');
}

const CROSSINGS = join(packageRoot, 'crossings');

export function shippedCrossings(): string[] {
  return readdirSync(CROSSINGS)
    .filter((name) => /^[^.]+\.xing$/.test(name))
    .map((name) => join(CROSSINGS, name));
}

/** The largest of the shipped crossings, and so the one that is measured. */
export const CULLYBACKEY = join(CROSSINGS, 'cullybackey.xing');

export function cullybackey(): Program {
  return loadCrossing(CULLYBACKEY).program;
}
