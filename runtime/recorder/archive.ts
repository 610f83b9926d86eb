/** A read-only connection to a record. It holds no lock between calls, so it never holds up the controller. */
import { existsSync, statSync } from 'node:fs';
import { DatabaseSync, type SQLInputValue, type StatementSync } from 'node:sqlite';
import { pathToFileURL } from 'node:url';
import { inflateRawSync } from 'node:zlib';
import { messageOf, Problem } from '../problem.ts';
import { recordFile } from '../state-folder.ts';
import { decodeBlock, type Entry, type Snapshot } from './block.ts';
import type { Catalogue } from './channels.ts';
import { type BlockBody, type BlockHead, checkFormat, HEAD_COLUMNS } from './schema.ts';

/** The id of an event or closure is its block's times this, plus its place in the block. */
export const IDS_PER_BLOCK = 1_000_000;
const PAGE_ROWS = 256;
const MAX_INFLATED_BYTES = 1 << 27;
const CATALOGUES_KEPT = 4;

/** Wall-clock times, both included. */
export interface TimeRange {
  readonly fromMs?: number | undefined;
  readonly toMs?: number | undefined;
}

export interface Block extends Catalogue {
  readonly head: BlockHead;
  readonly snapshot: Snapshot;
  readonly entries: readonly Entry[];
}

export interface StoredProgram {
  readonly digest: Uint8Array;
  readonly catalogue: Uint8Array;
}

/** Parsing a program takes milliseconds, and a server opens the record for every query. By digest. */
const catalogues = new Map<string, Catalogue>();

function connect(path: string | URL, file: string): DatabaseSync {
  const db = new DatabaseSync(path, { readOnly: true, timeout: 2000 });
  try {
    checkFormat(db, file);
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

export class Archive {
  readonly file: string;
  readonly #db: DatabaseSync;
  readonly #statements = new Map<string, StatementSync>();
  readonly #catalogues = new Map<number, Catalogue>();

  constructor(stateDir: string) {
    const file = (this.file = recordFile(stateDir));
    if (!existsSync(file)) {
      throw new Problem(`There is no event record in ${stateDir}. Give the --state-dir that \`wigwag run\` used.`);
    }
    this.#db = this.#guard(() => {
      try {
        return connect(file, file);
      } catch (error) {
        if (statSync(`${file}-wal`, { throwIfNoEntry: false })?.size) throw error;
        // On a disk that is full or read-only SQLite cannot set up its log. With none, the file holds everything.
        return connect(new URL('?immutable=1', pathToFileURL(file)), file);
      }
    });
  }

  close(): void {
    this.#db.close();
  }

  all<Row>(sql: string, ...values: SQLInputValue[]): Row[] {
    return this.#guard(() => {
      const statement = this.#statements.get(sql) ?? this.#db.prepare(sql);
      this.#statements.set(sql, statement);
      return statement.all(...values) as Row[];
    });
  }

  /** The blocks from `firstId` on that overlap the range, in the order written. */
  *heads({ fromMs = -Infinity, toMs = Infinity }: TimeRange = {}, firstId = 0): Generator<BlockHead> {
    const sql = `SELECT ${HEAD_COLUMNS} FROM blocks WHERE id >= ? AND to_ms >= ? AND from_ms <= ? ORDER BY id LIMIT ?`;
    for (let nextId = firstId; ;) {
      const page = this.all<BlockHead>(sql, nextId, fromMs, toMs, PAGE_ROWS);
      yield* page;
      if (page.length < PAGE_ROWS) return;
      nextId = (page.at(-1) as BlockHead).id + 1;
    }
  }

  /** The block before `id`; without one, the newest. */
  before(id = Infinity): BlockHead | undefined {
    return this.all<BlockHead>(`SELECT ${HEAD_COLUMNS} FROM blocks WHERE id < ? ORDER BY id DESC LIMIT 1`, id)[0];
  }

  /** The last block written that begins before a wall-clock time. */
  lastBefore(wallMs: number): BlockHead | undefined {
    const sql = `SELECT ${HEAD_COLUMNS} FROM blocks WHERE from_ms < ? ORDER BY id DESC LIMIT 1`;
    return this.all<BlockHead>(sql, wallMs)[0];
  }

  /** A block's two rows, read together since the newest block is still being rewritten. */
  row(id: number): (BlockHead & BlockBody) | undefined {
    const sql = `SELECT ${HEAD_COLUMNS}, previous, hash, data FROM blocks JOIN bodies USING (id) WHERE id = ?`;
    return this.all<BlockHead & BlockBody>(sql, id)[0];
  }

  storedProgram(id: number): StoredProgram | undefined {
    return this.all<StoredProgram>('SELECT digest, catalogue FROM programs WHERE id = ?', id)[0];
  }

  catalogue({ program: id }: BlockHead): Catalogue {
    const catalogue = this.#catalogues.get(id) ?? this.#guard(() => this.#readCatalogue(id));
    this.#catalogues.set(id, catalogue);
    return catalogue;
  }

  /** Gives nothing for a block that has been pruned since its head was read. */
  read(id: number): Block | undefined {
    const head = this.row(id);
    if (head === undefined) return undefined;
    const catalogue = this.catalogue(head);
    const recorded = catalogue.channels.map(({ signal }) => signal);
    const decode = (): ReturnType<typeof decodeBlock> => decodeBlock(inflate(head.data), recorded);
    const span = [head.fromMs, head.toMs].map((wallMs) => new Date(wallMs).toJSON()).join(' to ');
    return { head, ...catalogue, ...this.#guard(decode, `Block ${id} (${span}) of `) };
  }

  #readCatalogue(id: number): Catalogue {
    const stored = this.storedProgram(id);
    if (stored === undefined) throw new Error('one of its programs is missing');
    const key = Buffer.from(stored.digest).toString('hex');
    const catalogue = catalogues.get(key) ?? (JSON.parse(inflate(stored.catalogue).toString()) as Catalogue);
    if (catalogues.size >= CATALOGUES_KEPT) catalogues.clear();
    catalogues.set(key, catalogue);
    return catalogue;
  }

  #guard<T>(read: () => T, part = ''): T {
    try {
      return read();
    } catch (error) {
      if (error instanceof Problem) throw error;
      throw new Problem(`${part}${this.file} cannot be read: ${messageOf(error)}`, { cause: error });
    }
  }
}

function inflate(data: Uint8Array): Buffer {
  return inflateRawSync(data, { maxOutputLength: MAX_INFLATED_BYTES });
}

/** Whether a block carries straight on from another, with no restart or loss between. */
export function follows(head: BlockHead, earlier: BlockHead | undefined): boolean {
  return earlier?.run === head.run && earlier.seq + 1 === head.seq && head.gap === '';
}

export function isInRange(wallMs: number, { fromMs = -Infinity, toMs = Infinity }: TimeRange): boolean {
  return wallMs >= fromMs && wallMs <= toMs;
}

/** The stamp of a moment in a block, in whole milliseconds. */
export function wallOf({ snapshot }: Block, nowMs: number): number {
  return Math.round(nowMs + snapshot.wallOffsetMs);
}
