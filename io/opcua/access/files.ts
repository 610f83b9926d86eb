/** The OPC UA files of a state folder. They hold secrets, and are read while they are being changed. */
import { randomUUID } from 'node:crypto';
import { chownSync, existsSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf, Problem } from '../../../runtime/problem.ts';

export function opcuaPath(stateDir: string, ...names: string[]): string {
  return join(stateDir, 'opcua', ...names);
}

/** What root makes with `sudo wigwag users ...` must stay readable by the controller's own user. */
export function inheritOwner(path: string): void {
  if (process.getuid?.() !== 0) return;
  const { uid, gid } = statSync(dirname(path));
  chownSync(path, uid, gid);
}

export function makeFolder(folder: string): void {
  if (existsSync(folder)) return;
  makeFolder(dirname(folder));
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  inheritOwner(folder);
}

/** Writes a file that only its owner can read. A reader sees the old text or the new, even after a power cut. */
export function writePrivate(file: string, text: string): void {
  const draft = `${file}.${randomUUID()}.tmp`;
  try {
    makeFolder(dirname(file));
    writeFileSync(draft, text, { mode: 0o600, flush: true });
    inheritOwner(draft);
    renameSync(draft, file);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw new Problem(`Cannot write ${file}: ${messageOf(error)}`);
  }
}

export function isMissing(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'ENOENT';
}
