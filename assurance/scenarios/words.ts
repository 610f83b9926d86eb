import { didYouMean, eitherOf } from '../../dsl/diagnostics/suggest.ts';
import type { Place } from '../../dsl/program.ts';
import type { Action, Argument } from '../../dsl/scenario.ts';

/** An action that cannot be understood, or that names something which the crossing has not got. */
export class BadStep extends Error {
  readonly place: Place;

  constructor(place: Place, message: string) {
    super(message);
    this.place = place;
  }
}

type Figure = Exclude<Argument['kind'], 'word' | 'text'>;

const EXAMPLES: Readonly<Record<Figure, string>> = {
  number: 'a number, such as 45',
  duration: 'a time, such as 3 s',
  distance: 'a distance, such as 100 m',
  speed: 'a speed, such as 60 mph',
  rate: 'a rate, such as 75 fpm',
  clock: 'a time of day, such as 23:45',
};
/** More choices than this are not listed in a message. */
const MOST_LISTED = 12;

/** Reads an action's words from left to right. Keywords may be in any case; names may not. */
export class Words {
  readonly #action: Action;
  #at = 0;

  constructor(action: Action) {
    this.#action = action;
  }

  get done(): boolean {
    return this.#at >= this.#action.args.length;
  }

  peek(ahead = 0): Argument | undefined {
    return this.#action.args[this.#at + ahead];
  }

  /** Whether a coming word is one of these keywords. */
  sees(keywords: readonly string[], ahead = 0): boolean {
    const word = this.peek(ahead);
    return word?.kind === 'word' && keywords.includes(word.value.toLowerCase());
  }

  /** Takes the next word if it is this keyword. */
  took(keyword: string): boolean {
    const seen = this.sees([keyword]);
    if (seen) this.#at += 1;
    return seen;
  }

  keyword<const Keyword extends string>(keywords: readonly Keyword[]): Keyword {
    const keyword = keywords.find((each) => this.took(each));
    if (keyword !== undefined) return keyword;
    const word = this.peek();
    const guess = word?.kind === 'word' ? didYouMean(word.value, keywords) : '';
    return this.#wanted(eitherOf(keywords.map((each) => `"${each}"`)), guess);
  }

  onOrOff(): boolean {
    return this.keyword(['on', 'off']) === 'on';
  }

  /** Any name, bare or in quotes. */
  anyName(what: string): string {
    const word = this.peek();
    if (word?.kind !== 'word' && word?.kind !== 'text' && word?.kind !== 'number') return this.#wanted(what);
    this.#at += 1;
    return String(word.value);
  }

  /** One of the crossing's own things, by its name. */
  named<Thing>(kind: string, things: ReadonlyMap<string, Thing>): Thing {
    const name = this.anyName(`the name of ${/^[aeiou]/.test(kind) ? 'an' : 'a'} ${kind}`);
    const thing = things.get(name);
    if (thing !== undefined) return thing;
    const known = [...things.keys()];
    const list = known.length > 0 && known.length <= MOST_LISTED ? ` Give ${eitherOf(known)}.` : '';
    return this.reject(`There is no ${kind} "${name}".${didYouMean(name, known) || list}`);
  }

  figure(kind: Figure): number {
    const word = this.peek();
    if (word?.kind !== kind) return this.#wanted(EXAMPLES[kind]);
    this.#at += 1;
    return word.value;
  }

  positive(kind: Figure): number {
    const value = this.figure(kind);
    return value > 0 && Number.isFinite(value) ? value : this.reject('This must be above zero.');
  }

  end(): void {
    const word = this.peek();
    if (word !== undefined) throw new BadStep(word.place, `"${this.#action.verb}" should end before this.`);
  }

  /** Faults the word just read, or the action if none has been. */
  reject(message: string): never {
    throw new BadStep(this.#action.args[this.#at - 1]?.place ?? this.#action.place, message);
  }

  #wanted(what: string, guess = ''): never {
    const word = this.peek();
    if (word === undefined) return this.reject(`After this, give ${what}.`);
    throw new BadStep(word.place, `Give ${what} here.${guess}`);
  }
}

export function byName<Thing extends { readonly name: string }>(things: readonly Thing[]): Map<string, Thing> {
  return new Map(things.map((thing) => [thing.name, thing]));
}
