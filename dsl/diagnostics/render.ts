import type { Place, SourceText } from '../program.ts';
import type { Diagnostic, Note } from './diagnostic.ts';

const MAX_EXCERPT = 160;

export function describePlace({ file, line, column }: Place): string {
  return line === 0 ? file : `${file}:${line}:${column}`;
}

/** A diagnostic's notes, and the site's line when the fault is inside a block. */
export function notesOf({ place, notes }: Diagnostic): readonly Note[] {
  return place.via === undefined ? notes : [...notes, { message: 'The block is used here.', place: place.via }];
}

/** A file's own control characters must not reach the terminal. */
function printable(text: string): string {
  return text.replaceAll('\t', ' ').replace(/\p{Cc}/gu, '\uFFFD');
}

function excerpt(place: Place, sources: readonly SourceText[]): string[] {
  const text = sources.find(({ file }) => file === place.file)?.text.split('\n', place.line)[place.line - 1];
  if (text === undefined) return [];
  const start = text.length > MAX_EXCERPT ? Math.max(0, place.column - 1 - MAX_EXCERPT / 2) : 0;
  const shown = printable(text.slice(start, start + MAX_EXCERPT));
  const indent = place.column - 1 - start;
  const carets = '^'.repeat(Math.max(1, Math.min(place.length, shown.length - indent)));
  const gutter = String(place.line).padStart(4);
  return [`${gutter} | ${shown}`, `${' '.repeat(gutter.length)} | ${' '.repeat(Math.max(0, indent))}${carets}`];
}

/** Diagnostics as a person reads them: the place, a sentence, and the source line. */
export function renderDiagnostics(diagnostics: readonly Diagnostic[], sources: readonly SourceText[]): string {
  const render = (label: string, { message, place }: Note): string[] => [
    printable(`${describePlace(place)}: ${label}: ${message}`),
    ...excerpt(place, sources),
  ];
  return diagnostics
    .map((diagnostic) =>
      [
        ...render(`${diagnostic.severity} ${diagnostic.code}`, diagnostic),
        ...notesOf(diagnostic).flatMap((note) => render('note', note)),
      ].join('\n'),
    )
    .join('\n\n');
}
