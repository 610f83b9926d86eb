import type { Command } from 'commander';
import { Problem } from '../../runtime/problem.ts';

/** Runs a script's command, and exits, which also clears up its processes and folders. */
export async function runScript(command: Command): Promise<never> {
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
  try {
    await command.parseAsync();
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
  process.exit();
}
