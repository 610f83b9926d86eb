/** Arranges a ladder as one long drawing, or as A4 sheets with a title block on each. */
import { type Content, type Markup, markup } from '../drawing/markup.ts';
import { type Font, wrap } from '../drawing/measure.ts';
import { stroke, svg, text } from '../drawing/svg.ts';
import type { Program } from '../program.ts';
import { type Band, BAND_WIDTH, BODY, heading, heightOf, lines, SMALL, space, stack } from '../drawing/band.ts';
import { drawKey } from './key.ts';
import { contentsSection, type Group, type Ladder, type Section, sectionBands, titleBands } from './ladder.ts';

const SHEET_WIDTH = 595;
const SHEET_HEIGHT = 841;
/** The left-hand margin is the wider, for filing. */
const LEFT = 42;
const TOP = 28;
const TITLE_BLOCK_TOP = 786;
const SHEET_ROOM = TITLE_BLOCK_TOP - TOP - 6;
const MAX_HEADING_LENGTH = 200;

/** For a page that holds sheets, each in a `<div class="sheet">`. */
export const SHEET_STYLES: Markup = markup`
@page sheet { size: A4; margin: 0 }
.sheet { page: sheet; break-before: page; break-inside: avoid }
.sheet svg { display: block; margin: 0 auto }
@media screen { .sheet svg { margin: 16px auto; max-width: 100%; height: auto; box-shadow: 0 1px 5px #0005 } }`;

export function ladderSvg(ladder: Ladder): Markup {
  const sections = [contentsSection(ladder), ...ladder.blocks, ladder.inputs];
  const bands = [...titleBands(ladder), ...drawKey(), ...sections.flatMap(sectionBands)];
  const title = `${ladder.program.title}: ladder diagram`;
  return svg(SHEET_WIDTH, heightOf(bands) + 2 * TOP, title, stack(bands, (SHEET_WIDTH - BAND_WIDTH) / 2, TOP));
}

export function ladderSheets(ladder: Ladder): Markup[] {
  const body = paginate([], [...ladder.blocks, ladder.inputs]);
  const front = (offset: number): Band[][] => {
    const contents = contentsSection(ladder, (section) => offset + (body.starts.get(section) ?? 0));
    return paginate([...titleBands(ladder), ...drawKey()], [contents]).sheets;
  };
  const sheets = [...front(front(0).length), ...body.sheets];
  return sheets.map((bands, index) => {
    const label = `Sheet ${index + 1} of ${sheets.length}`;
    const content = [stack(bands, LEFT, TOP), titleBlock(ladder.program, label)];
    return svg(SHEET_WIDTH, SHEET_HEIGHT, `${ladder.program.title}: ladder diagram. ${label}`, content);
  });
}

/** All the sheets in one file, to print from a browser. */
export function ladderPage(ladder: Ladder): Markup {
  return markup`<!doctype html>
<html lang="en-GB">
<meta charset="utf-8">
<title>${ladder.program.title}: ladder diagram</title>
<style>body { margin: 0 }${SHEET_STYLES}</style>
${ladderSheets(ladder).map((sheet) => markup`<div class="sheet">${sheet}</div>\n`)}</html>`;
}

/** `starts` is the sheet, counted from 1, on which each section begins. */
function paginate(
  opening: readonly Band[],
  sections: readonly Section[],
): { sheets: Band[][]; starts: Map<Section, number> } {
  const sheets: Band[][] = [[]];
  const starts = new Map<Section, number>();
  let used = 0;

  function turn(): void {
    sheets.push([]);
    used = 0;
  }

  /** `carried` heads any sheet that the bands run on to. */
  function add(bands: readonly Band[], carried: () => Band[] = () => []): void {
    for (const band of bands) {
      if (used + band.height > SHEET_ROOM) {
        turn();
        add(carried());
      }
      sheets.at(-1)?.push(band);
      used += band.height;
    }
  }

  add(opening);
  for (const section of sections) {
    const again = heading(`${section.title.slice(0, MAX_HEADING_LENGTH)} (continued)`);
    section.groups.forEach((group, index) => {
      const head = index === 0 ? heading(section.title) : [];
      const needed = heightOf(head) + heightOf(group.bands);
      // What no sheet could hold whole starts at once, if there is room for a fair part of it.
      const wanted = needed + heightOf(again) > SHEET_ROOM ? SHEET_ROOM / 3 : needed;
      if (used > 0 && used + wanted > SHEET_ROOM) {
        turn();
        if (index > 0) add(again);
      }
      if (index === 0) starts.set(section, sheets.length);
      add([...head, ...group.bands], () => [...again, ...continuation(group)]);
    });
    used += 4;
    sheets.at(-1)?.push(space(4));
  }
  return { sheets, starts };
}

function continuation({ rung }: Group): Band[] {
  return rung === undefined ? [] : [...lines(`Rung ${rung.number}, continued`, { ...BODY, italic: true }), space(3)];
}

function titleBlock({ title, order, fingerprint }: Program, sheet: string): Content {
  const strong: Font = { size: 8.5, bold: true };
  const cells: readonly (readonly [number, number, string, string])[] = [
    [0, 270, title, order],
    [270, 187, 'Ladder diagram', `Fingerprint ${fingerprint.slice(0, 32)}`],
    [457, 70, sheet, 'Wigwag'],
  ];
  return cells.map(([x, width, upper, lower]) => [
    stroke(markup`M${LEFT + x} ${TITLE_BLOCK_TOP}h${width}v27h${-width}z`),
    wrap(upper, strong, width - 6, 1).map((line) => text(line, LEFT + x + 4, TITLE_BLOCK_TOP + 11.5, strong)),
    wrap(lower, SMALL, width - 6, 1).map((line) => text(line, LEFT + x + 4, TITLE_BLOCK_TOP + 21.5, SMALL)),
  ]);
}
