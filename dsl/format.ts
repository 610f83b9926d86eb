/** The formatter. It keeps every comment and line break, and sets indentation, spacing, keywords and quotes. */
import type { IToken } from 'chevrotain';
import { Abandoned, type Diagnostic, Diagnostics } from './diagnostics/diagnostic.ts';
import type { SourceText } from './program.ts';
import type { Statement, Word } from './syntax/ast.ts';
import { tokenise } from './syntax/lexer.ts';
import { runsOn } from './syntax/outline.ts';
import { parse } from './syntax/parse.ts';
import { spaced } from './syntax/spacing.ts';
import * as t from './syntax/tokens.ts';

export type Formatted = { readonly text: string } | { readonly diagnostics: readonly Diagnostic[] };

const k = t.keyword;

/** The positions of words whose case matters: a keyword may also serve as a name. */
function namesIn(statements: readonly Statement[]): Set<string> {
  const names = new Set<string>();
  const visit = (part: unknown): void => {
    if (typeof part !== 'object' || part === null) return;
    const { text, place } = part as Partial<Word>;
    if (text !== undefined && place !== undefined && !('body' in part)) names.add(`${place.line}:${place.column}`);
    for (const [key, value] of Object.entries(part)) if (key !== 'verb' && key !== 'place') visit(value);
  };
  visit(statements);
  return names;
}

function spell({ image, tokenType, startLine, startColumn }: IToken, names: ReadonlySet<string>): string {
  if (tokenType === t.Comment) return image.trimEnd();
  if (tokenType === t.Text) return `"${image.slice(1, -1)}"`;
  if (tokenType === t.Quantity) return image.toLowerCase().replace(/^(0x[\da-f]+(?=\s)|[-\d.]+(?!x))\s*/, '$1 ');
  const isWord = tokenType === t.Word || t.keywords.has(image.toLowerCase());
  return isWord && !names.has(`${startLine}:${startColumn}`) ? image.toLowerCase() : image;
}

/** Follows the statements down a file, to say how deep each line stands. */
class Indenter {
  #braces = 0;
  #brackets = 0;
  /** Whether the statement has had a line that starts with `set`, `reset` or the like. */
  #inPart = false;
  #last: IToken | undefined;

  depthOf(first: IToken): number {
    const type = first.tokenType;
    if (type === t.CloseBrace) return this.#braces - 1;
    if (this.#last === undefined || type === t.OpenBrace || !runsOn(this.#last, first)) return this.#braces;
    if (type === t.Close || type === t.CloseList) return this.#braces + this.#brackets - 1;
    const isPart = [k.set, k.reset, k.retained, k.unless, k.until].includes(type);
    return this.#braces + Math.max(1, this.#brackets) + (this.#inPart && !isPart ? 1 : 0);
  }

  pass(line: readonly IToken[]): void {
    const [first] = line;
    if (first === undefined) return;
    if (this.#last === undefined || !runsOn(this.#last, first)) this.#inPart = false;
    else this.#inPart ||= [k.set, k.reset, k.unless, k.until].includes(first.tokenType);
    for (const token of line) {
      const type = token.tokenType;
      this.#braces += Number(type === t.OpenBrace) - Number(type === t.CloseBrace);
      this.#brackets +=
        Number(type === t.Open || type === t.OpenList) - Number(type === t.Close || type === t.CloseList);
      this.#last = type === t.OpenBrace || type === t.CloseBrace ? undefined : token;
    }
  }
}

function layOut(tokens: readonly IToken[], names: ReadonlySet<string>): string {
  const lines = Map.groupBy(
    tokens.filter(({ tokenType }) => tokenType !== t.Newline),
    ({ startLine }) => startLine ?? 0,
  );
  const indenter = new Indenter();
  const laid: string[] = [];
  /** Comments and blank lines stand as deep as the code that follows them. */
  let waiting: string[] = [];
  let lastLine = Infinity;
  const flush = (depth: number): void => {
    for (const text of waiting) laid.push(text === '' ? '' : '  '.repeat(depth) + text);
    waiting = [];
  };
  for (const [number, line] of lines) {
    const first = line[0] as IToken;
    const closes = first.tokenType === t.CloseBrace;
    if (number > lastLine + 1 && !closes) waiting.push('');
    const text = spaced(line, (token) => spell(token, names));
    const code = line.filter(({ tokenType }) => tokenType !== t.Comment);
    lastLine = code.at(-1)?.tokenType === t.OpenBrace ? Infinity : number;
    if (code.length === 0) {
      waiting.push(text);
      continue;
    }
    const depth = indenter.depthOf(first);
    flush(closes ? depth + 1 : depth);
    laid.push('  '.repeat(depth) + text);
    indenter.pass(code);
  }
  flush(0);
  return laid.map((line) => `${line}\n`).join('');
}

/** A file with a syntax error is left alone, since its meaning is not known. */
export function format(source: SourceText): Formatted {
  const diagnostics = new Diagnostics();
  try {
    const statements = parse(source, diagnostics);
    if (!diagnostics.failed) return { text: layOut(tokenise(source, diagnostics), namesIn(statements)) };
  } catch (error) {
    if (!(error instanceof Abandoned)) throw error;
  }
  return { diagnostics: diagnostics.inFileOrder() };
}
