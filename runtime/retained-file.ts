/** The file of retained latches: its format, and replacing it so that it is always whole. */
import { createHash } from 'node:crypto';
import { open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';

const FORMAT = 1;

export interface StoredLatch {
  readonly name: string;
  readonly restrictive: boolean;
  readonly value: boolean;
}

/** Why the latches were given their restrictive values. It is stored so that a restart does not silence the alarm. */
export interface Doubt {
  readonly reason: string;
  /** The latches that were forced set, and that the logic has yet to reset. */
  readonly latches: readonly string[];
}

export interface StoredState {
  readonly crossing: string;
  readonly latches: readonly StoredLatch[];
  readonly doubt?: Doubt | undefined;
}

function checksum(state: unknown): string {
  return createHash('sha256').update(JSON.stringify(state)).digest('hex');
}

/** Throws if the text cannot be trusted, with a message that follows the file's name. */
export function decodeState(text: string): StoredState {
  let file: { format?: unknown; sha256?: unknown; state?: unknown } | null;
  try {
    file = JSON.parse(text) as typeof file;
  } catch {
    throw new Error('is damaged: it is not JSON');
  }
  if (typeof file?.format !== 'number' || !file.state) throw new Error('is damaged: it holds no retained state');
  if (file.format !== FORMAT) throw new Error(`has format ${file.format}, and this Wigwag reads format ${FORMAT}`);
  if (file.sha256 !== checksum(file.state)) throw new Error('is damaged: its checksum is wrong');
  return file.state as StoredState;
}

/** Where a new state is written before it takes the file's place. */
export function draftOf(file: string): string {
  return `${file}.new`;
}

export async function saveState(file: string, state: StoredState): Promise<void> {
  const draft = await open(draftOf(file), 'w');
  try {
    await draft.writeFile(`${JSON.stringify({ format: FORMAT, sha256: checksum(state), state })}\n`);
    await draft.datasync();
  } finally {
    await draft.close();
  }
  await rename(draftOf(file), file);
  await syncFolder(dirname(file));
}

/** Removes a state that is out of date. That works on a full disk, and the next start then trusts nothing. */
export async function discardState(file: string): Promise<void> {
  await rm(file, { force: true });
  await rm(draftOf(file), { force: true });
  await syncFolder(dirname(file));
}

/** A rename is safe from a power cut only once its folder is flushed. Windows cannot open a folder to do so. */
async function syncFolder(folder: string): Promise<void> {
  if (process.platform === 'win32') return;
  const handle = await open(folder, 'r');
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}
