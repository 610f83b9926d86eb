/** Which statements may stand where. */
import { didYouMean, eitherOf } from '../diagnostics/suggest.ts';
import type { Statement } from '../syntax/ast.ts';
import type { Scope } from './scope.ts';

/** Declarations that describe the site. They stand at the crossing's top level, since loops run over what they declare. */
export const siteWords: readonly string[] = [
  ...['order', 'signal_box', 'time_zone', 'longest_scan', 'scenarios', 'line', 'barrier', 'road_signal', 'signal'],
  ...['device', 'input', 'output'],
];

const logicWords = ['coil', 'latch', 'sequence', 'command', 'indication', 'alarm', 'term', 'clause', 'assume'];

const contexts = {
  file: ['use', 'crossing', 'block', 'scenario'],
  crossing: [...siteWords, ...logicWords, 'scenario'],
  device: ['watchdog_setup', 'watchdog_status', 'watchdog_reset'],
  sequence: ['step'],
  step: ['go'],
  command: ['refuse'],
  clause: ['check', 'limit', 'warning', 'requires'],
} satisfies Record<string, readonly string[]>;

export type Context = keyof typeof contexts;

/** Words that begin a statement, beside those in the table. */
const otherWords = ['logic', 'clauses', 'for', 'if', 'reading', 'lemma', 'when', 'after', 'always', 'never'];

/** What a statement is: a declaration's first word, or else its kind. */
export function verbOf(statement: Statement): string {
  return statement.kind === 'declaration' ? statement.verb.text.toLowerCase() : statement.kind;
}

/** Whether a statement may stand in a context. If not, says where it belongs. */
export function belongs(statement: Statement, context: Context, scope: Scope): boolean {
  const verb = verbOf(statement);
  const place = scope.at(statement.place);
  const isWord = statement.kind === 'declaration';
  const known = !isWord || !['coil', 'check'].includes(verb);
  if (known && contexts[context].includes(verb)) {
    if (!isWord || statement.body.length === 0 || verb === 'device' || verb === 'scenario') return true;
    scope.diagnostics.omission('syntax', place, 'This statement takes no "{ }".');
    return false;
  }
  const homes = Object.entries(contexts).flatMap(([name, verbs]) => (known && verbs.includes(verb) ? [name] : []));
  if (isWord && homes.length === 0) {
    const guess = didYouMean(verb, [...contexts[context], ...otherWords]) || ' A rung needs an "=" after its name.';
    scope.diagnostics.omission('unknown-word', place, `No statement starts with "${statement.verb.text}".${guess}`);
  } else {
    const where = (home: string): string => (home === 'file' ? 'outside any "{ }"' : `in a ${home}`);
    const home = homes.length > 0 ? eitherOf(homes.map(where)) : verb === 'expect' ? 'in a scenario' : 'in a crossing';
    scope.diagnostics.omission('misplaced', place, `This belongs ${home}, not ${where(context)}.`);
  }
  return false;
}
