import type { Command } from 'commander';
import type { Cabinet } from '../../assurance/simulator/cabinet.ts';
import { narrate } from '../../assurance/simulator/narrator.ts';
import type { Program } from '../../dsl/program.ts';
import type { DeviceUrls } from '../../io/modbus/layout.ts';
import { Problem } from '../../runtime/problem.ts';
import { checkDeviceNames, collectDeviceUrl, parseDeviceUrl } from '../device-urls.ts';
import { loadCrossing } from '../load.ts';
import { createLog } from '../log.ts';
import { parseDuration } from '../options.ts';
import { serveCabinet, type ServedCabinet } from '../serve-cabinet.ts';
import { watchForStop } from '../stop-requests.ts';
import { ACTIONS_HELP, takeTypedActions } from '../typed-actions.ts';

interface Options {
  readonly listen?: string;
  readonly device?: DeviceUrls;
  readonly trains?: number;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

const help = `
What the equipment does is printed as it happens.

${ACTIONS_HELP}

Examples:
  wigwag cabinet crossings/eglinton.xing --trains 90s
  wigwag cabinet site.xing --listen tcp://127.0.0.1:5021
  wigwag cabinet site.xing --listen 'rtu:///dev/ttyUSB0?baud=19200&parity=even'`;

export function define(command: Command): void {
  command
    .description("Simulate a crossing's barriers, lamps, track circuits and trains, behind a Modbus server.")
    .argument('<file>', 'the crossing file')
    .option('--listen <url>', "serve every device here (default: each device's URL in the file)", parseDeviceUrl)
    .option('--device <name=url>', 'serve this device here; once for each device', collectDeviceUrl)
    .option('--trains <interval>', 'run a train this often, such as 90s, from each end in turn', parseDuration)
    .addHelpText('after', help)
    .action((file: string, options: Options) => simulate(command, file, options));
}

async function simulate(command: Command, file: string, options: Options): Promise<void> {
  const { program } = loadCrossing(file);
  const { device: given = new Map<string, string>(), listen, trains: intervalMs } = options;
  checkDeviceNames(command, program, given);
  if (intervalMs !== undefined) checkTrains(command, program, intervalMs);
  const urls = new Map(program.devices.map(({ name, url }) => [name, given.get(name) ?? listen ?? url]));
  const log = createLog();
  const { orderly, urgent } = watchForStop();
  const served = await serveCabinet(program, { urls, log });
  for (const [name, url] of urls) log.info(`Serving device ${name} of ${program.title} at ${url}`);
  narrate(served.cabinet).subscribe(({ atMs, text }) => {
    const time = new Date(performance.timeOrigin + atMs).toISOString().slice(11, 23);
    // A reader that has stopped must not make the timeline pile up.
    if (!process.stdout.writableNeedDrain) process.stdout.write(`${time}  ${text}\n`);
  });
  if (intervalMs !== undefined) runTrains(served, intervalMs);
  takeTypedActions(served, log);
  await Promise.race([orderly, urgent]);
  await served.close();
  await log.flush();
  process.exit(0);
}

function checkTrains(command: Command, { name, equipment }: Program, intervalMs: number): void {
  if (intervalMs < 1000 || intervalMs > LONGEST_TIMER_MS) command.error('error: --trains takes 1s to 24d.');
  if (equipment.lines.length === 0) throw new Problem(`${name} declares no line, so no train can run.`);
}

/** A train that is due waits for the last to have gone, since the two would meet on a single line. */
function runTrains(served: ServedCabinet, intervalMs: number): void {
  let count = 0;
  const send = (cabinet: Cabinet): void => {
    const { lines } = cabinet.program.equipment;
    const line = lines[count % lines.length];
    if (line === undefined || cabinet.trains.length > 0) return;
    cabinet.addTrain({ line: line.name, from: count % 2 === 0 ? 'a' : 'b' });
    count += 1;
  };
  served.act((cabinet) => (cabinet.signaller.onDuty = true));
  setInterval(() => served.act(send), intervalMs);
}
