import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { DeviceUrls } from '../../io/modbus/layout.ts';
import type { Listen } from '../../runtime/ports.ts';
import { DEFAULT_RECORD_BYTES } from '../../runtime/recorder/recorder.ts';
import { checkDeviceNames, collectDeviceUrl } from '../device-urls.ts';
import { loadCrossingApart } from '../load-apart.ts';
import { createLog } from '../log.ts';
import { parseDuration, parseListen, parseListenOrOff } from '../options.ts';

interface Options {
  readonly device?: DeviceUrls;
  readonly stateDir?: string;
  readonly scan: number;
  readonly opcua: Listen | 'off';
  readonly http: Listen | 'off';
  readonly recordSize: number;
}

const OPCUA_ADDRESS = '127.0.0.1:4840';
const LEAST_RECORD_BYTES = 10e6;

const help = `
A device that is not there yet is waited for. Ctrl-C or SIGTERM makes an orderly stop, which may close the road
first; a second one drops the outputs at once.

Examples:
  wigwag run crossings/eglinton.xing
  wigwag run site.xing --device cabinet=tcp://192.168.1.10:502 --state-dir /var/lib/wigwag/site
  wigwag run site.xing --device 'cabinet=rtu:///dev/ttyS0?baud=19200&parity=even' --http 127.0.0.1:8080`;

export function define(command: Command): void {
  const address = (flags: string, description: string): Option =>
    new Option(flags, description).argParser(parseListenOrOff);
  command
    .description("Run a crossing's logic against its Modbus devices, keep its record, and serve it over OPC UA.")
    .argument('<file>', 'the crossing file')
    .option('--device <name=url>', "use this URL instead of the file's; once for each device", collectDeviceUrl)
    .option('--state-dir <dir>', 'where the record, retained state and keys are kept (default: .wigwag/<crossing>)')
    .addOption(new Option('--scan <time>', 'the scan period').argParser(parsePeriod).default(5, '5ms'))
    .addOption(
      address('--opcua <host:port|off>', 'where to serve OPC UA').default(parseListen(OPCUA_ADDRESS), OPCUA_ADDRESS),
    )
    .addOption(address('--http <host:port|off>', "where to serve the maintainer's page").default('off', 'off'))
    .addOption(
      new Option('--record-size <size>', 'the size at which the oldest of the record is pruned')
        .argParser(parseSize)
        .default(DEFAULT_RECORD_BYTES, `${DEFAULT_RECORD_BYTES / 1e9}GB`),
    )
    .addHelpText('after', help)
    .action((file: string, options: Options) => run(command, file, options));
}

async function run(command: Command, file: string, options: Options): Promise<void> {
  const { device: urls = new Map(), scan: periodMs, opcua, http, recordSize: recordBytes } = options;
  keepEngineSmall();
  const [program, { runController }] = await Promise.all([loadCrossingApart(file), import('../run-controller.ts')]);
  checkDeviceNames(command, program, urls);
  if (periodMs > program.longestScanMs / 2) {
    command.error(
      `error: --scan may be ${Math.floor(program.longestScanMs / 2)}ms at most: half of the crossing's longest_scan, ` +
        `${program.longestScanMs} ms, for which its deadlines are promised.`,
    );
  }
  const stateDir = options.stateDir ?? join('.wigwag', program.name);
  const log = createLog();
  const status = await runController(program, { urls, stateDir, periodMs, opcua, http, recordBytes }, log);
  await log.flush();
  process.exit(status);
}

/** A scan makes little garbage, and V8's top tier of optimisation gains it nothing. Call this before loading more. */
function keepEngineSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--optimize-for-size');
  setFlagsFromString('--no-turbofan');
  // For the recorder's thread.
  setFlagsFromString('--expose-gc');
  // Modbus frames take so long to use up a pool of the usual size that it grows old, and old ones pile up by the
  // megabyte until a full collection.
  Buffer.poolSize = 1024;
}

function parsePeriod(text: string): number {
  const periodMs = parseDuration(text);
  if (!Number.isInteger(periodMs)) throw new InvalidArgumentError('Give whole milliseconds, 1ms or more.');
  return periodMs;
}

function parseSize(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?(MB|GB)$/i.exec(text) ?? [];
  const bytes = Math.round(Number(amount) * (unit?.toUpperCase() === 'GB' ? 1e9 : 1e6));
  if (!(bytes >= LEAST_RECORD_BYTES)) throw new InvalidArgumentError('Give 10MB or more with its unit, such as 2GB.');
  return bytes;
}
