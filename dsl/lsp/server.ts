/** The language server: diagnostics, hover, definition, completion and formatting. */
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as lsp from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { describePlace, notesOf } from '../diagnostics/render.ts';
import { format } from '../format.ts';
import type { Place } from '../program.ts';
import { normaliseText } from '../source/decode.ts';
import { Analyser, type Analysis, type ExtraChecks } from './analysis.ts';
import { type Meaning, meaningsAt, meaningsOf } from './lookup.ts';

const TYPING_PAUSE_MS = 150;
const MAX_HOVER_ITEMS = 8;

const itemKinds: Readonly<Record<Meaning['kind'], lsp.CompletionItemKind>> = {
  signal: lsp.CompletionItemKind.Variable,
  block: lsp.CompletionItemKind.Module,
  parameter: lsp.CompletionItemKind.Property,
  keyword: lsp.CompletionItemKind.Keyword,
};

/** A file that has never been saved is compiled as if it were in the working folder. */
function pathOf(uri: string): string {
  return uri.startsWith('file:') ? fileURLToPath(uri) : resolve(encodeURIComponent(uri));
}

function rangeOf({ line, column, length }: Place): lsp.Range {
  const [row, start] = [Math.max(0, line - 1), Math.max(0, column - 1)];
  return lsp.Range.create(row, start, row, start + length);
}

function locationOf(place: Place, document: TextDocument): lsp.Location {
  const path = resolve(place.file);
  return { uri: path === pathOf(document.uri) ? document.uri : pathToFileURL(path).href, range: rangeOf(place) };
}

/** A fault in another file is shown on the line of this one that led to it, or else at its top. */
function shownIn(document: TextDocument, diagnostic: Diagnostic): lsp.Diagnostic {
  const { code, severity, message, place } = diagnostic;
  const notes = notesOf(diagnostic);
  const here = [place, ...notes.map((note) => note.place)].find(({ file }) => resolve(file) === pathOf(document.uri));
  const related = [{ message, place }, ...notes].filter((note) => note.place !== here);
  return {
    ...{ code, source: 'wigwag', message: here === place ? message : `${describePlace(place)}: ${message}` },
    severity: severity === 'error' ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning,
    range: here === undefined ? lsp.Range.create(0, 0, 0, 0) : rangeOf(here),
    relatedInformation: related.map((note) => ({ message: note.message, location: locationOf(note.place, document) })),
  };
}

function wordAt(document: TextDocument, position: lsp.Position): { word: string; before: string; range: lsp.Range } {
  const text = document.getText();
  const isPart = (offset: number): boolean => /[\w.<>]/.test(text[offset] ?? '');
  let [start, end] = [document.offsetAt(position), document.offsetAt(position)];
  while (isPart(start - 1)) start -= 1;
  while (isPart(end)) end += 1;
  const range = { start: document.positionAt(start), end: document.positionAt(end) };
  return { word: text.slice(start, end), before: text.slice(0, start), range };
}

function formatEdits(document: TextDocument): lsp.TextEdit[] {
  const text = document.getText();
  const formatted = format({ file: pathOf(document.uri), text: normaliseText(text) });
  if (!('text' in formatted) || formatted.text === normaliseText(text)) return [];
  const newText = text.includes('\r\n') ? formatted.text.replaceAll('\n', '\r\n') : formatted.text;
  return [{ range: { start: document.positionAt(0), end: document.positionAt(text.length) }, newText }];
}

export function serveLanguage(
  input: NodeJS.ReadableStream,
  output: NodeJS.WritableStream,
  extraChecks: ExtraChecks,
): void {
  const connection = lsp.createConnection(input, output);
  const documents = new lsp.TextDocuments(TextDocument);
  const analyser = new Analyser(
    (path) =>
      documents
        .all()
        .find(({ uri }) => pathOf(uri) === path)
        ?.getText(),
    extraChecks,
  );
  const analyses = new Map<string, Analysis>();
  let pause: NodeJS.Timeout | undefined;

  const analysisOf = ({ uri }: TextDocument): Analysis => {
    const analysis = analyses.get(uri) ?? analyser.analyse(pathOf(uri));
    analyses.set(uri, analysis);
    return analysis;
  };
  // Any open file may be part of any other's crossing, so a change to one checks them all.
  const recheck = (): void => {
    analyses.clear();
    clearTimeout(pause);
    pause = setTimeout(() => {
      for (const document of documents.all()) {
        const diagnostics = analysisOf(document).diagnostics.map((diagnostic) => shownIn(document, diagnostic));
        void connection.sendDiagnostics({ uri: document.uri, version: document.version, diagnostics });
      }
    }, TYPING_PAUSE_MS);
  };
  const at = <Result>(
    answer: (document: TextDocument, found: ReturnType<typeof wordAt>, analysis: Analysis) => Result,
  ) => {
    return ({ textDocument, position }: lsp.TextDocumentPositionParams): Result | null => {
      const document = documents.get(textDocument.uri);
      return document === undefined ? null : answer(document, wordAt(document, position), analysisOf(document));
    };
  };

  connection.onInitialize(() => ({
    serverInfo: { name: 'wigwag' },
    capabilities: {
      textDocumentSync: lsp.TextDocumentSyncKind.Incremental,
      ...{ hoverProvider: true, definitionProvider: true, documentFormattingProvider: true },
      completionProvider: { triggerCharacters: ['.', '('] },
    },
  }));
  documents.onDidChangeContent(recheck);
  connection.onDidChangeWatchedFiles(recheck);
  documents.onDidClose(({ document: { uri } }) => {
    analyser.forget(pathOf(uri));
    void connection.sendDiagnostics({ uri, diagnostics: [] });
    recheck();
  });
  connection.onHover(
    at((_, { word, before, range }, { symbols }) => {
      const meanings = meaningsOf(word, before, symbols).slice(0, MAX_HOVER_ITEMS);
      const value = meanings
        .map(({ name, detail, description }) => `${name}: ${detail}\n${description}`.trim())
        .join('\n\n');
      return value === '' ? null : { contents: { kind: lsp.MarkupKind.PlainText, value }, range };
    }),
  );
  connection.onDefinition(
    at((document, { word, before }, { symbols }) => {
      const places = meaningsOf(word, before, symbols).flatMap(({ place }) => place ?? []);
      return [...new Map(places.map((place) => [describePlace(place), locationOf(place, document)])).values()];
    }),
  );
  connection.onCompletion(
    at((_, { before, range }, { symbols }) =>
      meaningsAt(before, symbols).map(({ name, kind, detail, description }) => {
        return {
          label: name,
          kind: itemKinds[kind],
          detail,
          documentation: description,
          textEdit: { range, newText: name },
        };
      }),
    ),
  );
  connection.onDocumentFormatting(({ textDocument }) => {
    const document = documents.get(textDocument.uri);
    return document === undefined ? [] : formatEdits(document);
  });
  documents.listen(connection);
  connection.listen();
}
