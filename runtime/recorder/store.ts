/** Writes blocks to the record. It waits on the disk, so it runs in the recorder's own thread. */
import { type BigIntStats, existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { DatabaseSync, type SQLInputValue, type StatementSync } from 'node:sqlite';
import { deflateRawSync } from 'node:zlib';
import { messageOf } from '../problem.ts';
import { setAside } from '../state-folder.ts';
import { INDEX_BITS, setBit } from './block.ts';
import { type BlockHead, checkFormat, checkTables, hashBlock, isDamage, NO_HASH, SCHEMA, sha256 } from './schema.ts';

const COMPANIONS = ['-wal', '-shm'];
const DAMAGED_RECORDS_KEPT = 3;
const BUSY_MS = 500;
const PAGE_BYTES = 2048;
/** Each write prunes only so much, so that a lowered limit holds up none of them for long. */
const MOST_PRUNED = 64;

export interface StoreOptions {
  readonly file: string;
  readonly maxBytes: number;
  readonly run: number;
  /** The `Catalogue`, as JSON. */
  readonly catalogue: string;
}

/** A block as it stands. The newest is sent again each time that it grows, and replaces its earlier self. */
export interface BlockUpdate extends Pick<BlockHead, 'seq' | 'fromMs' | 'toMs' | 'gap' | 'changes'> {
  readonly bytes: Uint8Array;
}

interface LastBlock extends Pick<BlockHead, 'id' | 'run' | 'seq' | 'gap'> {
  readonly previous: Uint8Array;
  readonly hash: Uint8Array;
}

export class Store {
  readonly #file: string;
  readonly #maxBytes: number;
  readonly #run: number;
  readonly #catalogue: Buffer;
  readonly #digest: Buffer;
  readonly #statements = new Map<string, StatementSync>();
  #db: DatabaseSync | undefined;
  /** The file as the last write left it. */
  #leftAs: BigIntStats | undefined;
  /** Why the blocks before the next one are not in this file. */
  #loss = '';

  constructor({ file, maxBytes, run, catalogue }: StoreOptions) {
    this.#file = file;
    this.#maxBytes = maxBytes;
    this.#run = run;
    this.#catalogue = deflateRawSync(catalogue);
    this.#digest = sha256(this.#catalogue);
  }

  /** Writes all of it or none. After a failure the next call starts afresh, with a new file if this one is damaged. */
  write(update: BlockUpdate): void {
    try {
      if (this.#db) this.#checkUntouched();
      const db = this.#db ?? this.#open();
      db.exec('BEGIN IMMEDIATE');
      this.#put(update);
      db.exec('COMMIT');
      this.#leftAs = this.#stat();
      this.#loss = '';
    } catch (error) {
      this.close();
      if (!isDamage(error)) throw error;
      const aside = basename(this.#setAside());
      this.#loss = `the record was damaged (${messageOf(error)}), and is kept as ${aside}`;
      throw new Error(this.#loss, { cause: error });
    }
  }

  close(): void {
    const db = this.#db;
    this.#db = undefined;
    this.#statements.clear();
    db?.close();
  }

  /** SQLite would go on writing to a file that has been deleted or overwritten, and nobody could read the result. */
  #checkUntouched(): void {
    const [now, left] = [this.#stat(), this.#leftAs];
    if (now?.ino !== left?.ino) {
      this.#loss = 'the record was removed or replaced while in use';
      throw new Error(this.#loss);
    }
    if (now?.mtimeNs === left?.mtimeNs && now?.size === left?.size) return;
    const fresh = new DatabaseSync(this.#file, { readOnly: true, timeout: BUSY_MS });
    try {
      checkFormat(fresh, this.#file);
      checkTables(fresh);
    } finally {
      fresh.close();
    }
  }

  #stat(): BigIntStats | undefined {
    return statSync(this.#file, { bigint: true, throwIfNoEntry: false });
  }

  #open(): DatabaseSync {
    if (!existsSync(this.#file)) this.#create();
    const db = (this.#db = new DatabaseSync(this.#file, { timeout: BUSY_MS }));
    checkFormat(db, this.#file);
    db.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA cache_size = -256;
      PRAGMA wal_autocheckpoint = 250; PRAGMA journal_size_limit = 1048576`);
    checkTables(db);
    return db;
  }

  /** The file is made under another name, so that a kill never leaves half of one. */
  #create(): void {
    const draft = `${this.#file}.new`;
    mkdirSync(dirname(draft), { recursive: true });
    for (const suffix of ['', '-journal', ...COMPANIONS]) rmSync(draft + suffix, { force: true });
    // SQLite would take the log of a file that has gone for this one's.
    setAside(this.#file, COMPANIONS);
    const db = new DatabaseSync(draft);
    try {
      db.exec(`PRAGMA page_size = ${PAGE_BYTES}; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
        PRAGMA auto_vacuum = INCREMENTAL; ${SCHEMA} PRAGMA synchronous = NORMAL; PRAGMA journal_mode = WAL`);
    } finally {
      db.close();
    }
    renameSync(draft, this.#file);
  }

  #setAside(): string {
    const aside = setAside(this.#file, COMPANIONS);
    const folder = dirname(aside);
    const isKept = (name: string): boolean => name.startsWith(`${basename(this.#file)}.bad-`) && name.endsWith('Z');
    const older = readdirSync(folder).filter((name) => isKept(name) && name !== basename(aside));
    // The first is spared as well as the latest: on a failing disk it is the one that holds the history.
    for (const name of older.sort().slice(1, 2 - DAMAGED_RECORDS_KEPT)) {
      for (const suffix of ['', ...COMPANIONS]) rmSync(join(folder, name + suffix), { force: true });
    }
    return aside;
  }

  #put({ bytes, ...update }: BlockUpdate): void {
    const last = this.#get<LastBlock>(
      'SELECT id, run, seq, gap, previous, hash FROM blocks JOIN bodies USING (id) ORDER BY id DESC LIMIT 1',
    );
    const ours = last?.run === this.#run ? last : undefined;
    const again = ours?.seq === update.seq ? ours : undefined;
    const follows = update.seq === (ours?.seq ?? -1) + 1;
    const gap = again?.gap ?? (this.#loss || update.gap || (follows ? '' : 'part of this run is not in this file'));
    if (gap !== '') setBit(update.changes, INDEX_BITS.notice);
    const head = { ...update, id: again?.id ?? this.#nextId(), run: this.#run, program: this.#programId(), gap };
    const previous = again?.previous ?? last?.hash ?? NO_HASH;
    const data = deflateRawSync(bytes, { windowBits: 13, memLevel: 6, chunkSize: 2048 });
    const { id, run, seq, program, fromMs, toMs, changes } = head;
    const row = [id, run, seq, program, fromMs, toMs, gap, changes];
    this.#get('REPLACE INTO blocks VALUES (?, ?, ?, ?, ?, ?, ?, ?)', ...row);
    this.#get(
      'REPLACE INTO bodies VALUES (?, ?, ?, ?)',
      id,
      previous,
      hashBlock(previous, this.#digest, head, data),
      data,
    );
    this.#prune(id);
  }

  /** Numbers come from `chain`, so blocks that were taken off the end stay missing however many follow. */
  #nextId(): number {
    const sql = 'UPDATE chain SET last = max(last, (SELECT ifnull(max(id), 0) FROM blocks)) + 1 RETURNING last AS id';
    return (this.#get(sql) as { id: number }).id;
  }

  #programId(): number {
    const row =
      this.#get<{ id: number }>('SELECT id FROM programs WHERE digest = ? ORDER BY id DESC', this.#digest) ??
      this.#get('INSERT INTO programs VALUES (NULL, ?, ?) RETURNING id', this.#digest, this.#catalogue);
    return (row as { id: number }).id;
  }

  #prune(newestId: number): void {
    const sql = 'SELECT page_count - freelist_count AS pages FROM pragma_page_count, pragma_freelist_count';
    const isOver = (): boolean => (this.#get<{ pages: number }>(sql)?.pages ?? 0) * PAGE_BYTES > this.#maxBytes;
    let pruned = 0;
    for (; pruned < MOST_PRUNED && isOver(); pruned += 1) {
      const oldest = this.#get<BlockHead>('SELECT id, program FROM blocks ORDER BY id LIMIT 1');
      if (oldest === undefined || oldest.id === newestId) break;
      this.#get('DELETE FROM blocks WHERE id = ?', oldest.id);
      this.#get('DELETE FROM bodies WHERE id = ?', oldest.id);
      this.#get('UPDATE chain SET first = ?', oldest.id + 1);
      const unused = 'DELETE FROM programs WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM blocks WHERE program = ?1)';
      this.#get(unused, oldest.program);
    }
    if (pruned > 0) this.#db?.exec('PRAGMA incremental_vacuum');
  }

  /** Runs a statement, and gives its first row. */
  #get<Row>(sql: string, ...values: SQLInputValue[]): Row | undefined {
    const statement = this.#statements.get(sql) ?? (this.#db as DatabaseSync).prepare(sql);
    this.#statements.set(sql, statement);
    return statement.get(...values) as Row | undefined;
  }
}
