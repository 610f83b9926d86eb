import { type Command, Option } from 'commander';
import { scheduleAsCsv, scheduleAsJson, scheduleAsTable } from '../../dsl/wiring/write-wiring.ts';
import { loadCrossing } from '../load.ts';
import { outputTo } from '../output.ts';

const formats = { table: scheduleAsTable, csv: scheduleAsCsv, json: scheduleAsJson };

export function define(command: Command): void {
  command
    .argument('<file>', 'a crossing file')
    .addOption(new Option('--format <format>', 'how to print it').choices(Object.keys(formats)).default('table'))
    .option('-o, --output <file>', 'the file to write (default: standard output)')
    .addHelpText('after', '\nAddresses count from 0, as on the wire. The CSV can be edited and used as a wiring file.')
    .action((file: string, { format, output }: { format: keyof typeof formats; output?: string }) => {
      const { points, sources } = loadCrossing(file).program;
      outputTo(output, sources)(formats[format](points));
    });
}
