import type { IToken, TokenType } from 'chevrotain';
import * as t from './tokens.ts';

const hugsNext: ReadonlySet<TokenType> = new Set([t.Open, t.OpenList]);
const hugsLast: ReadonlySet<TokenType> = new Set([t.Close, t.CloseList, t.Comma, t.Colon]);
const takesBrackets: ReadonlySet<TokenType> = new Set([t.Word, t.keyword.all, t.keyword.any]);

/** Tokens on one line, spaced in the standard way. */
export function spaced(tokens: readonly IToken[], spell: (token: IToken) => string = ({ image }) => image): string {
  return tokens
    .map((token, index) => {
      const [last, next] = [tokens[index - 1]?.tokenType, token.tokenType];
      const tight =
        last === undefined || hugsNext.has(last) || hugsLast.has(next) || (next === t.Open && takesBrackets.has(last));
      return tight ? spell(token) : ` ${spell(token)}`;
    })
    .join('');
}
