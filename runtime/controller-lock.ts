import { mkdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { messageOf, Problem } from './problem.ts';

export interface StateLock {
  release(): void;
}

const SQLITE_BUSY = 5;
const SQLITE_DAMAGE: readonly unknown[] = [11, 26];
const SQLITE_UNWRITABLE: readonly unknown[] = [8, 14];
/** Long enough for a controller that has just been killed to be gone. */
const LOCK_WAIT_MS = 300;
const reasons: Readonly<Record<string, string>> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'its file system is read-only',
  EEXIST: 'it is a file',
  ENOTDIR: 'part of its path is a file',
  ENOENT: 'it cannot be made there',
};

/**
 * Makes the state folder, proves that it can be written, and keeps other controllers out of it. The lock is SQLite's,
 * which is the operating system's own on every platform, so it goes when the process does, however that ends.
 */
export function lockStateDir(stateDir: string): StateLock {
  const pidFile = join(stateDir, 'controller.pid');
  let database: DatabaseSync | undefined;
  try {
    mkdirSync(stateDir, { recursive: true });
    database = takeLock(join(stateDir, 'controller.lock'));
    notePid(pidFile);
  } catch (error) {
    database?.close();
    const { code = '', errcode } = error as { code?: string; errcode?: number };
    if (errcode === SQLITE_BUSY) {
      throw new Problem(
        `Another controller${holder(pidFile)} is using the state folder ${stateDir}. Stop it, or give another --state-dir.`,
      );
    }
    const reason = SQLITE_UNWRITABLE.includes(errcode)
      ? 'it is not writable by this user'
      : (reasons[code] ?? messageOf(error));
    throw new Problem(
      `Cannot write to the state folder ${stateDir}: ${reason}. Mend that, or give another --state-dir.`,
    );
  }
  return {
    release() {
      rmSync(pidFile, { force: true });
      database.close();
    },
  };
}

function takeLock(file: string, mayEmpty = true): DatabaseSync {
  const database = new DatabaseSync(file, { timeout: LOCK_WAIT_MS });
  try {
    database.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    return database;
  } catch (error) {
    database.close();
    if (!mayEmpty || !SQLITE_DAMAGE.includes((error as { errcode?: number }).errcode)) throw error;
    // The file holds nothing. That it could be read at all shows that nobody has the lock.
    truncateSync(file);
    return takeLock(file, false);
  }
}

/** A full disk raises the recorder's alarm, but must not keep the crossing out of use. */
function notePid(pidFile: string): void {
  try {
    rmSync(pidFile, { force: true });
    writeFileSync(pidFile, `${process.pid}\n`);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOSPC') throw error;
  }
}

function holder(pidFile: string): string {
  try {
    const pid = readFileSync(pidFile, 'utf8').trim();
    return /^\d+$/.test(pid) ? ` (process ${pid})` : '';
  } catch {
    return '';
  }
}
