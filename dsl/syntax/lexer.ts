import { type IToken, Lexer, type TokenType } from 'chevrotain';
import type { Diagnostics } from '../diagnostics/diagnostic.ts';
import { limits } from '../limits.ts';
import type { Place, SourceText } from '../program.ts';
import * as t from './tokens.ts';
import { convert, type Dimension, units } from './units.ts';

/** The payload of a `Quantity` token. */
export interface Measure {
  readonly kind: Dimension;
  readonly value: number;
}

/** Stands where the lexer reported a fault, so that the parser keeps quiet about that statement. */
export const Faulty: TokenType = t.OpenText;

const lexer = new Lexer(t.tokenTypes, { positionTracking: 'onlyStart', lineTerminatorCharacters: ['\n'] });

const advice: Readonly<Record<string, string>> = {
  '&': ' Write "and".',
  '!': ' Write "not".',
  '#': ' A comment starts with //.',
  '/': ' A comment starts with //.',
  ';': ' Put each statement on its own line.',
  "'": ' Text goes in double quotes.',
  '‘': ' Text goes in double quotes.',
  '-': ' Names are joined with _ or a dot, and a range is written with "to".',
  '–': ' A range is written with "to".',
};

export function placeOf(file: string, token: IToken): Place {
  return { file, line: token.startLine ?? 0, column: token.startColumn ?? 0, length: token.image.length };
}

function retype(token: IToken, type: TokenType): void {
  token.tokenType = type;
  token.tokenTypeIdx = type.tokenTypeIdx as number;
}

function reportMalformed(token: IToken, file: string, diagnostics: Diagnostics): boolean {
  const { image, tokenType } = token;
  if (tokenType === t.OpenText) {
    diagnostics.error('syntax', placeOf(file, token), 'This text has no closing quote on its line.');
  } else if (tokenType === t.CommaFigure) {
    const meanings = `${image.replace(',', '.')} or ${image.replace(',', '')}`;
    diagnostics.error('ambiguous', placeOf(file, token), `"${image}" could mean ${meanings}. Write it with no comma.`);
  } else if ((tokenType === t.Word || tokenType === t.Figure) && image.length > limits.nameLength) {
    diagnostics.error('over-limit', placeOf(file, token), `A word may have at most ${limits.nameLength} characters.`);
  } else {
    return false;
  }
  return true;
}

/** All of a file's tokens, comments and line ends included, with keywords marked and numbers joined to their units. */
export function tokenise({ file, text }: SourceText, diagnostics: Diagnostics): IToken[] {
  const lexed = lexer.tokenize(text);
  const tokens: IToken[] = [];
  for (const token of lexed.tokens) {
    const last = tokens.at(-1);
    const lower = token.tokenType === t.Word || token.tokenType === t.SlashUnit ? token.image.toLowerCase() : '';
    const unit = last?.tokenType === t.Figure ? units.get(lower) : undefined;
    if (last !== undefined && unit !== undefined) {
      last.payload = { kind: unit.dimension, value: convert(Number(last.image), unit) } satisfies Measure;
      last.image = text.slice(last.startOffset, token.startOffset + token.image.length);
      retype(last, t.Quantity);
      continue;
    }
    const type = reportMalformed(token, file, diagnostics) ? Faulty : t.keywords.get(lower);
    if (type !== undefined) retype(token, type);
    tokens.push(token);
  }
  if (lexed.errors.length === 0) return tokens;
  let reportedLine = 0;
  for (const { offset, line = 0, column = 0, length } of lexed.errors) {
    if (line === reportedLine) continue;
    reportedLine = line;
    const character = String.fromCodePoint(text.codePointAt(offset) ?? 0);
    const message = `The character "${character}" has no meaning here.${advice[character] ?? ''}`;
    diagnostics.error('syntax', { file, line, column, length }, message);
    tokens.push({ image: character, startOffset: offset, tokenType: Faulty, tokenTypeIdx: 0 });
  }
  return tokens.sort((left, right) => left.startOffset - right.startOffset);
}
