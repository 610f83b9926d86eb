import type { Diagnostics } from '../diagnostics/diagnostic.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import { limits } from '../limits.ts';
import type { Place } from '../program.ts';
import type { Value, Word } from '../syntax/ast.ts';

/** A parameter's value, and the words that it could have been. */
export interface Bound {
  readonly value: Value;
  readonly choices: readonly string[];
}

const HOLE = /<(\w+)>/g;

function spell(value: Value): string {
  return value.kind === 'word' || value.kind === 'text' ? value.value : value.text;
}

/** Where a statement stands once blocks and loops are written out: what its parameters mean, and how it got there. */
export class Scope {
  readonly diagnostics: Diagnostics;
  /** The chain of block instances; empty at the crossing's top level. */
  readonly block: string;
  readonly #bindings: ReadonlyMap<string, Bound>;
  readonly #via: Place | undefined;

  constructor(diagnostics: Diagnostics, bindings: ReadonlyMap<string, Bound> = new Map(), block = '', via?: Place) {
    this.diagnostics = diagnostics;
    this.block = block;
    this.#bindings = bindings;
    this.#via = via;
  }

  /** The scope of one turn of a loop. */
  with(variable: string, member: Word): Scope {
    const bound: Bound = { value: { ...member, kind: 'word', value: member.text }, choices: [] };
    return new Scope(this.diagnostics, new Map(this.#bindings).set(variable, bound), this.block, this.#via);
  }

  /** The scope of a block's body, which sees only its own parameters. */
  inside(label: string, bindings: ReadonlyMap<string, Bound>, usedAt: Place): Scope {
    const block = this.block === '' ? label : `${this.block} / ${label}`;
    return new Scope(this.diagnostics, bindings, block, this.#via ?? usedAt);
  }

  at(place: Place): Place {
    return this.#via === undefined ? place : { ...place, via: this.#via };
  }

  lookUp(name: string): Bound | undefined {
    return this.#bindings.get(name);
  }

  get names(): Iterable<string> {
    return this.#bindings.keys();
  }

  /** Fills in the parameters of a text. Angle brackets round anything else are the writer's own. */
  fill(text: string): string {
    if (!text.includes('<')) return text;
    return text.replace(HOLE, (hole, name: string) => {
      const bound = this.#bindings.get(name);
      return bound === undefined ? hole : spell(bound.value);
    });
  }

  /** A statement's text as it reads here, with values in place of its parameters. */
  quote(text: string): string {
    // A word after a number is its unit, whatever else has that name.
    const bare = /(?<![\w.<]|\b\d[\d.]* )\w+(?![\w.>:]| is | in \w+[(:]| in \[)/g;
    return this.fill(text.replace(bare, (word) => this.#bindings.get(word)?.value.text ?? word));
  }

  /** A name with its parameters filled in. */
  name(word: Word): Word {
    const text = this.fill(word.text);
    const place = this.at(word.place);
    if (text.length > limits.nameLength) {
      this.diagnostics.abandon('over-limit', place, `A name may have at most ${limits.nameLength} characters.`);
    }
    const hole = text === word.text && !text.includes('<') ? null : /<(\w+)>|[^\w.]/.exec(text);
    if (hole?.[1] !== undefined) {
      const message = `There is no parameter "${hole[1]}" here.${didYouMean(hole[1], this.names)}`;
      this.diagnostics.omission('unknown-parameter', place, message);
    } else if (hole !== null) {
      this.diagnostics.omission('wrong-value', place, `"${text}" is not a name: only a word can go into one.`);
    }
    return { text, place };
  }

  /** A value, or what it stands for if it names a parameter. */
  value(value: Value): Value {
    if (value.kind === 'text') {
      const filled = this.fill(value.value);
      if (filled.length > limits.textLength) {
        this.diagnostics.abandon(
          'over-limit',
          this.at(value.place),
          `A text may have at most ${limits.textLength} characters.`,
        );
      }
      return { ...value, value: filled, place: this.at(value.place) };
    }
    if (value.kind !== 'word') return { ...value, place: this.at(value.place) };
    const bound = this.#bindings.get(value.value.replace(/^<(\w+)>$/, '$1'));
    if (bound !== undefined) return bound.value;
    const word = this.name(value);
    return { ...word, kind: 'word', value: word.text };
  }

  /** The words of an optional label. */
  text(label: Value | undefined): string {
    return label === undefined ? '' : spell(this.value(label));
  }
}
