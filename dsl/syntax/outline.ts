/**
 * Splits tokens into statements, by line ends and braces alone. Each statement is then parsed by itself, so a fault in
 * one can never spill into the next.
 */
import type { IToken, TokenType } from 'chevrotain';
import type { Diagnostics } from '../diagnostics/diagnostic.ts';
import { limits } from '../limits.ts';
import { placeOf } from './lexer.ts';
import * as t from './tokens.ts';

export interface Outline {
  /** Never empty. */
  readonly tokens: IToken[];
  body?: Outline[];
}

const k = t.keyword;
const runsOnAfter: ReadonlySet<TokenType> = new Set([
  t.Equals,
  t.Comma,
  t.Colon,
  t.Bar,
  t.Open,
  t.OpenList,
  k.and,
  k.or,
]);
const runsOnBefore: ReadonlySet<TokenType> = new Set([
  ...[k.and, k.or, k.set, k.reset, k.retained, k.unless, k.until],
  ...[t.Equals, t.Close, t.CloseList, t.OpenBrace, t.Text],
]);

/** Whether a statement goes on over a line end between these two tokens. */
export function runsOn(before: IToken, after: IToken): boolean {
  return runsOnAfter.has(before.tokenType) || runsOnBefore.has(after.tokenType);
}

export function outline(tokens: readonly IToken[], file: string, diagnostics: Diagnostics): Outline[] {
  const top: Outline[] = [];
  const open: { brace: IToken; body: Outline[] }[] = [];
  let current: Outline | undefined;
  let lineEnded = false;
  let brackets = 0;
  for (const token of tokens) {
    const type = token.tokenType;
    if (type === t.Comment || type === t.Newline) {
      lineEnded = true;
      continue;
    }
    if (lineEnded && current !== undefined && !runsOn(current.tokens.at(-1) as IToken, token)) current = undefined;
    lineEnded = false;
    if (type === t.OpenBrace) {
      const body: Outline[] = [];
      if (current === undefined) diagnostics.error('syntax', placeOf(file, token), 'This "{" follows no statement.');
      else current.body = body;
      open.push({ brace: token, body });
      current = undefined;
    } else if (type === t.CloseBrace) {
      if (open.pop() === undefined) diagnostics.error('syntax', placeOf(file, token), 'This "}" closes nothing.');
      current = undefined;
    } else {
      if (current === undefined) {
        current = { tokens: [] };
        (open.at(-1)?.body ?? top).push(current);
        brackets = 0;
      }
      current.tokens.push(token);
      if (type === t.Open) brackets += 1;
      if (type === t.Close) brackets -= 1;
    }
    if (open.length > limits.nesting || brackets > limits.nesting) {
      diagnostics.abandon('over-limit', placeOf(file, token), `Brackets may be nested at most ${limits.nesting} deep.`);
    }
  }
  const unclosed = open.at(-1);
  // A brace may have been lost inside text that had no closing quote.
  if (unclosed !== undefined && !diagnostics.failed) {
    diagnostics.error('syntax', placeOf(file, unclosed.brace), 'This "{", or one inside it, has no closing "}".');
  }
  return top;
}
