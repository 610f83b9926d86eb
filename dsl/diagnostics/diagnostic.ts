import { limits } from '../limits.ts';
import type { Place } from '../program.ts';

/** Every kind of fault. A code never changes its meaning; docs/diagnostics.md gives the fix for each. */
export const codes = [
  'unreadable-file',
  'bad-encoding',
  'over-limit',
  'syntax',
  'ambiguous',
  'no-crossing',
  'misplaced',
  'declared-twice',
  'unknown-word',
  'missing-value',
  'wrong-value',
  'missing-unit',
  'wrong-unit',
  'unknown-block',
  'unknown-parameter',
  'unknown-name',
  'empty-set',
  'driven-twice',
  'never-driven',
  'not-drivable',
  'unused-input',
  'loop',
  'hidden-name',
  'empty-clause',
  'address-clash',
  'address-range',
  'bad-wiring',
  'outside-window',
  'short-warning',
  'bad-step',
] as const;

export type Code = (typeof codes)[number];

export interface Note {
  readonly message: string;
  readonly place: Place;
}

export interface Diagnostic {
  readonly code: Code;
  readonly severity: 'error' | 'warning';
  readonly message: string;
  /** Line 0 means the file as a whole. */
  readonly place: Place;
  readonly notes: readonly Note[];
}

/** Thrown to end a compilation whose reason for ending has been reported. */
export class Abandoned extends Error {}

/** Faults that follow from something having been left out, and so mean nothing until that is mended. */
const knockOn: ReadonlySet<Code> = new Set([
  'unknown-name',
  'unknown-block',
  'never-driven',
  'hidden-name',
  'empty-set',
  'empty-clause',
]);

export function wholeFile(file: string): Place {
  return { file, line: 0, column: 0, length: 0 };
}

function keyOf(code: Code, { file, line, column }: Place): string {
  return `${code} ${file} ${line} ${column}`;
}

/** Collects one compilation's diagnostics, each cause once. */
export class Diagnostics {
  readonly list: Diagnostic[] = [];
  readonly #seen = new Set<string>();
  #incomplete = false;

  get failed(): boolean {
    return this.list.some(({ severity }) => severity === 'error');
  }

  /** Files come in the order in which their first fault was found. */
  inFileOrder(): Diagnostic[] {
    const byFile = Map.groupBy(this.list, ({ place }) => place.file);
    return [...byFile.values()].flatMap((found) =>
      found.sort((x, y) => x.place.line - y.place.line || x.place.column - y.place.column),
    );
  }

  error(code: Code, place: Place, message: string, ...notes: Note[]): void {
    if (!(this.#incomplete && knockOn.has(code))) this.#add({ code, severity: 'error', message, place, notes });
  }

  warning(code: Code, place: Place, message: string): void {
    if (this.list.length < limits.diagnostics / 2) this.#add({ code, severity: 'warning', message, place, notes: [] });
  }

  /** An error that leaves part of the program out: what then seems to be missing goes unreported. */
  omission(code: Code, place: Place, message: string): void {
    this.error(code, place, message);
    this.markIncomplete();
  }

  markIncomplete(): void {
    this.#incomplete = true;
  }

  /** Hears no more about a place whose real fault has been reported. */
  silence(place: Place): void {
    for (const code of codes) this.#seen.add(keyOf(code, place));
  }

  abandon(code: Code, place: Place, message: string): never {
    this.list.push({ code, severity: 'error', message, place, notes: [] });
    throw new Abandoned();
  }

  #add(diagnostic: Diagnostic): void {
    // A line inside a loop or a block is met many times.
    const { code, place } = diagnostic;
    const key = keyOf(code, place);
    if (this.#seen.has(key)) return;
    this.#seen.add(key);
    if (this.list.length >= limits.diagnostics) {
      this.abandon('over-limit', place, `There are more than ${limits.diagnostics} faults. Mend those above first.`);
    }
    this.list.push(diagnostic);
  }
}
