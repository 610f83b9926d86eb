/** Checks the record's hash chain from its oldest block to its newest. */
import { Problem } from '../problem.ts';
import type { Archive } from './archive.ts';
import { type BlockBody, type BlockHead, hashBlock, NO_HASH, sha256 } from './schema.ts';

const MOST_FAULTS = 20;

export interface Verdict {
  /** Empty if the chain is whole. */
  readonly faults: readonly string[];
  readonly blocks: number;
  /** How many older blocks have been pruned. */
  readonly pruned: number;
  readonly gaps: number;
  readonly fromMs: number | undefined;
  readonly toMs: number | undefined;
  /** The hash of the newest block that can no longer change. It vouches for all before it. */
  readonly seal: string | undefined;
}

const hex = (bytes: Uint8Array): string => Buffer.from(bytes).toString('hex');

function missing(fromId: number, toId: number): string {
  return fromId === toId ? `Block ${fromId} is missing.` : `Blocks ${fromId} to ${toId} are missing.`;
}

function placeOf({ id, fromMs }: BlockHead): string {
  return `Block ${id} (from ${new Date(fromMs).toJSON()})`;
}

function limitsOf(archive: Archive): { first: number; last: number } {
  const [limits] = archive.all<{ first: number; last: number }>('SELECT first, last FROM chain');
  if (limits === undefined) throw new Problem(`${archive.file} no longer says where its chain begins and ends.`);
  return limits;
}

class Verifier {
  readonly faults: string[] = [];
  readonly #archive: Archive;
  readonly #digests = new Map<number, Uint8Array>();

  constructor(archive: Archive) {
    this.#archive = archive;
  }

  /** Blocks that the controller has pruned since the walk began are not missing. */
  expectNone(fromId: number, toId: number): void {
    if (fromId > toId) return;
    const firstId = Math.max(fromId, limitsOf(this.#archive).first);
    if (firstId <= toId) this.faults.push(missing(firstId, toId));
  }

  check(row: BlockHead & BlockBody, previous: Uint8Array | undefined): void {
    const digest = this.#digests.get(row.program) ?? this.#digestOf(row);
    this.#digests.set(row.program, digest);
    if (!hashBlock(row.previous, digest, row, row.data).equals(row.hash)) {
      this.faults.push(`${placeOf(row)} has been altered: its hash is wrong.`);
    } else if (previous && hex(previous) !== hex(row.previous)) {
      this.faults.push(`${placeOf(row)} does not follow from the block before it.`);
    }
  }

  #digestOf(row: BlockHead): Uint8Array {
    const stored = this.#archive.storedProgram(row.program);
    if (stored === undefined || !sha256(stored.catalogue).equals(stored.digest)) {
      this.faults.push(`${placeOf(row)} ran a program whose stored copy is ${stored ? 'altered' : 'missing'}.`);
    }
    return stored?.digest ?? NO_HASH;
  }
}

/** `seal` is one that an earlier check gave: the chain must still hold it. */
export function verifyRecord(archive: Archive, seal?: string): Verdict {
  const verifier = new Verifier(archive);
  const { first, last } = limitsOf(archive);
  let [blocks, gaps, sealFound] = [0, 0, seal === undefined];
  let fromMs: number | undefined;
  let sealed: Uint8Array | undefined;
  let earlier: (BlockHead & BlockBody) | undefined;
  // The walk ends at the block that was newest as it began, which may still be growing.
  for (const { id } of archive.heads()) {
    if (verifier.faults.length >= MOST_FAULTS || (id > last && id <= limitsOf(archive).last)) break;
    const row = archive.row(id);
    if (row === undefined) continue;
    if (id > last || id < first) verifier.faults.push(`${placeOf(row)} lies outside the chain.`);
    verifier.expectNone(earlier ? earlier.id + 1 : first, id - 1);
    verifier.check(row, earlier?.id === id - 1 ? earlier.hash : id === 1 ? NO_HASH : undefined);
    sealed = earlier?.hash;
    sealFound ||= hex(row.hash) === seal;
    blocks += 1;
    gaps += Number(row.gap !== '');
    fromMs ??= row.fromMs;
    earlier = row;
  }
  const { faults } = verifier;
  if (faults.length < MOST_FAULTS) verifier.expectNone(earlier ? earlier.id + 1 : first, last);
  if (!sealFound) faults.push('No block has that seal: the record has been rewritten, cut short, or pruned past it.');
  // The newest block is finished only once its run has stopped.
  const newest = faults.length === 0 && earlier ? archive.read(earlier.id) : undefined;
  if (newest?.entries.at(-1)?.note?.kind === 'stop') sealed = archive.row(newest.head.id)?.hash;
  return { faults, blocks, pruned: first - 1, gaps, fromMs, toMs: earlier?.toMs, seal: sealed && hex(sealed) };
}
