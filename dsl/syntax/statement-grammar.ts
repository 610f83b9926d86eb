/** The grammar of one statement, up to its `{`. */
import type { IToken, TokenType } from 'chevrotain';
import type { CheckForm, Condition, Head, Latching, Missing, Parameter, Timing, Value } from './ast.ts';
import { ConditionGrammar, type Rule } from './condition-grammar.ts';
import * as t from './tokens.ts';

const k = t.keyword;

export class StatementGrammar extends ConditionGrammar {
  constructor() {
    super();
    this.performSelfAnalysis();
  }

  /** The rule for a statement, known from its first words. */
  ruleFor([first, second, third]: readonly IToken[]): Rule<Head> {
    const isRung = second?.tokenType === t.Equals || (second?.tokenType === t.Text && third?.tokenType === t.Equals);
    return isRung ? this.#rung : (this.#byFirstWord.get(first?.tokenType) ?? this.#declaration);
  }

  readonly #declaration: Rule<Head> = this.production('declaration', () => {
    const verb = this.wordOf(this.CONSUME(t.AnyWord));
    const args: Value[] = [];
    this.MANY(() => {
      const types = [t.AnyWord, t.Text, t.Figure, t.Quantity, t.Clock];
      args.push(this.OR(types.map((type) => ({ ALT: () => this.valueFrom(this.CONSUME1(type)) }))));
      this.OPTION(() => this.CONSUME(t.Comma));
    });
    return { kind: 'declaration', verb, args };
  });

  #titled(kind: 'crossing' | 'sequence' | 'step'): Rule<Head> {
    return this.production(kind, () => {
      this.CONSUME(k[kind]);
      return { kind, name: this.SUBRULE(this.name), label: this.OPTION(() => this.SUBRULE(this.text)) };
    });
  }

  readonly #block: Rule<Head> = this.production('block', () => {
    this.CONSUME(k.block);
    const name = this.SUBRULE(this.name);
    const parameters: Parameter[] = [];
    this.OPTION(() => {
      this.CONSUME(t.Open);
      this.MANY(() => {
        const choices: Value[] = [];
        parameters.push({ name: this.SUBRULE2(this.name), choices });
        this.OPTION2(() => {
          this.CONSUME(t.Colon);
          this.AT_LEAST_ONE_SEP({ SEP: t.Bar, DEF: () => choices.push(this.SUBRULE(this.value)) });
        });
        this.OPTION3(() => this.CONSUME(t.Comma));
      });
      this.CONSUME(t.Close);
    });
    return { kind: 'block', name, parameters };
  });

  readonly #instance: Rule<Head> = this.production('instance', () => {
    const isLogic = this.CONSUME(t.AnyWord).tokenType === k.logic;
    const name = this.SUBRULE(this.name);
    return { kind: 'instance', name, args: this.OPTION(() => this.SUBRULE(this.bindings)) ?? [], isLogic };
  });

  readonly #for: Rule<Head> = this.production(
    'forEach',
    () => (this.CONSUME(k.for), { kind: 'for', range: this.SUBRULE(this.range) }),
  );

  readonly #if: Rule<Head> = this.production(
    'ifChosen',
    () => (this.CONSUME(k.if), { kind: 'if', condition: this.SUBRULE(this.condition) }),
  );

  readonly #else: Rule<Head> = this.production('otherwise', () => (this.CONSUME(k.else), { kind: 'else' }));

  /** A keyword or sign, then a condition. `index` tells Chevrotain apart the uses within one rule. */
  #conditionAfter(type: TokenType, index = 0): Condition {
    this.consume(index, type);
    return this.subrule(index, this.condition);
  }

  #valueAfter(type: TokenType, index = 0): Value {
    this.consume(index, type);
    return this.subrule(index, this.value);
  }

  #setOrReset(index: number): 'set' | 'reset' {
    return this.or(index, [
      { ALT: () => (this.consume(index, k.set), 'set' as const) },
      { ALT: () => (this.consume(index, k.reset), 'reset' as const) },
    ]);
  }

  readonly #latching: Rule<Latching> = this.production('latching', () => {
    const set = this.#conditionAfter(k.set);
    const reset = this.#conditionAfter(k.reset, 1);
    const priority = this.#setOrReset(2);
    this.CONSUME(k.wins);
    const retained = this.OPTION(() => {
      this.CONSUME(k.retained);
      this.CONSUME(k.safe);
      return { restrictive: this.#setOrReset(3) === 'set' };
    });
    return { set, reset, priority, retained };
  });

  readonly #rung: Rule<Head> = this.production('rung', () => {
    const name = this.SUBRULE(this.name);
    return {
      kind: 'coil',
      name,
      label: this.OPTION(() => this.SUBRULE(this.text)),
      rule: this.#conditionAfter(t.Equals),
    };
  });

  readonly #latch: Rule<Head> = this.production('latch', () => {
    this.CONSUME(k.latch);
    const name = this.SUBRULE(this.name);
    return {
      kind: 'coil',
      name,
      label: this.OPTION(() => this.SUBRULE(this.text)),
      rule: this.SUBRULE(this.#latching),
    };
  });

  readonly #term: Rule<Head> = this.production('term', () => {
    this.CONSUME(k.term);
    const name = this.SUBRULE(this.name);
    const label = this.OPTION(() => this.SUBRULE(this.text));
    const rule = this.oneOf<Condition | Latching>(0, [
      { ALT: () => this.#conditionAfter(t.Equals) },
      { ALT: () => this.SUBRULE(this.#latching) },
    ]);
    return { kind: 'term', name, label, rule };
  });

  readonly #go: Rule<Head> = this.production('go', () => {
    this.CONSUME(k.go);
    const target = this.SUBRULE(this.name);
    return this.oneOf<Head>(0, [
      {
        ALT: () => ({
          kind: 'go',
          target,
          when: this.#conditionAfter(k.when),
          after: this.OPTION(() => this.#valueAfter(k.after)),
        }),
      },
      {
        ALT: () => ({
          kind: 'go',
          target,
          after: this.#valueAfter(k.after, 1),
          when: this.OPTION2(() => this.#conditionAfter(k.when, 1)),
        }),
      },
    ]);
  });

  readonly #command: Rule<Head> = this.production('command', () => {
    this.CONSUME(k.command);
    const name = this.SUBRULE(this.name);
    const label = this.valueFrom(this.CONSUME(t.Text));
    return {
      kind: 'command',
      name,
      label,
      button: this.OPTION(() => (this.CONSUME(k.button), this.SUBRULE2(this.name))),
    };
  });

  readonly #refuse: Rule<Head> = this.production('refuse', () => {
    this.CONSUME(k.refuse);
    return { kind: 'refuse', reason: this.valueFrom(this.CONSUME(t.Text)), when: this.#conditionAfter(k.when) };
  });

  readonly #indication: Rule<Head> = this.production('indication', () => {
    this.CONSUME(k.indication);
    const name = this.SUBRULE(this.name);
    return {
      kind: 'indication',
      name,
      label: this.valueFrom(this.CONSUME(t.Text)),
      rule: this.#conditionAfter(t.Equals),
    };
  });

  readonly #alarm: Rule<Head> = this.production('alarm', () => {
    this.CONSUME(k.alarm);
    const name = this.SUBRULE(this.name);
    const label = this.valueFrom(this.CONSUME(t.Text));
    const rule = this.oneOf<Condition | Missing>(0, [
      { ALT: () => this.#conditionAfter(t.Equals) },
      {
        ALT: () => (this.CONSUME(k.missing), { indication: this.SUBRULE2(this.name), after: this.#valueAfter(k.for) }),
      },
    ]);
    return { kind: 'alarm', name, label, rule };
  });

  readonly #clause: Rule<Head> = this.production('clause', () => {
    const about = this.OPTION(() =>
      this.OR((['equipment', 'site'] as const).map((word) => ({ ALT: () => (this.CONSUME(k[word]), word) }))),
    );
    const noun = this.OR2(
      (['clause', 'reading'] as const).map((word) => ({ ALT: () => (this.CONSUME(k[word]), word) })),
    );
    const cite = this.valueFrom(this.CONSUME(t.Text));
    const label = this.valueFrom(this.CONSUME2(t.Text));
    return { kind: 'clause', about: about ?? 'logic', reading: noun === 'reading', cite, label };
  });

  readonly #lemma: Rule<Head> = this.production('lemma', () => {
    this.CONSUME(k.lemma);
    return {
      kind: 'clause',
      about: 'lemma',
      reading: false,
      cite: this.SUBRULE(this.text),
      label: this.SUBRULE2(this.text),
    };
  });

  readonly #window: Rule<Timing> = this.production('window', () =>
    this.oneOf<Timing>(0, [
      { ALT: () => ({ latest: this.#valueAfter(k.within) }) },
      { ALT: () => ({ earliest: this.#valueAfter(k.in, 1), latest: this.#valueAfter(k.to, 2) }) },
    ]),
  );

  #afterTrigger(trigger: Condition): CheckForm {
    return this.oneOf<CheckForm>(2, [
      {
        ALT: () => {
          const expect = this.#conditionAfter(k.expect, 5);
          const timing = this.oneOf<Timing>(3, [
            { ALT: () => this.SUBRULE(this.#window) },
            { ALT: () => (this.CONSUME(k.not), { earliest: this.#valueAfter(k.before, 1) }) },
          ]);
          return { form: 'after', trigger, expect, timing };
        },
      },
      {
        ALT: () => ({
          form: 'keep',
          trigger,
          expect: this.#conditionAfter(k.keep, 6),
          until: this.#conditionAfter(k.until, 7),
        }),
      },
    ]);
  }

  readonly #check: Rule<Head> = this.production('check', () => {
    const check = this.oneOf<CheckForm>(0, [
      { ALT: () => ({ form: 'always', expect: this.#conditionAfter(k.always) }) },
      {
        ALT: () => {
          const arg = this.#conditionAfter(k.never, 1);
          return { form: 'always', expect: { op: 'not', arg, place: arg.place } };
        },
      },
      {
        ALT: () => {
          const [trigger, expect] = [this.#conditionAfter(k.when, 2), this.#conditionAfter(k.expect, 3)];
          return { form: 'when', trigger, expect, timing: { latest: this.OPTION(() => this.#valueAfter(k.within)) } };
        },
      },
      { ALT: () => this.#afterTrigger(this.#conditionAfter(k.after, 4)) },
    ]);
    return { kind: 'check', check, unless: this.OPTION2(() => this.#conditionAfter(k.unless, 8)) };
  });

  readonly #assume: Rule<Head> = this.production('assume', () => {
    this.CONSUME(k.assume);
    return { kind: 'assume', label: this.SUBRULE(this.text), holds: this.SUBRULE(this.condition) };
  });

  readonly #expect: Rule<Head> = this.production('expectation', () => {
    const condition = this.#conditionAfter(k.expect);
    return this.oneOf<Head>(0, [
      { ALT: () => ({ kind: 'expect', condition, timing: this.SUBRULE(this.#window) }) },
      { ALT: () => ({ kind: 'expect', condition, timing: {}, throughout: this.#valueAfter(k.throughout) }) },
      { ALT: () => ({ kind: 'expect', condition, timing: {} }) },
    ]);
  });

  readonly #byFirstWord = new Map<TokenType | undefined, Rule<Head>>([
    ...(['crossing', 'sequence', 'step'] as const).map((kind) => [k[kind], this.#titled(kind)] as const),
    ...[k.logic, k.clauses].map((type) => [type, this.#instance] as const),
    ...[k.clause, k.reading, k.equipment, k.site].map((type) => [type, this.#clause] as const),
    ...[k.always, k.never, k.when, k.after].map((type) => [type, this.#check] as const),
    [k.block, this.#block],
    [k.for, this.#for],
    [k.if, this.#if],
    [k.else, this.#else],
    [k.latch, this.#latch],
    [k.term, this.#term],
    [k.go, this.#go],
    [k.command, this.#command],
    [k.refuse, this.#refuse],
    [k.indication, this.#indication],
    [k.alarm, this.#alarm],
    [k.lemma, this.#lemma],
    [k.assume, this.#assume],
    [k.expect, this.#expect],
  ]);
}
