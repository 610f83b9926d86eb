import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type Command, Option } from 'commander';
import { packageRoot } from '../../dsl/package-root.ts';
import { libraryFolder } from '../../dsl/source/files.ts';
import { reservedWords } from '../../dsl/syntax/tokens.ts';
import { messageOf, Problem } from '../../runtime/problem.ts';

/** The shipped crossings of each type. Orders are much alike, so a whole one is a better start than an empty file. */
const models = { ahb: ['ballymartin', 'kingsbog', 'eglinton'], mcb: ['mcb-extract', 'cullybackey'] } as const;

interface Options {
  readonly type?: keyof typeof models;
  readonly like?: string;
  readonly allScenarios?: boolean;
}

const COPIED =
  "// These were written for another site's speeds, distances and Order. Edit those that yours differs from.\n\n";

const help = `
It writes NAME.xing, the wiring NAME.csv and scenarios/NAME.xing, and never overwrites a file. The clauses are a copy of
a shipped crossing's, to be checked paragraph by paragraph against your own Order. See docs/tutorial.md.

Examples:
  wigwag new millbrook --type ahb
  wigwag new sites/harbour --type mcb --like cullybackey`;

function shipped(...path: string[]): string {
  return readFileSync(join(packageRoot, 'crossings', ...path), 'utf8');
}

/** A file of scenarios with those that it shares copied in, so that all of them can be edited. */
function scenariosOf(file: string): string {
  const text = shipped('scenarios', file).replace(/^(\/\/.*\n)+\n/, '');
  return text.replace(/^use "(.*)"\n/gm, (_, used: string) => scenariosOf(used));
}

/** The files of a crossing called `title`, by their paths from its folder. */
function copyOf(model: string, title: string, allScenarios: boolean): Map<string, string> {
  const original = shipped(`${model}.xing`);
  const type = (models.ahb as readonly string[]).includes(model) ? 'ahb' : 'mcb';
  const word = title.replace(/\W+/g, '_');
  const name =
    /^\d/.test(word) || (reservedWords as readonly string[]).includes(word.toLowerCase()) ? `_${word}` : word;
  const source = /^ *order "(.*)"$/m.exec(original)?.[1];
  const crossing = original
    .replace(/^(\/\/.*\n)+/, '')
    .replace(/^crossing .*\{$/m, `crossing ${name} "${title}" {`)
    .replace(/^( *order) .*$/m, '$1 "Put the legal name of the Order here"')
    .replace(/^( *signal_box) .*$/m, '$1 "Signal box"')
    .replace(/wiring ".*?"/, `wiring "${title}.csv"`)
    .replace(/scenarios ".*?"/, `scenarios "scenarios/${title}.xing"`);
  const heading = `// The clauses below follow another crossing's Order: ${source}.\n// Check each one's paragraph, words and figures against this crossing's own.\n`;
  return new Map([
    [`${title}.xing`, heading + crossing],
    [`${title}.csv`, readFileSync(join(libraryFolder, /wiring "(.*?)"/.exec(original)?.[1] ?? ''), 'utf8')],
    [
      `scenarios/${title}.xing`,
      allScenarios ? COPIED + scenariosOf(`${model}.xing`) : shipped('starters', `${type}.xing`),
    ],
  ]);
}

function write(files: ReadonlyMap<string, string>, folder: string): void {
  const taken = [...files.keys()].map((file) => join(folder, file)).find((path) => existsSync(path));
  if (taken !== undefined) throw new Problem(`${taken} is already there, so nothing was written. Choose another name.`);
  try {
    mkdirSync(join(folder, 'scenarios'), { recursive: true });
    for (const [file, text] of files) {
      writeFileSync(join(folder, file), text, { flag: 'wx' });
      process.stdout.write(`${join(folder, file)}\n`);
    }
  } catch (error) {
    throw new Problem(`Cannot write the crossing in ${folder}: ${messageOf(error)}`);
  }
}

export function define(command: Command): void {
  command
    .argument('<name>', 'what to call it, with its folder if that is not this one')
    .addOption(
      new Option('--type <type>', 'automatic half barriers, or manually controlled barriers').choices(
        Object.keys(models),
      ),
    )
    .addOption(
      new Option('--like <crossing>', 'the shipped crossing whose Order is nearest to yours').choices(
        Object.values(models).flat(),
      ),
    )
    .option(
      '--all-scenarios',
      "copy all that crossing's scenarios, which suit its site, and not a first set that suits any",
    )
    .addHelpText('after', help)
    .action((path: string, { type, like, allScenarios = false }: Options) => {
      const title = basename(path).replace(/\.xing$/i, '');
      const offered: readonly string[] = type === undefined ? [] : models[type];
      const model = like ?? offered[0] ?? command.error('error: give --type ahb or --type mcb.');
      if (type !== undefined && !offered.includes(model)) command.error(`error: ${model} is not of type ${type}.`);
      if (!/^[\p{L}\d][\p{L}\d _'.-]{0,79}$/u.test(title)) {
        command.error(`error: "${title}" cannot name a crossing. Use letters, digits, spaces and hyphens.`);
      }
      write(copyOf(model, title, allScenarios), dirname(path));
      const file = join(dirname(path), `${title}.xing`);
      process.stderr.write(`Edit it, then run: wigwag test ${/[ ']/.test(file) ? `"${file}"` : file}\n`);
    });
}
