import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { Problem } from '../../runtime/problem.ts';
import { Archive } from '../../runtime/recorder/archive.ts';
import { type Replay, replayRecord } from '../../runtime/recorder/replay.ts';
import type { DifferingSignal } from '../../runtime/recorder/rerun.ts';
import { loadCrossing } from '../load.ts';
import { addRangeOptions, formatSeconds, formatTime, rangeOf } from '../record/times.ts';

interface Options {
  readonly stateDir?: string;
  readonly format: 'text' | 'json';
}

const EXAMPLES = `
It exits with 0 if every output, indication and alarm is as recorded, and with 1 at the first difference.

Examples:
  wigwag replay crossings/eglinton.xing
  wigwag replay proposed.xing --state-dir /var/lib/wigwag --from 7d`;

export function define(command: Command): void {
  command
    .argument('<file>', 'the crossing file that ran, or a changed one to see what it would have done')
    .option('--state-dir <dir>', "the controller's state folder (default: .wigwag/<crossing name>)");
  addRangeOptions(command)
    .addOption(new Option('--format <format>', 'how to print the result').choices(['text', 'json']).default('text'))
    .addHelpText('after', EXAMPLES)
    .action((file: string, { stateDir, format }: Options) => {
      const range = rangeOf(command);
      const { program } = loadCrossing(file);
      const archive = new Archive(stateDir ?? join('.wigwag', program.name));
      const replay = replayRecord(archive, program, range);
      archive.close();
      const same = replay.difference === undefined;
      if (same && replay.scans === 0) throw new Problem(`${archive.file} has no scans to replay in that time.`);
      process.stdout.write(`${format === 'json' ? JSON.stringify({ same, ...replay }) : describe(replay)}\n`);
      if (!same) process.exitCode = 1;
    });
}

function describe({ scans, changes, starts, resumes, fromMs = 0, toMs = 0, notes, difference }: Replay): string {
  const totals = `Scans: ${scans}. Changes matched: ${changes}. Starts: ${starts}. Resumed in mid-run: ${resumes}.`;
  if (difference === undefined) {
    const span = `${formatTime(fromMs)} to ${formatTime(toMs)}`;
    return [...notes, `The same outputs, indications and alarms, ${span}.`, totals].join('\n');
  }
  const heading = `The first difference is at ${formatTime(difference.wallMs)}:`;
  return [...notes, heading, ...difference.signals.map(describeSignal), `Before it, all was the same. ${totals}`].join(
    '\n',
  );
}

function describeSignal({ name, recorded, changedIn, agreedAfterMs }: DifferingSignal): string {
  const [moved, stayed] = changedIn === 'record' ? ['the record', 'the replay'] : ['the replay', 'the record'];
  const value = recorded === (changedIn === 'record');
  const after = agreedAfterMs === undefined ? '' : `; they agree again ${formatSeconds(agreedAfterMs)} later`;
  return `  ${name} went ${value} in ${moved} and stayed ${!value} in ${stayed}${after}`;
}
