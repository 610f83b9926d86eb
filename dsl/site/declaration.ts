import type { Diagnostics } from '../diagnostics/diagnostic.ts';
import { didYouMean, eitherOf } from '../diagnostics/suggest.ts';
import type { Scope } from '../expand/scope.ts';
import { choice, quantity, reportKind, wholeNumber, wordsOf } from '../expand/values.ts';
import type { Place } from '../program.ts';
import type { StatementOf, Value, Word } from '../syntax/ast.ts';
import type { Dimension } from '../syntax/units.ts';

/** Reads a declaration: first its leading values in order, then its `property value` pairs in any order. */
export class Declaration {
  readonly place: Place;
  readonly diagnostics: Diagnostics;
  readonly #form: string;
  readonly #rest: Value[];
  readonly #properties = new Map<string, Value>();
  #garbled = false;

  /** `form` is an example, shown when something is missing. */
  constructor(statement: StatementOf<'declaration'>, scope: Scope, form: string) {
    this.place = scope.at(statement.place);
    this.diagnostics = scope.diagnostics;
    this.#form = form;
    this.#rest = statement.args.map((value) => scope.value(value));
  }

  /** The next leading value, or a stand-in if the line has ended. */
  next(what: string): Value {
    return this.#rest.shift() ?? this.#missing(what);
  }

  nextIf(kind: Value['kind']): Value | undefined {
    return this.#rest[0]?.kind === kind ? this.#rest.shift() : undefined;
  }

  name(what: string): Word {
    const value = this.next(what);
    if (value.kind !== 'word') reportKind(value, 'word', this.diagnostics);
    return value;
  }

  /** Takes a fixed word. */
  word(word: string): void {
    if (this.#rest[0]?.text.toLowerCase() === word) this.#rest.shift();
    else this.#missing(`"${word}"`);
  }

  /** Reads the rest of the line: `names` take a value, and `flags` stand alone. */
  properties(names: readonly string[] = [], flags: readonly string[] = []): this {
    for (let key = this.#rest.shift(); key !== undefined && !this.#garbled; key = this.#rest.shift()) {
      const name = key.text.toLowerCase();
      if (this.#properties.has(name)) {
        this.diagnostics.error('declared-twice', key.place, `${name} is given twice.`);
      } else if (!names.includes(name) && !flags.includes(name)) {
        this.#unknown(key, [...names, ...flags]);
        break;
      }
      this.#properties.set(name, flags.includes(name) ? key : this.next(`a value for ${name}`));
    }
    return this;
  }

  get(name: string): Value | undefined {
    return this.#properties.get(name);
  }

  need(name: string): Value {
    return this.get(name) ?? this.#missing(`"${name}"`);
  }

  quantity(name: string, dimension: Dimension, fallback?: number): number {
    if (fallback !== undefined && this.get(name) === undefined) return fallback;
    return quantity(this.need(name), dimension, this.diagnostics);
  }

  number(name: string, most: number, fallback?: number): number {
    if (fallback !== undefined && this.get(name) === undefined) return fallback;
    return wholeNumber(this.need(name), `The ${name}`, most, this.diagnostics);
  }

  text(name: string): string | undefined {
    const value = this.get(name);
    return value && wordsOf(value, 'text', this.diagnostics);
  }

  choice<Choice extends string>(name: string, choices: readonly [Choice, ...Choice[]], optional = false): Choice {
    if (optional && this.get(name) === undefined) return choices[0];
    return choice(this.need(name), choices, this.diagnostics) ?? choices[0];
  }

  #unknown(key: Value, known: readonly string[]): void {
    this.#garbled = true;
    const last = [...this.#properties.values()].at(-1);
    const guess = didYouMean(key.text, known);
    // In "speed 70 mhp" the fault is the unit, and the 70 will be reported as lacking one.
    if (last?.kind === 'number' && guess === '' && known.some((name) => /speed|strike_in|distance/.test(name))) return;
    const help = guess || (known.length > 0 ? ` This takes ${eitherOf(known)}.` : ` The form is: ${this.#form}`);
    this.diagnostics.omission(
      'unknown-word',
      key.place,
      `${key.kind === 'text' ? key.text : `"${key.text}"`} has no meaning here.${help}`,
    );
  }

  /** Reports once. The stand-in's own faults fall on the same place, where they go unheard. */
  #missing(what: string): Value {
    if (!this.#garbled)
      this.diagnostics.omission('missing-value', this.place, `This lacks ${what}. The form is: ${this.#form}`);
    this.#garbled = true;
    this.diagnostics.silence(this.place);
    return { kind: 'word', value: '', text: '', place: this.place };
  }
}
