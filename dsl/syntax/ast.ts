/** A file as written, before blocks are expanded or any name is looked up. */
import type { Clause, Place, TimerRule } from '../program.ts';
import type { Dimension } from './units.ts';

export interface Word {
  readonly text: string;
  readonly place: Place;
}

export type Value = Word &
  (
    | { readonly kind: 'word' | 'text'; readonly value: string }
    | { readonly kind: 'number' | 'clock' | Dimension; readonly value: number }
    | { readonly kind: 'span'; readonly value: readonly [fromMin: number, toMin: number] }
  );

export interface Binding {
  readonly name: Word;
  readonly value: Value;
}

/** `b in barriers(group: entry)` or `e in [a, b]`. */
export interface Range {
  readonly variable: Word;
  readonly set: { readonly name: Word; readonly filter: readonly Binding[] } | { readonly members: readonly Word[] };
}

export type Condition = { readonly place: Place } & (
  | { readonly op: 'name'; readonly text: string }
  | { readonly op: 'const'; readonly value: boolean }
  | { readonly op: 'not' | 'previous' | 'starts' | 'ends'; readonly arg: Condition }
  | { readonly op: 'and' | 'or'; readonly args: readonly Condition[] }
  | { readonly op: 'timer'; readonly kind: TimerRule['kind']; readonly arg: Condition; readonly preset: Value }
  | { readonly op: 'time'; readonly span: Value }
  | { readonly op: 'all' | 'any'; readonly range: Range; readonly arg: Condition }
  | { readonly op: 'is'; readonly name: Word; readonly choice: Word }
);

export interface Timing {
  readonly earliest?: Value;
  readonly latest?: Value;
}

export interface Latching {
  readonly set: Condition;
  readonly reset: Condition;
  readonly priority: 'set' | 'reset';
  readonly retained?: { readonly restrictive: boolean };
}

export interface Parameter {
  readonly name: Word;
  /** The first is the default. None means that it must be given. */
  readonly choices: readonly Value[];
}

export type CheckForm =
  | { readonly form: 'always'; readonly expect: Condition }
  | {
      readonly form: 'when' | 'after';
      readonly trigger: Condition;
      readonly expect: Condition;
      readonly timing: Timing;
    }
  | { readonly form: 'keep'; readonly trigger: Condition; readonly expect: Condition; readonly until: Condition };

/** A statement up to its `{`. */
export type Head =
  | { readonly kind: 'declaration'; readonly verb: Word; readonly args: readonly Value[] }
  | { readonly kind: 'crossing'; readonly name: Word; readonly label?: Value }
  | { readonly kind: 'block'; readonly name: Word; readonly parameters: readonly Parameter[] }
  | { readonly kind: 'instance'; readonly name: Word; readonly args: readonly Binding[]; readonly isLogic: boolean }
  | { readonly kind: 'for'; readonly range: Range }
  | { readonly kind: 'if'; readonly condition: Condition }
  | { readonly kind: 'else' }
  | { readonly kind: 'coil'; readonly name: Word; readonly label?: Value; readonly rule: Condition | Latching }
  | { readonly kind: 'term'; readonly name: Word; readonly label?: Value; readonly rule: Condition | Latching }
  | { readonly kind: 'sequence'; readonly name: Word; readonly label?: Value }
  | { readonly kind: 'step'; readonly name: Word; readonly label?: Value }
  | { readonly kind: 'go'; readonly target: Word; readonly after?: Value; readonly when?: Condition }
  | { readonly kind: 'command'; readonly name: Word; readonly label: Value; readonly button?: Word }
  | { readonly kind: 'refuse'; readonly reason: Value; readonly when: Condition }
  | { readonly kind: 'indication'; readonly name: Word; readonly label: Value; readonly rule: Condition }
  | { readonly kind: 'alarm'; readonly name: Word; readonly label: Value; readonly rule: Condition | Missing }
  | {
      readonly kind: 'clause';
      readonly about: Clause['kind'];
      readonly reading: boolean;
      readonly cite: Value;
      readonly label: Value;
    }
  | { readonly kind: 'check'; readonly check: CheckForm; readonly unless?: Condition }
  | { readonly kind: 'assume'; readonly label: Value; readonly holds: Condition }
  | { readonly kind: 'expect'; readonly condition: Condition; readonly timing: Timing; readonly throughout?: Value };

export interface Missing {
  readonly indication: Word;
  readonly after: Value;
}

export type Statement = Head & {
  /** The head as written, on one line. */
  readonly text: string;
  /** Of its first word. */
  readonly place: Place;
  readonly body: readonly Statement[];
};

export type StatementOf<Kind extends Head['kind']> = Extract<Statement, { readonly kind: Kind }>;
