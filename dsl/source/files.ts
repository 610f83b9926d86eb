import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { Diagnostics } from '../diagnostics/diagnostic.ts';
import { limits } from '../limits.ts';
import { packageRoot } from '../package-root.ts';
import type { Place, SourceText } from '../program.ts';
import { decode, normaliseText } from './decode.ts';

export const libraryFolder: string = join(packageRoot, 'crossings', 'lib');

/** Gives the text to use in place of what is on disk, by absolute path: an editor's unsaved files. */
export type Overlay = (path: string) => string | undefined;

const reasons: Readonly<Record<string, string>> = {
  ENOENT: 'There is no such file.',
  ENOTDIR: 'There is no such file.',
  EACCES: 'Permission is denied.',
  ERR_INVALID_ARG_VALUE: 'That is not a file name.',
};

/** The files that one compilation reads, each read once. */
export class Files {
  readonly #diagnostics: Diagnostics;
  readonly #overlay: Overlay | undefined;
  readonly #read = new Map<string, SourceText>();

  constructor(diagnostics: Diagnostics, overlay?: Overlay) {
    this.#diagnostics = diagnostics;
    this.#overlay = overlay;
  }

  get sources(): SourceText[] {
    return [...this.#read.values()];
  }

  /** Where a file named in another is: beside that one, or failing that in the library. */
  locate(name: string, namedAt: Place): string {
    const portable = name.replaceAll('\\', '/');
    const beside = isAbsolute(portable) ? portable : join(dirname(namedAt.file), portable);
    const shipped = join(libraryFolder, portable);
    const isBeside = this.#overlay?.(resolve(beside)) !== undefined || existsSync(beside);
    return !isBeside && existsSync(shipped) ? shipped : beside;
  }

  read(file: string, namedAt: Place): SourceText | undefined {
    const path = resolve(file);
    const known = this.#read.get(path);
    if (known !== undefined) return known;
    if (this.#read.size >= limits.files) {
      this.#diagnostics.abandon('over-limit', namedAt, `A crossing may be made of at most ${limits.files} files.`);
    }
    const given = this.#overlay?.(path);
    if (given !== undefined) this.#checkSize(given.length, file, namedAt);
    const text = given === undefined ? this.#load(file, namedAt) : normaliseText(given);
    if (text === undefined) return undefined;
    const source = { file, text };
    this.#read.set(path, source);
    return source;
  }

  #checkSize(bytes: number, file: string, namedAt: Place): void {
    if (bytes <= limits.fileBytes) return;
    this.#diagnostics.abandon(
      'over-limit',
      namedAt,
      `${file} is larger than the ${limits.fileBytes / 2 ** 20} MB allowed.`,
    );
  }

  #load(file: string, namedAt: Place): string | undefined {
    const bytes = this.#bytes(file, namedAt);
    if (typeof bytes === 'string') {
      this.#diagnostics.omission('unreadable-file', namedAt, `Cannot read ${file}. ${bytes}`);
      return undefined;
    }
    const decoded = decode(bytes);
    if ('fault' in decoded) {
      this.#diagnostics.omission('bad-encoding', namedAt, `Cannot read ${file}. ${decoded.fault}`);
      return undefined;
    }
    if (decoded.doubtful !== undefined) {
      const message =
        'This file is not UTF-8, so it was read as Windows-1252, but this line looks wrong that way. Save it as UTF-8.';
      this.#diagnostics.warning('bad-encoding', { file, line: decoded.doubtful, column: 1, length: 1 }, message);
    }
    return decoded.text;
  }

  /** A file's content, or why there is none. */
  #bytes(file: string, namedAt: Place): Uint8Array | string {
    try {
      const stats = statSync(file);
      if (!stats.isFile()) return stats.isDirectory() ? 'It is a folder.' : 'It is not an ordinary file.';
      this.#checkSize(stats.size, file, namedAt);
      return readFileSync(file);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === undefined) throw error;
      const guess = code === 'ENOENT' && existsSync(`${file}.xing`) ? ` Did you mean ${file}.xing?` : '';
      return (reasons[code] ?? message) + guess;
    }
  }
}
