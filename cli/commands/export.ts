import { type Command, Option } from 'commander';
import { structuredText } from '../../dsl/export/structured-text.ts';
import { loadCrossing } from '../load.ts';
import { outputTo } from '../output.ts';

const HELP = `
The logic becomes one function block, and one call of it is one scan. The comment
at its head says what the target must supply.

Example:
  wigwag export crossings/eglinton.xing --format st -o eglinton.st`;

export function define(command: Command): void {
  command
    .description("Write a crossing's logic as IEC 61131-3 Structured Text, for another PLC.")
    .argument('<file>', 'the crossing file')
    .addOption(new Option('--format <format>', 'st is Structured Text').choices(['st']).default('st'))
    .option('-o, --output <file>', 'where to write it (default: standard output)')
    .addHelpText('after', HELP)
    .action((file: string, { output }: { readonly output?: string }) => {
      const { program } = loadCrossing(file);
      outputTo(output, program.sources)(structuredText(program));
    });
}
