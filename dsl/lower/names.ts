import type { Word } from '../syntax/ast.ts';
import type { Draft, Net, Node, Origin } from './net.ts';
import { reportUnknown, reportUnwired } from './unknown-names.ts';

/** Who is reading a name: the logic, a clause or scenario, or a lemma, which may read both sides. */
export type Reader = 'logic' | 'clause' | 'lemma';

/** A `coil` is internal to the logic, a `term` is for clauses alone, and everything `public` is for both. */
export type Visibility = 'public' | 'coil' | 'term';

interface Entry {
  readonly node: Node;
  readonly visibility: Visibility;
}

const builtIn = /^(system|device|command|indication|alarm)\./;

/** The names that a crossing may read. Terms are kept apart, so one may share its name with a coil. */
export class Names {
  /** Every signal that the logic has read, even where a choice then folded it away. */
  readonly readByLogic = new Set<Node>();
  readonly #net: Net;
  readonly #signals = new Map<string, Entry>();
  readonly #terms = new Map<string, Entry>();
  readonly #unknown = new Set<string>();
  readonly #unwired: Word[] = [];

  constructor(net: Net) {
    this.#net = net;
  }

  find(name: string): Node | undefined {
    return this.#signals.get(name)?.node;
  }

  /** A name already taken is reported; its signal is made all the same, so that its rule is still checked. */
  declare(name: Word, description: string, origin: Omit<Origin, 'place'>, visibility: Visibility, rule?: Draft): Node {
    const { text, place } = name;
    const node = this.#net.add(visibility === 'term' ? `term:${text}` : text, description, { ...origin, place }, rule);
    this.alias(name, node, visibility);
    return node;
  }

  alias({ text, place }: Word, node: Node, visibility: Visibility): void {
    const table = visibility === 'term' ? this.#terms : this.#signals;
    const across =
      visibility === 'term' ? this.#signals.get(text) : visibility === 'public' ? this.#terms.get(text) : undefined;
    const first = table.get(text) ?? (across?.visibility === 'coil' ? undefined : across);
    if (first === undefined) {
      table.set(text, { node, visibility });
    } else if (visibility === 'coil' && first.visibility === 'coil') {
      this.reportDrivenTwice({ text, place }, first.node);
    } else {
      const note = { message: 'The first is here.', place: first.node.place };
      this.#net.diagnostics.error('declared-twice', place, `The name ${text} is declared twice.`, note);
    }
  }

  reportDrivenTwice({ text, place }: Word, first: Node): void {
    const message = `${text} is driven twice. A coil has one rung: join the two with "or".`;
    this.#net.diagnostics.error('driven-twice', place, message, {
      message: 'The other rung is here.',
      place: first.place,
    });
  }

  /** Refuses a name of the user's own that stands where the language keeps its own. */
  checkFree({ text, place }: Word): void {
    const prefix = builtIn.exec(text)?.[0];
    if (prefix !== undefined)
      this.#net.diagnostics.omission(
        'not-drivable',
        place,
        `Names that start with "${prefix}" belong to the language. Choose another.`,
      );
  }

  resolve({ text, place }: Word, reader: Reader): Node | undefined {
    const { diagnostics } = this.#net;
    const [signal, term] = [this.#signals.get(text), this.#terms.get(text)];
    const entry = reader === 'logic' ? signal : reader === 'lemma' ? (signal ?? term) : (term ?? signal);
    if (entry === undefined && term === undefined) {
      if (!this.#unknown.has(text)) this.#noteUnknown({ text, place }, reader);
    } else if (entry === undefined || (reader === 'logic' && entry.node.part === 'watch')) {
      diagnostics.error('hidden-name', place, `${text} is for watching the logic, so the logic may not read it.`);
    } else if (reader === 'clause' && entry.visibility === 'coil') {
      const message = `${text} is a coil inside the logic, and clauses and scenarios read only points, commands, indications, alarms and terms. If it is an output, it is missing from the wiring.`;
      if (!this.#unknown.has(text) && this.#unwired.length === 0) diagnostics.error('hidden-name', place, message);
      this.#unknown.add(text);
    } else {
      if (reader === 'logic') this.readByLogic.add(entry.node);
      return entry.node;
    }
    return undefined;
  }

  /** Call once every rule has been read. */
  reportUnwired(): void {
    const unread = [...this.#signals].filter(
      ([, { node }]) => node.rule?.kind === 'input' && !this.readByLogic.has(node),
    );
    reportUnwired(this.#unwired, new Map(unread.map(([name, { node }]) => [name, node])), this.#net.diagnostics);
  }

  #noteUnknown(name: Word, reader: Reader): void {
    this.#unknown.add(name.text);
    if (reader === 'logic' && name.place.via !== undefined) {
      this.#unwired.push(name);
      return;
    }
    const signals = [...this.#signals].filter(([, { visibility }]) => reader !== 'clause' || visibility === 'public');
    const known = [...signals.map(([text]) => text), ...(reader === 'logic' ? [] : this.#terms.keys())];
    reportUnknown(name, known, this.#net.diagnostics);
  }
}
