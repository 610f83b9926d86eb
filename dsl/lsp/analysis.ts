/** Compiles the crossing that an open file belongs to. */
import { readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { type Compilation, compileFile, type Symbols } from '../compile.ts';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { Overlay } from '../source/files.ts';

export interface Analysis {
  readonly diagnostics: readonly Diagnostic[];
  readonly symbols?: Symbols;
}

/** Finds more faults in a compilation than the compiler can: those in its scenarios' actions. */
export type ExtraChecks = (compilation: Compilation) => readonly Diagnostic[];

const MAX_NEIGHBOURS = 50;

function crossingFilesIn(folder: string): string[] {
  try {
    return readdirSync(folder).flatMap((name) => (name.toLowerCase().endsWith('.xing') ? [join(folder, name)] : []));
  } catch {
    return [];
  }
}

function hasNoCrossing({ diagnostics }: Compilation): boolean {
  return diagnostics.some(({ code }) => code === 'no-crossing');
}

/** A file of blocks or scenarios means something only as part of a crossing: one beside it, or in the folder above. */
function findOwner(file: string, overlay: Overlay): string | undefined {
  const neighbours = [dirname(file), dirname(dirname(file))].flatMap(crossingFilesIn).slice(0, MAX_NEIGHBOURS);
  return neighbours.find((neighbour) => {
    const compilation = compileFile(neighbour, { scenarios: true, overlay });
    return !hasNoCrossing(compilation) && compilation.sources.some((source) => resolve(source.file) === file);
  });
}

export class Analyser {
  readonly #overlay: Overlay;
  readonly #extraChecks: ExtraChecks;
  readonly #owners = new Map<string, string>();

  constructor(overlay: Overlay, extraChecks: ExtraChecks) {
    this.#overlay = overlay;
    this.#extraChecks = extraChecks;
  }

  forget(file: string): void {
    this.#owners.delete(file);
  }

  analyse(file: string): Analysis {
    const compilation = this.#compile(file, this.#overlay);
    const diagnostics = [
      ...compilation.diagnostics.filter(({ code }) => code !== 'no-crossing'),
      ...this.#extraChecks(compilation),
    ];
    return { diagnostics, symbols: compilation.symbols ?? this.#withoutFaultyLines(file, diagnostics).symbols };
  }

  #compile(file: string, overlay: Overlay): Compilation {
    const alone = compileFile(file, { scenarios: true, overlay });
    const owner = hasNoCrossing(alone) ? (this.#owners.get(file) ?? findOwner(file, overlay)) : undefined;
    if (owner === undefined) return alone;
    this.#owners.set(file, owner);
    return compileFile(owner, { scenarios: true, overlay });
  }

  /** The line being typed is seldom whole, and that is just when completion is wanted. */
  #withoutFaultyLines(file: string, diagnostics: readonly Diagnostic[]): Compilation {
    const faulty = new Set(diagnostics.flatMap(({ place }) => (resolve(place.file) === file ? [place.line - 1] : [])));
    const lines = this.#overlay(file)?.split(/\r\n?|\n/) ?? [];
    const text = lines
      .map((line, index) => (faulty.has(index) ? line.replace(/[^{}]/g, '').replace('{', 'if true {') : line))
      .join('\n');
    return this.#compile(file, (path) => (path === file ? text : this.#overlay(path)));
  }
}
