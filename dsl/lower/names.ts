import { didYouMean } from '../diagnostics/suggest.ts';
import type { Word } from '../syntax/ast.ts';
import type { Draft, Net, Node, Origin } from './net.ts';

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
      if (!this.#unknown.has(text)) this.#reportUnknown({ text, place }, reader);
    } else if (entry === undefined || (reader === 'logic' && entry.node.part === 'watch')) {
      diagnostics.error('hidden-name', place, `${text} is for watching the logic, so the logic may not read it.`);
    } else if (reader === 'clause' && entry.visibility === 'coil') {
      const message = `${text} is a coil inside the logic. Clauses and scenarios read only points, commands, indications, alarms and terms, so that wrong logic breaks them.`;
      diagnostics.error('hidden-name', place, message);
    } else {
      if (reader === 'logic') this.readByLogic.add(entry.node);
      return entry.node;
    }
    return undefined;
  }

  #reportUnknown({ text, place }: Word, reader: Reader): void {
    this.#unknown.add(text);
    const signals = [...this.#signals].filter(([, { visibility }]) => reader !== 'clause' || visibility === 'public');
    const known = [...signals.map(([name]) => name), ...(reader === 'logic' ? [] : this.#terms.keys())];
    const help = didYouMean(text, known);
    const wired = place.via === undefined ? '' : ' Is it missing from the wiring?';
    this.#net.diagnostics.error('unknown-name', place, `${text} is not a point, and no rung drives it.${wired}${help}`);
  }
}
