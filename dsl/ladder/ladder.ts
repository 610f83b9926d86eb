/** The ladder diagram of a program's logic, in sections that `sheets.ts` or the live page then arrange. */
import { addressOf, counted } from '../drawing/wording.ts';
import type { Program, SignalId } from '../program.ts';
import { type Band, BODY, heading, lines, SMALL, space, tableRow } from '../drawing/band.ts';
import { numberRungs, type Rung } from './numbering.ts';
import { phraseOf } from './phrase.ts';
import { type Drawing, drawRung } from './rung.ts';

/** Bands that stay on one sheet if they can: a rung with its lettered parts, or a row of a table. */
export interface Group {
  /** Present for a rung. */
  readonly rung?: Rung;
  readonly bands: readonly Band[];
}

export interface RungGroup extends Group {
  readonly rung: Rung;
  /** Its lettered parts, and then itself. */
  readonly parts: readonly Rung[];
}

export interface Section<Member extends Group = Group> {
  readonly title: string;
  readonly groups: readonly Member[];
}

export interface Ladder {
  readonly program: Program;
  readonly blocks: readonly Section<RungGroup>[];
  readonly inputs: Section;
}

export function drawLadder(program: Program): Ladder {
  const points = new Map(program.points.map((point) => [point.signal, point]));
  const drawing: Drawing = { ...numberRungs(program), program, points };
  const blocks = Array.from(
    Map.groupBy(drawing.rungs.values(), ({ block }) => block),
    ([block, rungs]): Section<RungGroup> => ({
      title: block || 'The crossing’s own logic',
      groups: Array.from(
        Map.groupBy(rungs, ({ owner }) => owner),
        ([owner, parts]) => ({
          rung: drawing.rungs.get(owner) as Rung,
          parts,
          bands: parts.flatMap((one) => drawRung(drawing, one)),
        }),
      ),
    }),
  );
  return { program, blocks, inputs: inputsSection(drawing) };
}

export function titleBands({ program, blocks }: Ladder): Band[] {
  const count = blocks.reduce((sum, { groups }) => sum + groups.length, 0);
  const parameters = program.parameters.map(({ name, value }) => `${name} = ${value}`).join(';  ');
  return [
    ...lines(program.title, { size: 18, bold: true }),
    space(2),
    ...lines(`Ladder diagram of the control logic: ${counted(count, 'rung')}`, { size: 10 }),
    ...lines(program.order, { size: 10 }),
    space(3),
    ...lines(parameters && `Parameters: ${parameters}`, BODY),
    ...lines(`Fingerprint ${program.fingerprint}`, SMALL),
    space(6),
  ];
}

/** `sheetOf` is left out when the diagram is not cut into sheets. */
export function contentsSection({ blocks, inputs }: Ladder, sheetOf?: (section: Section) => number): Section {
  const columns = [407, 80, 40].map((width) => ({ width, font: BODY }));
  const row = (section: Section): Group => {
    const [first, last] = [section.groups[0]?.rung?.number, section.groups.at(-1)?.rung?.number];
    const rungs = first === last ? (first ?? '') : `${first} to ${last}`;
    return { bands: tableRow(columns, [section.title, rungs, String(sheetOf?.(section) ?? '')]) };
  };
  const head = headRow(columns, ['Block', 'Rungs', sheetOf === undefined ? '' : 'Sheet']);
  return { title: 'Contents', groups: [head, ...[...blocks, inputs].map(row)] };
}

export function sectionBands({ title, groups }: Section): Band[] {
  return [...heading(title), ...groups.flatMap(({ bands }) => bands), space(4)];
}

function headRow(columns: readonly { width: number }[], titles: readonly string[]): Group {
  const bold = columns.map(({ width }) => ({ width, font: { ...BODY, bold: true } }));
  return { bands: tableRow(bold, titles) };
}

const SOURCES = { point: '', command: 'a client’s command', window: 'the time of day', system: 'the controller' };

function inputsSection({ program, points, readers }: Drawing): Section {
  const columns = [125, 172, 115, 115].map((width) => ({ width, font: BODY }));
  const numbers = (id: SignalId): string => (readers.get(id) ?? []).map(({ number }) => number).join(', ');
  const rows = program.signals.flatMap(({ rule, description }, id) => {
    const point = points.get(id);
    if (rule.kind !== 'input' || (point === undefined && !readers.has(id))) return [];
    const source = point === undefined ? SOURCES[rule.source] : addressOf(point);
    return [[phraseOf(program, id), description, source, numbers(id) || 'none']];
  });
  rows.sort(([a = ''], [b = '']) => a.localeCompare(b, 'en-GB'));
  const head = headRow(columns, ['Input', 'True when', 'From', 'Contacts in']);
  return { title: 'Inputs', groups: [head, ...rows.map((cells) => ({ bands: tableRow(columns, cells) }))] };
}
