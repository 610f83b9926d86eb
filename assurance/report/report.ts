/** The report: one HTML file that loads nothing else and runs no script. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Markup, markup } from '../../dsl/drawing/markup.ts';
import { numberRungs } from '../../dsl/ladder/numbering.ts';
import { SHEET_STYLES } from '../../dsl/ladder/sheets.ts';
import { packageRoot } from '../../dsl/package-root.ts';
import type { Context } from './clause-entry.ts';
import {
  basisSection,
  glanceSection,
  orderSection,
  readingsSection,
  siteSection,
  termsSection,
} from './clause-sections.ts';
import type { Evidence } from './evidence.ts';
import { filesSection, ladderSection, scheduleSection, simulationSection } from './reference-sections.ts';
import { frontPage } from './summary.ts';
import { chartSection, serviceSection, warningSection } from './timing-sections.ts';

const MAX_FOOTER_TITLE = 50;

export function renderReport(evidence: Evidence): string {
  const { program, service } = evidence;
  const { version } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')) as { version: string };
  const context: Context = { ...evidence, numbering: numberRungs(program) };
  const ladder = ladderSection(context);
  const sections = [
    ...[glanceSection, orderSection, readingsSection, basisSection, siteSection].map((section) => section(context)),
    ...[warningSection, chartSection, simulationSection].map((section) => section(context)),
    ...(service === undefined ? [] : [serviceSection(program, service)]),
    ...[termsSection, scheduleSection, filesSection].map((section) => section(context)),
    ladder,
  ];
  const footer = `${program.title.slice(0, MAX_FOOTER_TITLE)} · ${program.fingerprint.slice(0, 12)} · Evidence, not an approval`;
  return markup`<!doctype html>
<html lang="en-GB">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${program.title}: evidence against its Order</title>
<style>
@page { @bottom-left { content: ${cssString(footer)} } }
${new Markup(readFileSync(join(import.meta.dirname, 'report.css'), 'utf8'))}${SHEET_STYLES}
</style>
<main>
${frontPage(evidence, sections, version)}
${sections.map(({ id, title, body }, at) => markup`<section id="${id}"><h2>${at + 1}. ${title}</h2>\n${body}</section>\n`)}
</main>
${ladder.sheets}</html>
`.source;
}

/** Inside `<style>`, HTML's escapes mean nothing, so a user's text needs those of CSS. */
function cssString(text: string): Markup {
  return new Markup(`"${text.replace(/[^\w ,.]/gu, (character) => `\\${character.codePointAt(0)?.toString(16)} `)}"`);
}
