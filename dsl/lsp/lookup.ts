/** What the names in a crossing mean, for hover, definition and completion. */
import type { Symbols } from '../compile.ts';
import { siteWords } from '../expand/context.ts';
import type { Place, Point, Signal } from '../program.ts';
import type { StatementOf } from '../syntax/ast.ts';
import { keywords } from '../syntax/tokens.ts';
import { formatDuration } from '../syntax/units.ts';

export interface Meaning {
  readonly name: string;
  readonly kind: 'signal' | 'block' | 'parameter' | 'keyword';
  /** What it is, in a few words. */
  readonly detail: string;
  readonly description: string;
  readonly place?: Place;
}

function pointDetail({ direction, device, unit, table, address, bit, inverted }: Point): string {
  return `${direction} at ${device} ${table} ${address}${bit === undefined ? '' : ` bit ${bit}`}, unit ${unit}${inverted ? ', inverted' : ''}`;
}

function ruleDetail({ name, rule }: Signal): string {
  if (name.startsWith('term:')) return 'term';
  if (rule.kind === 'input') return `${rule.source} input`;
  if (rule.kind === 'latch') return `${rule.retained ? 'retained ' : ''}latch, ${rule.priority} wins`;
  return rule.kind === 'rung' ? 'coil' : `${rule.kind.replace('_', '-')} ${formatDuration(rule.presetMs)}`;
}

function signalsOf({ signals, points }: Symbols): Meaning[] {
  const pointOf = new Map(points.map((point) => [point.signal, point]));
  return signals.flatMap((signal, id) => {
    if (signal.name.includes('#')) return [];
    const point = pointOf.get(id);
    const names = new Set([signal.name.replace(/^term:/, ''), ...(point === undefined ? [] : [point.role])]);
    const detail = point === undefined ? ruleDetail(signal) : pointDetail(point);
    return [...names].map((name): Meaning => ({
      name,
      kind: 'signal',
      detail,
      description: signal.description,
      place: signal.place,
    }));
  });
}

function parametersOf({ name: block, parameters }: StatementOf<'block'>): Meaning[] {
  return parameters.map(({ name, choices }) => ({
    ...{ name: name.text, kind: 'parameter', detail: `parameter of ${block.text}`, place: name.place },
    description:
      choices.length === 0
        ? 'It must be given.'
        : `${choices.map(({ text }) => text).join(' | ')} (the first is the default)`,
  }));
}

function blocksOf({ blocks }: Symbols): Meaning[] {
  return [...blocks.values()].map(({ name, text }) => ({
    name: name.text,
    kind: 'block',
    detail: 'block',
    description: text,
    place: name.place,
  }));
}

const words: readonly Meaning[] = [
  ...new Set([...keywords.keys(), ...siteWords, 'use', 'scenario', 'limit', 'warning', 'requires']),
].map((name) => ({ name, kind: 'keyword', detail: 'keyword', description: '' }));

/** All that could be written at the end of `before`, the text up to the word under the cursor. */
export function meaningsAt(before: string, symbols: Symbols | undefined): Meaning[] {
  if (symbols === undefined) return [...words];
  const tail = before.slice(-4000).replace(/"[^"\n]*"|\/\/.*/g, '""');
  if (/\b(logic|clauses)\s+$/i.test(tail)) return blocksOf(symbols);
  const used = symbols.blocks.get(/\b(?:logic|clauses)\s+(\w+)\s*\((?:[^()]*,)?\s*$/i.exec(tail)?.[1] ?? '');
  if (used !== undefined) return parametersOf(used);
  const opened = [...before.matchAll(/^\s*(?:block\s+(\w+)|crossing\b|scenario\b)/gim)].at(-1);
  const inside = symbols.blocks.get(opened?.[1] ?? '');
  return [...(inside === undefined ? [] : parametersOf(inside)), ...signalsOf(symbols), ...words];
}

/** What a word means there. A name with `<b>` in it means every signal that it could become. */
export function meaningsOf(word: string, before: string, symbols: Symbols | undefined): Meaning[] {
  const pattern = new RegExp(
    `^${word
      .split(/(?:<\w+>)+/)
      .map((part) => RegExp.escape(part))
      .join('\\w+')}$`,
  );
  return meaningsAt(before, symbols).filter(({ kind, name }) => kind !== 'keyword' && pattern.test(name));
}
