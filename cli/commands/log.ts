import { setTimeout as sleep } from 'node:timers/promises';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { messageOf, Problem } from '../../runtime/problem.ts';
import { Archive } from '../../runtime/recorder/archive.ts';
import { EVENT_KINDS, type EventKind } from '../../runtime/recorder/events.ts';
import { RecordReader } from '../../runtime/recorder/reader.ts';
import { verifyRecord } from '../../runtime/recorder/verify.ts';
import { closureLayout } from '../record/closure-layout.ts';
import { eventLayout } from '../record/event-layout.ts';
import { type Poll, pollClosures, pollEvents } from '../record/follow.ts';
import { type Format, FORMATS, Printer } from '../record/printer.ts';
import { addRangeOptions, formatTime, rangeOf } from '../record/times.ts';

const POLL_MS = 200;
/** With no --from, following begins with this much of the past. */
const FOLLOW_BACK_MS = 600_000;

interface Options {
  readonly stateDir: string;
  readonly name?: readonly RegExp[];
  readonly kind?: readonly EventKind[];
  readonly format: Format;
  readonly follow?: true;
  readonly closures?: true;
  readonly verify?: true;
  readonly seal?: string;
}

const EXAMPLES = `
Examples:
  wigwag log --state-dir .wigwag/Eglinton --from 2h --name "barrier.*" --name amber
  wigwag log --state-dir .wigwag/Eglinton --kind alarm,command --follow
  wigwag log --state-dir .wigwag/Eglinton --closures --from 2027-03-01 --to 2027-03-31 --format csv
  wigwag log --state-dir .wigwag/Eglinton --verify

Times are read and shown in this computer's time zone (set TZ for another); CSV and JSON are in UTC.`;

export function define(command: Command): void {
  command.requiredOption('--state-dir <dir>', "the controller's state folder");
  addRangeOptions(command)
    .option('--name <pattern>', 'only this name and those under it; * stands for anything; may be repeated', addName)
    .option('--kind <kinds>', `only these, with commas between: ${EVENT_KINDS.join(', ')}`, addKinds)
    .addOption(new Option('--format <format>', 'jsonl is one JSON object a line').choices(FORMATS).default('table'))
    .option('-f, --follow', 'show the last ten minutes, or all since --from, and then keep printing')
    .addOption(new Option('--closures', 'one line for each closure of the road').conflicts(['name', 'kind']))
    .addOption(
      new Option('--verify', 'check the hash chain, and print its seal').conflicts([
        'from',
        'to',
        'since',
        'until',
        'name',
        'kind',
        'follow',
        'closures',
      ]),
    )
    .addOption(
      new Option('--seal <hash>', 'verify, and require a seal that an earlier --verify printed')
        .argParser(parseSeal)
        .implies({ verify: true }),
    )
    .addHelpText('after', EXAMPLES)
    .action((options: Options) => (options.verify ? verify(options) : show(command, options)));
}

function addName(pattern: string, earlier: readonly RegExp[] = []): RegExp[] {
  return [...earlier, new RegExp(`^${pattern.split(/\*+/).map(RegExp.escape).join('.*')}(?:$|\\.)`)];
}

function addKinds(text: string, earlier: readonly EventKind[] = []): EventKind[] {
  const kinds = text.split(',').map((word) => EVENT_KINDS.find((kind) => kind === word.trim()));
  if (kinds.includes(undefined)) throw new InvalidArgumentError(`The kinds are ${EVENT_KINDS.join(', ')}.`);
  return [...earlier, ...(kinds as EventKind[])];
}

function parseSeal(text: string): string {
  if (!/^[0-9a-f]{64}$/i.test(text)) throw new InvalidArgumentError('A seal is 64 hexadecimal digits.');
  return text.toLowerCase();
}

async function show(command: Command, options: Options): Promise<void> {
  const { stateDir, name: patterns, kind: kinds, follow, closures } = options;
  const { fromMs = follow && Date.now() - FOLLOW_BACK_MS, toMs } = rangeOf(command);
  if (follow && toMs !== undefined) command.error('error: --follow has no end, so it cannot be used with --to');
  // An array that never ends could never be parsed.
  const format = follow && options.format === 'json' ? 'jsonl' : options.format;
  const query = {
    fromMs,
    toMs,
    kinds,
    matches: patterns && ((name: string) => patterns.some((each) => each.test(name))),
  };
  // Opening it first means that a wrong folder prints an error and nothing else.
  new Archive(stateDir).close();
  const record = new RecordReader(stateDir);
  if (closures) {
    const printer = new Printer(format, closureLayout);
    await (follow
      ? keepPrinting(printer, pollClosures(stateDir, query))
      : printAll(printer, record.closures(query), 'closures'));
  } else {
    const printer = new Printer(format, eventLayout);
    await (follow
      ? keepPrinting(printer, pollEvents(stateDir, query))
      : printAll(printer, record.events(query), 'events'));
  }
}

async function printAll<Row>(printer: Printer<Row>, rows: Iterable<Row>, what: string): Promise<void> {
  await printer.print(rows);
  await printer.end();
  if (printer.count === 0) process.stderr.write(`No ${what} in the record match.\n`);
}

async function keepPrinting<Row>(printer: Printer<Row>, poll: Poll<Row>): Promise<void> {
  for (let trouble = ''; !printer.closed; await sleep(POLL_MS)) {
    try {
      await printer.print(poll());
      trouble = '';
    } catch (error) {
      // The controller replaces a damaged record, so it is worth waiting.
      if (!(error instanceof Problem)) throw error;
      if (trouble !== messageOf(error)) process.stderr.write(`${(trouble = messageOf(error))}\n`);
    }
  }
}

function verify({ stateDir, seal, format }: Options): void {
  const archive = new Archive(stateDir);
  const verdict = verifyRecord(archive, seal);
  archive.close();
  const { faults, blocks, pruned, gaps, fromMs, toMs } = verdict;
  const span = fromMs === undefined || toMs === undefined ? '' : `, ${formatTime(fromMs)} to ${formatTime(toMs)}`;
  const lines =
    faults.length > 0
      ? [`The chain is broken in ${archive.file}.`, ...faults]
      : [
          `The chain is intact${span}.`,
          `Blocks: ${blocks}. Older blocks pruned: ${pruned}. Marked gaps: ${gaps}.`,
          `Seal: ${verdict.seal ?? 'none until the first block is finished'}`,
        ];
  const isJson = format === 'json' || format === 'jsonl';
  process.stdout.write(`${isJson ? JSON.stringify({ intact: faults.length === 0, ...verdict }) : lines.join('\n')}\n`);
  if (faults.length > 0) process.exitCode = 1;
}
