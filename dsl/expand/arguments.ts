/** Matches the arguments of a block's use to its parameters. */
import type { Diagnostics } from '../diagnostics/diagnostic.ts';
import { didYouMean, eitherOf } from '../diagnostics/suggest.ts';
import type { Parameter, StatementOf, Value } from '../syntax/ast.ts';
import type { Bound, Scope } from './scope.ts';
import { choice, isDimension, quantity, reportKind } from './values.ts';

function wordsAmong(choices: readonly Value[]): string[] {
  const words = choices.filter(({ kind }) => kind === 'word').map(({ text }) => text);
  return words.includes('true') || words.includes('false') ? ['true', 'false'] : words;
}

/** The value to use, or nothing if it does not fit. A lone word as the default allows any word. */
function fit(value: Value, { choices }: Parameter, diagnostics: Diagnostics): Value | undefined {
  const words = wordsAmong(choices);
  const other = choices.find(({ kind }) => kind !== 'word');
  if (choices.length === 0 || (value.kind === 'word' && other === undefined && words.length === 1)) return value;
  if (other === undefined || (value.kind === 'word' && words.length > 0)) {
    const word = choice(value, other === undefined ? words : [...words, `a value such as ${other.text}`], diagnostics);
    return word === undefined ? undefined : { kind: 'word', value: word, text: word, place: value.place };
  }
  if (!choices.some(({ kind }) => kind === value.kind)) {
    reportKind(value, other.kind, diagnostics);
    return undefined;
  }
  return isDimension(value.kind) && Number.isNaN(quantity(value, value.kind, diagnostics)) ? undefined : value;
}

/** Nothing if a parameter is left with no value, since the block then cannot be written out. */
export function bindArguments(
  use: StatementOf<'instance'>,
  block: StatementOf<'block'>,
  scope: Scope,
): Map<string, Bound> | undefined {
  const { diagnostics } = scope;
  const names = block.parameters.map(({ name }) => name.text);
  const given = new Map<string, Value>();
  for (const { name, value } of use.args) {
    if (!names.includes(name.text)) {
      const help = didYouMean(name.text, names) || (names.length > 0 ? ` It takes ${eitherOf(names)}.` : '');
      diagnostics.error(
        'unknown-parameter',
        scope.at(name.place),
        `${block.name.text} has no parameter "${name.text}".${help}`,
      );
    } else if (given.has(name.text)) {
      diagnostics.error('declared-twice', scope.at(name.place), `${name.text} is given twice.`);
    } else {
      given.set(name.text, scope.value(value));
    }
  }
  const bindings = new Map<string, Bound>();
  for (const parameter of block.parameters) {
    const name = parameter.name.text;
    const argument = given.get(name);
    const [fallback] = parameter.choices;
    const value =
      (argument && fit(argument, parameter, diagnostics)) ??
      (fallback && { ...fallback, place: scope.at(use.name.place) });
    if (value === undefined) {
      diagnostics.omission('missing-value', scope.at(use.name.place), `${block.name.text} needs a value for ${name}.`);
      return undefined;
    }
    bindings.set(name, { value, choices: parameter.choices.length > 1 ? wordsAmong(parameter.choices) : [] });
  }
  return bindings;
}
