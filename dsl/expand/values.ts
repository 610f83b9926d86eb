/** Checks that a value is of the kind wanted. A fault is reported, and a harmless stand-in lets checking go on. */
import type { Diagnostics } from '../diagnostics/diagnostic.ts';
import { didYouMean, eitherOf } from '../diagnostics/suggest.ts';
import type { Value } from '../syntax/ast.ts';
import type { Dimension } from '../syntax/units.ts';

const kinds: Readonly<Record<Value['kind'], readonly [noun: string, example: string]>> = {
  duration: ['a time', '5 s, 500 ms or 3 min'],
  distance: ['a distance', '950 m or 1040 yd'],
  speed: ['a speed', '70 mph or 110 km/h'],
  rate: ['a flash rate', '75 fpm'],
  number: ['a number', '12'],
  clock: ['a time of day', '23:30'],
  span: ['a part of the day', '23:30 to 07:00'],
  word: ['a word', 'main'],
  text: ['text in quotes', '"this"'],
};

/** Far beyond any crossing, yet safe in every sum and export. */
const ranges: Readonly<Record<Dimension, readonly [least: number, most: number, said: string]>> = {
  duration: [1, 7 * 86_400_000, '1 ms and a week'],
  distance: [0.1, 100_000, '0.1 m and 100 km'],
  speed: [0.1, 200, '0.1 m/s and 200 m/s'],
  rate: [1, 6000, '1 fpm and 6000 fpm'],
};

export function isDimension(kind: Value['kind']): kind is Dimension {
  return kind in ranges;
}

/** Reports a value that is not of the kind wanted. */
export function reportKind(value: Value, wanted: Value['kind'], diagnostics: Diagnostics): void {
  const [noun, example] = kinds[wanted];
  const needed = `${noun} is needed here, such as ${example}`;
  if (isDimension(wanted) && value.kind === 'number') {
    diagnostics.error('missing-unit', value.place, `${value.text} has no unit that is known: ${needed}.`);
  } else {
    const code = isDimension(wanted) && isDimension(value.kind) ? 'wrong-unit' : 'wrong-value';
    const shown = value.kind === 'word' ? `"${value.text}"` : value.text;
    diagnostics.error(code, value.place, `${shown} is ${kinds[value.kind][0]}, but ${needed}.`);
  }
}

/** `NaN` when it is at fault, so that no sum made from it gives a second message. */
export function quantity(value: Value, wanted: Dimension, diagnostics: Diagnostics, mayBeZero = false): number {
  const [least, most, said] = ranges[wanted];
  if (value.kind !== wanted) reportKind(value, wanted, diagnostics);
  else if ((value.value >= least && value.value <= most) || (mayBeZero && value.value === 0)) return value.value;
  else diagnostics.error('wrong-value', value.place, `${value.text} is out of range: it must be between ${said}.`);
  return NaN;
}

export function wholeNumber(value: Value, what: string, most: number, diagnostics: Diagnostics): number {
  if (value.kind !== 'number') reportKind(value, 'number', diagnostics);
  else if (Number.isInteger(value.value) && value.value >= 0 && value.value <= most) return value.value;
  else
    diagnostics.error(
      'address-range',
      value.place,
      `${what} must be a whole number from 0 to ${most}, not ${value.text}.`,
    );
  return NaN;
}

export function wordsOf(value: Value, wanted: 'word' | 'text', diagnostics: Diagnostics): string {
  if (value.kind === wanted) return value.value;
  reportKind(value, wanted, diagnostics);
  return value.text;
}

export function choice<Word extends string>(
  value: Value,
  choices: readonly Word[],
  diagnostics: Diagnostics,
): Word | undefined {
  const chosen = choices.find((word) => word.toLowerCase() === value.text.toLowerCase());
  if (chosen === undefined) {
    const message = `"${value.text}" must be ${eitherOf(choices)}.${didYouMean(value.text, choices)}`;
    diagnostics.omission('wrong-value', value.place, message);
  }
  return chosen;
}
