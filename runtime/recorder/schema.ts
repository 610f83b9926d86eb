/** The record's tables and its hash chain, as the writer and the readers share them. */
import { createHash } from 'node:crypto';
import type { DatabaseSync } from 'node:sqlite';
import { Problem } from '../problem.ts';

const FORMAT = 1;
/** "WgWg" */
const APPLICATION_ID = 0x57675767;

/** Bodies are kept apart so that a search by time or name reads only the narrow `blocks` table. */
export const SCHEMA = `
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${FORMAT};
  CREATE TABLE chain (first INTEGER NOT NULL, last INTEGER NOT NULL) STRICT;
  INSERT INTO chain VALUES (1, 0);
  CREATE TABLE programs (id INTEGER PRIMARY KEY, digest BLOB NOT NULL, catalogue BLOB NOT NULL) STRICT;
  CREATE TABLE blocks (
    id INTEGER PRIMARY KEY, run INTEGER NOT NULL, seq INTEGER NOT NULL, program INTEGER NOT NULL,
    from_ms INTEGER NOT NULL, to_ms INTEGER NOT NULL, gap TEXT NOT NULL, changes BLOB NOT NULL
  ) STRICT;
  CREATE TABLE bodies (id INTEGER PRIMARY KEY, previous BLOB NOT NULL, hash BLOB NOT NULL, data BLOB NOT NULL) STRICT;
`;

export const HEAD_COLUMNS = 'id, run, seq, program, from_ms AS fromMs, to_ms AS toMs, gap, changes';

/** A row of `blocks`. */
export interface BlockHead {
  readonly id: number;
  /** A random number that the blocks of one run share. */
  readonly run: number;
  /** Its place in the run, from 0. */
  readonly seq: number;
  readonly program: number;
  readonly fromMs: number;
  readonly toMs: number;
  /** Why something is missing just before it; empty if nothing is. */
  readonly gap: string;
  /** Its index: see `INDEX_BITS`. */
  readonly changes: Uint8Array;
}

/** A row of `bodies`. */
export interface BlockBody {
  readonly previous: Uint8Array;
  readonly hash: Uint8Array;
  readonly data: Uint8Array;
}

export const NO_HASH = new Uint8Array(32);

export function sha256(...parts: readonly (Uint8Array | string)[]): Buffer {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest();
}

export function hashBlock(previous: Uint8Array, programDigest: Uint8Array, head: BlockHead, data: Uint8Array): Buffer {
  const { id, run, seq, fromMs, toMs, gap, changes } = head;
  const fields = JSON.stringify([id, run, seq, fromMs, toMs, gap, Buffer.from(changes).toString('hex')]);
  return sha256(previous, programDigest, fields, data);
}

/** Throws a `Problem` for a record of a newer format, and another error for a file that is no record. */
export function checkFormat(db: DatabaseSync, file: string): void {
  const { application_id: application } = db.prepare('PRAGMA application_id').get() as { application_id: number };
  const { user_version: format } = db.prepare('PRAGMA user_version').get() as { user_version: number };
  if (format > FORMAT) {
    throw new Problem(`${file} has format ${format}, and this Wigwag knows format ${FORMAT}. Use a newer Wigwag.`);
  }
  if (application !== APPLICATION_ID || format !== FORMAT) throw new NotARecord('it is not an event record');
}

/** Throws unless the tables that every question needs are sound. A bad body loses only its own block. */
export function checkTables(db: DatabaseSync): void {
  for (const table of ['chain', 'programs', 'blocks']) {
    const { quick_check: verdict } = db.prepare(`PRAGMA quick_check(${table})`).get() as { quick_check: string };
    if (verdict !== 'ok') throw new NotARecord(`its table "${table}" is malformed`);
  }
  if (!db.prepare('SELECT 1 FROM chain').get()) throw new NotARecord('its table "chain" is empty');
}

class NotARecord extends Error {}

/** SQLite's ERROR (such as a missing table), CORRUPT, CONSTRAINT and NOTADB: trying again would never help. */
const DAMAGE_CODES = [1, 11, 19, 26];

export function isDamage(error: unknown): boolean {
  return error instanceof NotARecord || DAMAGE_CODES.includes(((error as { errcode?: number }).errcode ?? 0) & 0xff);
}
