/** The pieces that the report's sections are made of. */
import { type Content, type Markup, markup } from '../../dsl/drawing/markup.ts';

export interface Section {
  readonly id: string;
  readonly title: string;
  readonly body: Content;
}

export type Tone = 'good' | 'bad' | 'plain';

/** Its words carry the meaning, so it survives a printer with no colour. */
export function tag(words: string, tone: Tone): Markup {
  return markup`<b class="tag ${tone}">${tone === 'bad' ? words.toUpperCase() : words}</b>`;
}

export function table(heads: readonly string[], rows: readonly (readonly Content[])[], kind = ''): Markup {
  const row = (cells: readonly Content[]): Markup =>
    markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`;
  return markup`<table class="${kind}"><thead><tr>${heads.map((head) => markup`<th>${head}</th>`)}</tr></thead>
<tbody>${rows.map(row)}</tbody></table>\n`;
}

/** Labelled lines. One with nothing to say is left out. */
export function facts(entries: readonly (readonly [string, Content])[]): Markup {
  const said = entries.filter(([, value]) => markup`${value}`.source !== '');
  return markup`<dl>${said.map(([label, value]) => markup`<dt>${label}</dt><dd>${value}</dd>`)}</dl>\n`;
}

export const list = (items: readonly Content[]): Markup =>
  markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>\n`;

export const code = (words: string): Markup => markup`<code>${words}</code>`;

export const link = (anchor: string, words: Content): Markup => markup`<a href="#${anchor}">${words}</a>`;

export const seconds = (ms: number, digits = 2): string => `${(ms / 1000).toFixed(digits)} s`;

export function dateAndTime(wallMs: number, timeZone: string): string {
  return new Date(wallMs).toLocaleString('en-GB', { timeZone, dateStyle: 'medium', timeStyle: 'long' });
}

const citeOrder = new Intl.Collator('en-GB', { numeric: true });

/** Paragraph 9 comes before paragraph 10. Clauses that share a citation stay as they are written. */
export function inOrder<Cited extends { readonly cite: string }>(clauses: readonly Cited[]): Cited[] {
  return clauses.toSorted((a, b) => citeOrder.compare(a.cite, b.cite));
}
