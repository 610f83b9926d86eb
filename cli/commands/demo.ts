import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { packageRoot } from '../../dsl/package-root.ts';
import { Problem } from '../../runtime/problem.ts';
import { runDemo } from '../demo/run-demo.ts';
import { loadCrossing } from '../load.ts';
import { parseCount } from '../options.ts';

const help = `
Each crossing gets a real controller and a simulated cabinet, joined by Modbus; the signal box follows them over
OPC UA. Everything is on free loopback ports and in a temporary folder, and needs no users or certificates.
Open the address that it prints to send trains, break things and work a crossing as its signaller.

Examples:
  wigwag demo
  wigwag demo my-crossing.xing --port 8080`;

export function define(command: Command): void {
  command
    .description('Run crossings with simulated cabinets, trains and a signal box, until Ctrl-C.')
    .argument('[file...]', 'crossing files (default: the shipped crossings)')
    .option('--port <port>', "the page's port (default: any that is free)", parsePort)
    .addHelpText('after', help)
    .action(run);
}

async function run(files: readonly string[], { port = 0 }: { readonly port?: number }): Promise<void> {
  const crossings = (files.length > 0 ? files : shippedFiles()).map((file) => {
    return { file, program: loadCrossing(file).program };
  });
  for (const crossing of crossings) {
    const { name } = crossing.program;
    const first = crossings.find(({ program }) => program.name === name);
    if (first !== crossing) throw new Problem(`${first?.file} and ${crossing.file} are both the crossing ${name}.`);
  }
  await runDemo(crossings, port);
  process.exit(0);
}

function shippedFiles(): string[] {
  const folder = join(packageRoot, 'crossings');
  const names = readdirSync(folder).filter((name) => /^[^.]+\.xing$/.test(name));
  return names.sort().map((name) => join(folder, name));
}

function parsePort(text: string): number {
  const port = parseCount(text);
  if (port > 65_535) throw new InvalidArgumentError('Give a port from 0 to 65535.');
  return port;
}
