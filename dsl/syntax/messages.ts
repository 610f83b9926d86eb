/** Syntax errors in words that mean something to a signalling engineer. */
import { EOF, type IParserErrorMessageProvider, type IToken, type TokenType } from 'chevrotain';
import { eitherOf } from '../diagnostics/suggest.ts';
import { Name, reservedWords } from './tokens.ts';

const wantedBy: Readonly<Record<string, string>> = {
  operand: 'a name or a condition',
  value: 'a value',
};

/** A line that shows the form, by the rule that failed. */
const examples: Readonly<Record<string, string>> = {
  latching: 'latch NAME set X reset Y set wins',
  clause: 'clause "Sch. 2 para. 5" "What it asks" { ... }',
  check: 'after T expect X in 4 s to 6 s',
  instance: 'logic NAME(red_time: 5 s)',
  binding: 'red_time: 5 s',
  go: 'go STEP when X',
  command: 'command lower "Lower" button box.lower',
  refuse: 'refuse "why" when X',
  indication: 'indication NAME "text" = X',
  alarm: 'alarm NAME "text" = X',
};

function found(token: IToken | undefined): string {
  return token === undefined || token.tokenType === EOF ? 'the line ends' : `found "${token.image}"`;
}

function expected(wanted: string, actual: IToken | undefined, ruleName: string): string {
  const example = examples[ruleName];
  return `Expected ${wanted}, but ${found(actual)}.${example === undefined ? '' : ` The form is: ${example}`}`;
}

function firstOf(paths: readonly TokenType[][]): string {
  return eitherOf([...new Set(paths.flatMap((path) => path[0]?.LABEL ?? []))]);
}

export const messages: IParserErrorMessageProvider = {
  buildMismatchTokenMessage({ expected: type, actual, ruleName }) {
    if (type === Name && (reservedWords as readonly string[]).includes(actual.image.toLowerCase())) {
      return `"${actual.image}" is a word of the language, so it cannot be a name.`;
    }
    return expected(type.LABEL ?? type.name, actual, ruleName);
  },
  buildNotAllInputParsedMessage({ firstRedundant }) {
    return `The statement is complete before "${firstRedundant.image}". Is an "and", an "or", a unit or a new line missing?`;
  },
  buildNoViableAltMessage({ expectedPathsPerAlt, actual, ruleName }) {
    return expected(wantedBy[ruleName] ?? firstOf(expectedPathsPerAlt.flat()), actual[0], ruleName);
  },
  buildEarlyExitMessage({ expectedIterationPaths, actual, ruleName }) {
    return expected(wantedBy[ruleName] ?? firstOf(expectedIterationPaths), actual[0], ruleName);
  },
};
