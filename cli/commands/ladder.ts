import { existsSync } from 'node:fs';
import { extname, join } from 'node:path';
import { type Command, Option } from 'commander';
import type { Markup } from '../../dsl/drawing/markup.ts';
import { counted } from '../../dsl/drawing/wording.ts';
import { drawLadder } from '../../dsl/ladder/ladder.ts';
import { ladderPage, ladderSheets, ladderSvg } from '../../dsl/ladder/sheets.ts';
import type { Program } from '../../dsl/program.ts';
import { loadCrossing } from '../load.ts';
import { outputTo } from '../output.ts';

interface Options {
  readonly output?: string;
  readonly sheets?: string;
}

const HELP = `
Examples:
  wigwag ladder crossings/eglinton.xing -o eglinton.svg     one long drawing
  wigwag ladder crossings/eglinton.xing -o eglinton.html    A4 sheets, to print from a browser
  wigwag ladder crossings/eglinton.xing --sheets drawings   an SVG file for each A4 sheet`;

const svgFile = ({ source }: Markup): string => `<?xml version="1.0" encoding="UTF-8"?>\n${source}\n`;

export function define(command: Command): void {
  command
    .description("Draw a crossing's logic as a ladder diagram.")
    .argument('<file>', 'the crossing file')
    .option('-o, --output <file>', 'an .svg file, or .html for A4 sheets (default: SVG on standard output)')
    .addOption(new Option('--sheets <dir>', 'write each A4 sheet as <dir>/<crossing>-NN.svg').conflicts('output'))
    .addHelpText('after', HELP)
    .action((file: string, { output, sheets }: Options) => {
      const ending = extname(output ?? '').toLowerCase();
      if (['.pdf', '.png', '.jpg'].includes(ending)) {
        command.error(`error: a ladder is written as .svg or .html, not ${ending}. A browser prints the .html as PDF.`);
      }
      const { program } = loadCrossing(file);
      if (sheets !== undefined) return writeSheets(program, sheets);
      const write = outputTo(output, program.sources);
      const ladder = drawLadder(program);
      write(['.html', '.htm'].includes(ending) ? `${ladderPage(ladder).source}\n` : svgFile(ladderSvg(ladder)));
    });
}

function writeSheets(program: Program, dir: string): void {
  const sheets = ladderSheets(drawLadder(program));
  const fileOf = (index: number): string => join(dir, `${program.name}-${String(index + 1).padStart(2, '0')}.svg`);
  sheets.forEach((sheet, index) => outputTo(fileOf(index), program.sources)(svgFile(sheet)));
  process.stderr.write(`Wrote ${counted(sheets.length, 'sheet')} in ${dir}\n`);
  if (existsSync(fileOf(sheets.length))) {
    process.stderr.write(`${fileOf(sheets.length)} and any after it are from an earlier drawing: do not file them.\n`);
  }
}
