import { createToken, Lexer, type TokenType } from 'chevrotain';

function token(name: string, label: string, pattern: RegExp | string, categories: TokenType[] = []): TokenType {
  return createToken({ name, label, pattern, categories });
}

/** A name or any keyword. */
export const AnyWord = token('AnyWord', 'a word', Lexer.NA);
/** A name, or a keyword that may also serve as one. */
export const Name = token('Name', 'a name', Lexer.NA, [AnyWord]);
export const Word = token('Word', 'a name', /(?:[A-Za-z_]|<\w+>)(?:\w|<\w+>|\.(?=[\w<]))*/, [Name]);
/** A number joined to its unit by the lexer. */
export const Quantity = token('Quantity', 'a quantity', Lexer.NA);
export const Figure = token('Figure', 'a number', /0[xX][\dA-Fa-f]+|-?(?:\d+(?:\.\d+)?|\.\d+)/);
export const Clock = token('Clock', 'a time of day', /\d{1,2}:\d\d/);
/** A quote inside is doubled. Word processors curl the outer ones, sometimes only one of them. */
export const Text = token('Text', 'text in quotes', /"[^"\n]*(?:""[^"\n]*)*"|["“”„][^"“”\n]*["“”]/);
export const Comment = token('Comment', 'a comment', /\/\/[^\n]*/);
export const Newline = token('Newline', 'a new line', /\n/);
export const SlashUnit = token('SlashUnit', 'a unit', /(?:km\/h|m\/s)\b/i);
export const CommaFigure = token('CommaFigure', 'a number', /\d+,\d+/);
export const OpenText = token('OpenText', 'text in quotes', /["“”„][^\n]*/);
export const OpenBrace = token('OpenBrace', '"{"', '{');
export const CloseBrace = token('CloseBrace', '"}"', '}');
export const Open = token('Open', '"("', '(');
export const Close = token('Close', '")"', ')');
export const OpenList = token('OpenList', '"["', '[');
export const CloseList = token('CloseList', '"]"', ']');
export const Comma = token('Comma', '","', ',');
export const Colon = token('Colon', '":"', ':');
export const Equals = token('Equals', '"="', '=');
export const Bar = token('Bar', '"|"', '|');

const Space = createToken({
  name: 'Space',
  pattern: /[ \t\f\v\u00a0\u2000-\u200b\u202f\u3000\ufeff]+/,
  group: Lexer.SKIPPED,
});

/** These cannot be names. The list never grows, since that would break a file that uses the word. */
export const reservedWords = [
  ...['and', 'or', 'not', 'true', 'false', 'previous', 'for'],
  ...['set', 'reset', 'retained', 'when', 'expect', 'unless', 'until'],
] as const;

/** These are keywords only where the grammar looks for them. */
export const contextWords = [
  ...['crossing', 'block', 'logic', 'clauses', 'in', 'if', 'is', 'else', 'latch', 'wins', 'safe', 'term', 'sequence'],
  ...['step', 'go', 'after', 'command', 'button', 'refuse', 'indication', 'alarm', 'missing', 'held', 'flashing'],
  ...['starts', 'ends', 'time', 'to', 'all', 'any', 'clause', 'reading', 'lemma', 'equipment', 'site', 'always'],
  ...['never', 'within', 'before', 'keep', 'assume', 'throughout'],
] as const;

export type Keyword = (typeof reservedWords)[number] | (typeof contextWords)[number];

export const keywords: ReadonlyMap<string, TokenType> = new Map([
  ...reservedWords.map((word) => [word, token(`Keyword_${word}`, `"${word}"`, Lexer.NA, [AnyWord])] as const),
  ...contextWords.map((word) => [word, token(`Keyword_${word}`, `"${word}"`, Lexer.NA, [Name])] as const),
]);

export const keyword = Object.fromEntries(keywords) as Readonly<Record<Keyword, TokenType>>;

/** In the order in which the lexer tries them. */
export const tokenTypes: TokenType[] = [
  ...[Space, Newline, Comment, Text, OpenText, Clock, CommaFigure, Figure, SlashUnit, Word],
  ...[OpenBrace, CloseBrace, Open, Close, OpenList, CloseList, Comma, Colon, Equals, Bar],
  ...[AnyWord, Name, Quantity, ...keywords.values()],
];
