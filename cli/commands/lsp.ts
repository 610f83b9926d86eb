import type { Command } from 'commander';
import { serveLanguage } from '../../dsl/lsp/server.ts';
import { scenarioFaults } from '../scenario-faults.ts';

export function define(command: Command): void {
  command
    .option('--stdio', 'speak on standard input and output, as it always does; many editors pass this')
    .option('--clientProcessId <id>', 'exit when that process does')
    .addHelpText('after', '\nSee docs/editors.md to set up an editor.')
    .action(() => serveLanguage(process.stdin, process.stdout, scenarioFaults));
}
