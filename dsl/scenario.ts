/** Compiled scenarios. The compiler resolves their conditions; the simulator gives meaning to their actions. */
import type { Expr, Place } from './program.ts';

/** A word after an action's verb. Quantities are in milliseconds, metres and metres a second. */
export type Argument = { readonly place: Place } & (
  | { readonly kind: 'word' | 'text'; readonly value: string }
  | { readonly kind: 'number' | 'duration' | 'distance' | 'speed' | 'rate'; readonly value: number }
  /** A time of day, in minutes after midnight. */
  | { readonly kind: 'clock'; readonly value: number }
);

/** Any line of a scenario but `expect`: a verb and its words, such as `train on main from a at 60 mph`. */
export interface Action {
  readonly kind: 'action';
  /** In lower case. */
  readonly verb: string;
  readonly args: readonly Argument[];
  readonly text: string;
  readonly place: Place;
}

/**
 * - `expect X`: true now.
 * - `expect X within 5 s`, `expect X in 4 s to 6 s`: time runs until it is true, which must first be in that window.
 * - `expect X throughout 10 s`: time runs for that long, and it is true after every scan.
 */
export interface Expectation {
  readonly kind: 'expect';
  /** Has only `now` contacts. */
  readonly condition: Expr;
  readonly window:
    | { readonly kind: 'now' }
    | { readonly kind: 'between'; readonly earliestMs: number; readonly latestMs: number }
    | { readonly kind: 'throughout'; readonly durationMs: number };
  readonly text: string;
  readonly place: Place;
}

export type Step = Action | Expectation;

export interface Scenario {
  readonly title: string;
  readonly steps: readonly Step[];
  readonly place: Place;
}
