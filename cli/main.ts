/** The `wigwag` command. Only the file of the command asked for is loaded, so `run` never pays for the prover. */
import { readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { packageRoot } from '../dsl/package-root.ts';
import { messageOf, Problem } from '../runtime/problem.ts';

/** What each file in `commands/` exports: it adds its arguments, options and action. */
interface CommandModule {
  define(command: Command): void;
}

const summaries: Readonly<Record<string, string>> = {
  demo: 'run crossings with simulated cabinets, trains and a signal box',
  run: 'run the controller',
  cabinet: 'simulate the field equipment, as a Modbus server',
  box: "serve the signaller's panel",
  new: 'start a crossing of your own',
  check: 'find the faults in crossing files',
  fmt: 'lay crossing files out in the standard way',
  lsp: 'run the language server, for editors',
  points: 'print the I/O schedule',
  ladder: 'draw the logic as a ladder diagram',
  export: 'write the logic as IEC 61131-3 Structured Text',
  test: 'run scenarios and seeded fault runs in virtual time',
  prove: "prove a crossing's clauses for every history",
  report: 'write the clause-by-clause report',
  log: 'query, export and verify the event record',
  replay: 'run the event record through the logic again',
  users: 'manage OPC UA users',
  trust: 'manage OPC UA client certificates',
};

async function main(args: readonly string[]): Promise<void> {
  const { version } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')) as { version: string };
  const wigwag = new Command('wigwag')
    .description('A controller for railway level crossings. It holds no safety approval.')
    .version(version)
    .showHelpAfterError('Add --help to see how it is used.')
    .exitOverride();
  const wanted = args[0] === 'help' ? args[1] : args[0];
  for (const [name, summary] of Object.entries(summaries)) {
    const command = wigwag.command(name).summary(summary).description(summary);
    if (name !== wanted) continue;
    const module = (await import(`./commands/${name}${extname(import.meta.filename)}`)) as CommandModule;
    module.define(command);
  }
  await wigwag.parseAsync(args, { from: 'user' });
}

// A reader that stops early, such as `head`, is no fault of ours.
process.stdout.on('error', (error: NodeJS.ErrnoException): void => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await main(process.argv.slice(2));
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof Problem) {
    process.stderr.write(`${messageOf(error)}\n`);
    process.exitCode = 1;
  } else {
    throw error;
  }
}
