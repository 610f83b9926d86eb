/** The grammar of values and conditions, on which the grammar of statements is built. */
import { EmbeddedActionsParser, type IOrAlt, type IToken, type ParserMethod } from 'chevrotain';
import { Diagnostics } from '../diagnostics/diagnostic.ts';
import { limits } from '../limits.ts';
import type { TimerRule } from '../program.ts';
import type { Binding, Condition, Range, Value, Word } from './ast.ts';
import { type Measure, placeOf } from './lexer.ts';
import { messages } from './messages.ts';
import * as t from './tokens.ts';

export type Rule<Result> = ParserMethod<[], Result>;

const k = t.keyword;

function unquote(image: string): string {
  return image
    .slice(1, -1)
    .replaceAll('""', '"')
    .replace(/[\t\u00a0\u202f]/g, ' ')
    .normalize();
}

export class ConditionGrammar extends EmbeddedActionsParser {
  /** The file being parsed, and where to report what the grammar alone does not catch. */
  file = '';
  diagnostics = new Diagnostics();

  constructor() {
    super(t.tokenTypes, { errorMessageProvider: messages, maxLookahead: 2 });
  }

  /** `RULE`, typed by its result. */
  protected production<Result>(name: string, body: () => NoInfer<Result>): Rule<Result> {
    return this.RULE(name, body);
  }

  /** `OR`, typed by its result. `index` tells Chevrotain apart the uses within one rule. */
  protected oneOf<Result>(index: number, alternatives: IOrAlt<Result>[]): Result {
    return this.or(index, alternatives) as Result;
  }

  protected wordOf(token: IToken): Word {
    return { text: token.image, place: placeOf(this.file, token) };
  }

  protected valueFrom(token: IToken): Value {
    const word = this.wordOf(token);
    if (token.tokenType === t.Text) return { ...word, kind: 'text', value: unquote(token.image) };
    if (token.tokenType === t.Figure) return { ...word, kind: 'number', value: Number(token.image) };
    if (token.tokenType === t.Quantity) return { ...word, ...(token.payload as Measure) };
    if (token.tokenType === t.Clock) return { ...word, kind: 'clock', value: this.#minutes(word) };
    return { ...word, kind: 'word', value: token.image };
  }

  #minutes({ text, place }: Word): number {
    const [hours = 0, minutes = 0] = text.split(':').map(Number);
    if (minutes > 59 || hours * 60 + minutes > 1440) {
      this.diagnostics.error('wrong-value', place, `${text} is not a time of day: use 00:00 to 23:59.`);
    }
    return (hours * 60 + minutes) % 1440;
  }

  protected readonly name: Rule<Word> = this.production('name', () => this.wordOf(this.CONSUME(t.Name)));

  protected readonly text: Rule<Value> = this.production('text', () => this.valueFrom(this.CONSUME(t.Text)));

  readonly #span: Rule<Value> = this.production('span', () => {
    const from = this.wordOf(this.CONSUME(t.Clock));
    this.CONSUME(k.to);
    const to = this.wordOf(this.CONSUME2(t.Clock));
    return this.ACTION((): Value => {
      const value = [this.#minutes(from), this.#minutes(to)] as const;
      return { kind: 'span', value, text: `${from.text} to ${to.text}`, place: from.place };
    });
  });

  protected readonly value: Rule<Value> = this.production('value', () =>
    this.OR([
      { ALT: () => this.valueFrom(this.CONSUME(t.Quantity)) },
      { ALT: () => this.valueFrom(this.CONSUME(t.Figure)) },
      { ALT: () => this.valueFrom(this.CONSUME(t.Text)) },
      { ALT: () => this.valueFrom(this.CONSUME(t.Name)) },
      { ALT: () => this.valueFrom(this.CONSUME(k.true)) },
      { ALT: () => this.valueFrom(this.CONSUME(k.false)) },
      { ALT: () => this.SUBRULE(this.#span) },
    ]),
  );

  readonly #binding: Rule<Binding> = this.production('binding', () => {
    const name = this.SUBRULE(this.name);
    this.CONSUME(t.Colon);
    return { name, value: this.SUBRULE(this.value) };
  });

  /** `(name: value, ...)`, where a last comma does no harm. */
  protected readonly bindings: Rule<Binding[]> = this.production('bindings', () => {
    const bindings: Binding[] = [];
    this.CONSUME(t.Open);
    this.MANY(() => {
      bindings.push(this.SUBRULE(this.#binding));
      this.OPTION(() => this.CONSUME(t.Comma));
    });
    this.CONSUME(t.Close);
    return bindings;
  });

  protected readonly range: Rule<Range> = this.production('range', () => {
    const variable = this.SUBRULE(this.name);
    this.CONSUME(k.in);
    const set = this.oneOf<Range['set']>(0, [
      { ALT: () => ({ name: this.SUBRULE2(this.name), filter: this.OPTION(() => this.SUBRULE(this.bindings)) ?? [] }) },
      {
        ALT: () => {
          const members: Word[] = [];
          this.CONSUME(t.OpenList);
          this.AT_LEAST_ONE_SEP({ SEP: t.Comma, DEF: () => members.push(this.SUBRULE3(this.name)) });
          this.CONSUME(t.CloseList);
          return { members };
        },
      },
    ]);
    return { variable, set };
  });

  readonly #quantified: Rule<Condition> = this.production('quantified', () => {
    const op = this.OR((['all', 'any'] as const).map((word) => ({ ALT: () => (this.CONSUME(k[word]), word) })));
    this.CONSUME(t.Open);
    const range = this.SUBRULE(this.range);
    this.CONSUME(t.Colon);
    const arg = this.SUBRULE(this.condition);
    this.CONSUME(t.Close);
    return { op, range, arg, place: arg.place };
  });

  readonly #named: Rule<Condition> = this.production('named', () => {
    const name = this.SUBRULE(this.name);
    const choice = this.OPTION(() => (this.CONSUME(k.is), this.wordOf(this.CONSUME(t.AnyWord))));
    return choice === undefined ? { op: 'name', ...name } : { op: 'is', name, choice, place: name.place };
  });

  readonly #operand: Rule<Condition> = this.production('operand', () =>
    this.oneOf<Condition>(0, [
      { ALT: () => this.SUBRULE(this.#quantified) },
      {
        // A coil may be called "time"; the keyword is followed by a time of day or by a parameter.
        GATE: () => this.LA(2).tokenType === t.Clock || this.LA(2).tokenType === t.Word,
        ALT: () => ({ op: 'time', place: placeOf(this.file, this.CONSUME(k.time)), span: this.SUBRULE(this.value) }),
      },
      { ALT: () => this.SUBRULE(this.#named) },
      { ALT: () => ({ op: 'const', value: true, place: placeOf(this.file, this.CONSUME(k.true)) }) },
      { ALT: () => ({ op: 'const', value: false, place: placeOf(this.file, this.CONSUME(k.false)) }) },
      {
        ALT: () => {
          this.CONSUME(t.Open);
          const inner = this.SUBRULE(this.condition);
          this.CONSUME(t.Close);
          return inner;
        },
      },
    ]),
  );

  readonly #suffix: ParserMethod<[Condition], Condition> = this.RULE('suffix', (arg: Condition) => {
    const timer = (kind: TimerRule['kind'], token: IToken, preset: Value): Condition => {
      return { op: 'timer', kind, arg, preset, place: placeOf(this.file, token) };
    };
    return this.oneOf<Condition>(0, [
      { ALT: () => timer('on_delay', this.CONSUME(k.for), this.SUBRULE(this.value)) },
      { ALT: () => timer('off_delay', this.CONSUME(k.held), this.SUBRULE2(this.value)) },
      { ALT: () => timer('flasher', this.CONSUME(k.flashing), this.SUBRULE3(this.value)) },
      { ALT: () => ({ op: 'starts', arg, place: placeOf(this.file, this.CONSUME(k.starts)) }) },
      { ALT: () => ({ op: 'ends', arg, place: placeOf(this.file, this.CONSUME(k.ends)) }) },
    ]);
  });

  readonly #factor: Rule<Condition> = this.production('factor', () => {
    const not = this.OPTION(() => this.CONSUME(k.not));
    const previous = this.OPTION2(() => this.CONSUME(k.previous));
    let result = this.SUBRULE(this.#operand);
    let suffixes = 0;
    this.MANY(() => {
      result = this.SUBRULE(this.#suffix, { ARGS: [result] });
      suffixes += 1;
    });
    return this.ACTION(() => {
      this.#checkSuffixes(not ?? previous, result, suffixes);
      if (previous !== undefined) result = { op: 'previous', arg: result, place: placeOf(this.file, previous) };
      return not === undefined ? result : { op: 'not', arg: result, place: placeOf(this.file, not) };
    });
  });

  #checkSuffixes(prefix: IToken | undefined, last: Condition, suffixes: number): void {
    if (suffixes > limits.nesting) {
      this.diagnostics.abandon(
        'over-limit',
        last.place,
        `At most ${limits.nesting} timers and edges may follow a name.`,
      );
    }
    if (prefix === undefined || suffixes === 0) return;
    const word = prefix.image.toLowerCase();
    const suffix =
      last.op === 'timer'
        ? { on_delay: 'for 3 s', off_delay: 'held 3 s', flasher: 'flashing 75 fpm' }[last.kind]
        : last.op;
    const message = `This could be read two ways. Write "(${word} X) ${suffix}" or "${word} (X ${suffix})".`;
    this.diagnostics.error('ambiguous', placeOf(this.file, prefix), message);
  }

  #joined(op: 'and' | 'or', part: Rule<Condition>): Condition {
    const first = this.SUBRULE(part);
    const args = [first];
    this.MANY(() => (this.CONSUME(k[op]), args.push(this.SUBRULE2(part))));
    return args.length === 1 ? first : { op, args, place: first.place };
  }

  readonly #series: Rule<Condition> = this.production('series', () => this.#joined('and', this.#factor));

  protected readonly condition: Rule<Condition> = this.production('condition', () => this.#joined('or', this.#series));
}
