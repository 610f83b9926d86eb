/** The sections for looking things up: the runs, the I/O schedule, the files and the ladder. */
import { createHash } from 'node:crypto';
import { basename, dirname, relative } from 'node:path';
import { type Markup, markup } from '../../dsl/drawing/markup.ts';
import { counted, duration } from '../../dsl/drawing/wording.ts';
import { drawLadder } from '../../dsl/ladder/ladder.ts';
import { ladderSheets } from '../../dsl/ladder/sheets.ts';
import type { Point } from '../../dsl/program.ts';
import { describeFailure } from '../scenarios/describe.ts';
import { RANDOM_RUN_MS } from '../scenarios/random-run.ts';
import { formatElapsed } from '../simulator/timeline.ts';
import type { Context } from './clause-entry.ts';
import { failedRuns } from './findings.ts';
import { code, facts, link, type Section, table, tag } from './parts.ts';

export function simulationSection(context: Context): Section {
  const { scenarios, randomRuns, sources } = context;
  const rows = scenarios.map(({ title, failure, elapsedMs }, index) => [
    markup`<span id="scenario-${index + 1}">S${index + 1}</span>`,
    title,
    formatElapsed(elapsedMs).slice(0, -4),
    failure === undefined ? 'passed' : tag('Failed', 'bad'),
  ]);
  const failures = failedRuns(context).map(
    (run) =>
      run.failure &&
      markup`<h3>${run.title}${tag('Failed', 'bad')}</h3><pre>${describeFailure(run, run.failure, sources, false).join('\n')}</pre>`,
  );
  const failed = randomRuns.filter(({ failure }) => failure).length;
  const random =
    randomRuns.length === 0
      ? 'No random run was made.'
      : `Besides the scenarios, the report made ${counted(randomRuns.length, 'random run')} of ${duration(RANDOM_RUN_MS)}, ` +
        `seeded from 1 upwards. Faults were put into ${randomRuns.filter(({ faultFree }) => !faultFree).length}. ` +
        `${failed === 0 ? 'None' : failed} of the random runs failed.`;
  return {
    id: 'simulation',
    title: 'Scenarios and random runs',
    body: markup`<p>Each ran in virtual time against simulated equipment, with every clause watched. ${random}</p>
${rows.length > 0 && table(['No.', 'Scenario', 'Min:s', 'Result'], rows, 'runs')}${failures}`,
  };
}

export function scheduleSection({ program, numbering }: Context): Section {
  const row = ({ name, description, signal, unit, table: kind, address, bit, inverted }: Point): Markup[] => {
    const rung = numbering.rungs.get(signal)?.number;
    return [
      markup`${name}`,
      markup`${description}${inverted && markup` <b>(inverted on the wire)</b>`}`,
      markup`${unit}`,
      markup`${kind.replace('_', ' ')} ${address}${bit !== undefined && ` bit ${bit}`}`,
      markup`${rung === undefined ? 'in' : ['out, ', link(`rung-${rung}`, `rung ${rung}`)]}`,
    ];
  };
  const devices = program.devices.map(({ name, url, staleMs }) => {
    const points = program.points
      .filter(({ device }) => device === name)
      .sort(
        (a, b) =>
          a.direction.localeCompare(b.direction) ||
          a.unit - b.unit ||
          a.table.localeCompare(b.table) ||
          a.address - b.address,
      );
    return markup`<h3>${name} <small>${url}, stale after ${duration(staleMs)}</small></h3>
${table(['Point', 'True when', 'Unit', 'Address', 'Direction'], points.map(row), 'schedule')}`;
  });
  return {
    id: 'schedule',
    title: 'I/O schedule',
    body: markup`<p>Addresses count from zero, as on the wire. Every point’s safe value is false.</p>${devices}`,
  };
}

export function filesSection({ program, sources }: Context): Section {
  const home = dirname(sources[0]?.file ?? '');
  // A filed report should not depend on where Wigwag is installed.
  const nameOf = (file: string): string =>
    relative(home, file).startsWith('..') ? `…/${basename(dirname(file))}/${basename(file)}` : relative(home, file);
  const files = sources.map(({ file, text }) => [nameOf(file), code(createHash('sha256').update(text).digest('hex'))]);
  return {
    id: 'files',
    title: 'Fingerprint and files',
    body: markup`${facts([['Fingerprint', code(program.fingerprint)]])}
<p>The fingerprint covers all that decides the crossing’s behaviour; comments and layout do not change it. The controller
gives its own at start-up, in its event record, over OPC UA and on the maintainer’s page.</p>
${table(['File', 'SHA-256 of its text, as read'], files)}`,
  };
}

export function ladderSection({ program }: Context): Section & { readonly sheets: Markup } {
  const sheets = ladderSheets(drawLadder(program));
  return {
    id: 'ladder',
    title: 'Ladder diagram',
    body: markup`<p>The ${counted(sheets.length, 'sheet')} that follow are drawn from the same program. The first has the key.</p>`,
    sheets: markup`${sheets.map((sheet) => markup`<div class="sheet">${sheet}</div>\n`)}`,
  };
}
