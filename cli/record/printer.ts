/** Prints rows as they come, as a table, CSV or JSON, however many there are. */
import { stringify } from 'csv-stringify/sync';

export const FORMATS = ['table', 'csv', 'json', 'jsonl'] as const;
export type Format = (typeof FORMATS)[number];

export type Cell = string | number | boolean | undefined;

export interface Layout<Row> {
  readonly heading: string;
  readonly columns: readonly string[];
  line(row: Row): string;
  cells(row: Row): Cell[];
  json(row: Row): object;
}

const CHUNK_CHARACTERS = 1 << 16;

/** A user's name could otherwise forge a line of the table, or work the terminal. */
export function plain(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
}

/** Some spreadsheets skip spaces before deciding that a cell is a formula, or split cells at semicolons. */
function csvLine(cells: readonly Cell[]): string {
  const string = (text: string): string => text.replace(/^(?=\s*[=+\-@＝＋－＠]|[\t\r])/, "'");
  return stringify([cells], { cast: { boolean: String, string }, quoted_match: /[;\t\r]/ });
}

export class Printer<Row> {
  count = 0;
  /** Whoever was reading the output has gone. */
  closed = false;
  readonly #format: Format;
  readonly #layout: Layout<Row>;
  #text: string;

  constructor(format: Format, layout: Layout<Row>) {
    this.#format = format;
    this.#layout = layout;
    this.#text = { table: '', csv: csvLine(layout.columns), json: '[', jsonl: '' }[format];
  }

  async print(rows: Iterable<Row>): Promise<void> {
    try {
      for (const row of rows) {
        this.#text += this.#render(row);
        this.count += 1;
        if (this.#text.length >= CHUNK_CHARACTERS) await this.#flush();
        if (this.closed) return;
      }
    } finally {
      await this.#flush();
    }
  }

  async end(): Promise<void> {
    if (this.#format === 'json') this.#text += this.count === 0 ? ']\n' : '\n]\n';
    await this.#flush();
  }

  #render(row: Row): string {
    const layout = this.#layout;
    switch (this.#format) {
      case 'table':
        return `${this.count === 0 ? `${layout.heading}\n` : ''}${plain(layout.line(row)).trimEnd()}\n`;
      case 'csv':
        return csvLine(layout.cells(row));
      case 'json':
        return `${this.count === 0 ? '' : ','}\n${JSON.stringify(layout.json(row))}`;
      case 'jsonl':
        return `${JSON.stringify(layout.json(row))}\n`;
    }
  }

  async #flush(): Promise<void> {
    const text = this.#text;
    this.#text = '';
    if (text === '' || this.closed) return;
    this.closed = await new Promise((resolve) => process.stdout.write(text, (error) => resolve(Boolean(error))));
  }
}
