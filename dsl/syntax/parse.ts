import { EOF, type IToken } from 'chevrotain';
import type { Diagnostics } from '../diagnostics/diagnostic.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import type { SourceText } from '../program.ts';
import type { Head, Statement } from './ast.ts';
import { Faulty, placeOf, tokenise } from './lexer.ts';
import { type Outline, outline } from './outline.ts';
import { spaced } from './spacing.ts';
import { StatementGrammar } from './statement-grammar.ts';
import * as t from './tokens.ts';

const grammar = new StatementGrammar();

const takesBody: ReadonlySet<Head['kind']> = new Set([
  ...(['crossing', 'block', 'for', 'if', 'else', 'sequence', 'step', 'command', 'clause', 'declaration'] as const),
]);
const needsBody: ReadonlySet<Head['kind']> = new Set(['crossing', 'block', 'for', 'if', 'else', 'sequence'] as const);

function parseHead(tokens: IToken[], file: string, diagnostics: Diagnostics): Head | undefined {
  if (tokens.some(({ tokenType }) => tokenType === Faulty)) return undefined;
  grammar.input = tokens;
  const head = grammar.ruleFor(tokens).call(grammar);
  const [error] = grammar.errors;
  if (error === undefined) return head;
  const first = tokens[0] as IToken;
  // A misspelt keyword makes the line look like a declaration, which then fails further on.
  const misspelt = first.tokenType === t.Word && error.context.ruleStack.length === 0 && head?.kind !== 'coil';
  const guess = misspelt && tokens[1]?.tokenType !== t.Equals ? didYouMean(first.image, t.keywords.keys()) : '';
  if (guess !== '') {
    diagnostics.error('syntax', placeOf(file, first), `No statement starts with "${first.image}".${guess}`);
  } else {
    const at = error.token.tokenType === EOF ? (tokens.at(-1) as IToken) : error.token;
    diagnostics.error('syntax', placeOf(file, at), error.message);
  }
  return undefined;
}

function parseAll(outlines: readonly Outline[], file: string, diagnostics: Diagnostics): Statement[] {
  return outlines.flatMap(({ tokens, body }) => {
    const head = parseHead(tokens, file, diagnostics);
    const statements = parseAll(body ?? [], file, diagnostics);
    if (head === undefined) return [];
    const place = placeOf(file, tokens[0] as IToken);
    if (body === undefined && needsBody.has(head.kind)) {
      diagnostics.error('syntax', place, 'This needs its contents, between "{" and "}".');
    } else if (body !== undefined && !takesBody.has(head.kind)) {
      diagnostics.error('syntax', place, 'This statement takes no "{ }".');
    }
    return [{ ...head, text: spaced(tokens), place, body: statements }];
  });
}

/** A file's statements. Those with a fault are reported and left out. */
export function parse(source: SourceText, diagnostics: Diagnostics): Statement[] {
  grammar.file = source.file;
  grammar.diagnostics = diagnostics;
  return parseAll(outline(tokenise(source, diagnostics), source.file, diagnostics), source.file, diagnostics);
}
