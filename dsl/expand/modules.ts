/** Reads a file and all that it uses. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Diagnostics } from '../diagnostics/diagnostic.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import type { Place, SourceText } from '../program.ts';
import { type Files, libraryFolder } from '../source/files.ts';
import type { Statement, StatementOf } from '../syntax/ast.ts';
import { parse } from '../syntax/parse.ts';
import { belongs, verbOf } from './context.ts';
import { Scope } from './scope.ts';

export class Modules {
  readonly blocks = new Map<string, StatementOf<'block'>>();
  readonly crossings: StatementOf<'crossing'>[] = [];
  readonly scenarios: StatementOf<'declaration'>[] = [];
  readonly #files: Files;
  readonly #diagnostics: Diagnostics;
  readonly #loaded = new Set<SourceText>();

  constructor(files: Files, diagnostics: Diagnostics) {
    this.#files = files;
    this.#diagnostics = diagnostics;
  }

  load(file: string, namedAt: Place): void {
    if (/\.csv$/i.test(file)) {
      this.#diagnostics.omission('no-crossing', namedAt, 'A wiring file is checked with the crossing that names it.');
      return;
    }
    const source = this.#files.read(file, namedAt);
    if (source === undefined || this.#loaded.has(source)) return;
    this.#loaded.add(source);
    const scope = new Scope(this.#diagnostics);
    for (const statement of parse(source, this.#diagnostics)) {
      if (belongs(statement, 'file', scope)) this.#take(statement);
    }
  }

  #take(statement: Statement): void {
    if (statement.kind === 'crossing') this.crossings.push(statement);
    else if (statement.kind === 'block') this.#addBlock(statement);
    else if (statement.kind === 'declaration' && verbOf(statement) === 'use') this.#use(statement);
    else if (statement.kind === 'declaration') this.scenarios.push(statement);
  }

  #addBlock(block: StatementOf<'block'>): void {
    const { text, place } = block.name;
    const first = this.blocks.get(text);
    if (first === undefined) {
      this.blocks.set(text, block);
      return;
    }
    const note = { message: 'The first is here.', place: first.name.place };
    this.#diagnostics.error('declared-twice', place, `There are two blocks called ${text}.`, note);
  }

  #use({ args, place }: StatementOf<'declaration'>): void {
    if (args.length === 0)
      this.#diagnostics.omission('missing-value', place, 'Say what to use: use ahb, or use "mine.xing".');
    for (const used of args) {
      if (used.kind === 'text') {
        this.load(this.#files.locate(used.value, used.place), used.place);
        continue;
      }
      const shipped = readdirSync(libraryFolder).flatMap((name) => /^(\w+)\.xing$/.exec(name)?.[1] ?? []);
      const name = used.text.toLowerCase();
      if (shipped.includes(name)) {
        this.load(join(libraryFolder, `${name}.xing`), used.place);
      } else {
        const guess = didYouMean(name, shipped) || ' A file of your own goes in quotes.';
        this.#diagnostics.omission('unreadable-file', used.place, `The library has no "${used.text}".${guess}`);
      }
    }
  }
}
