/** The control process, from its start-up checks to its safe outputs. */
import { inspect } from 'node:util';
import { take } from 'rxjs';
import type { Program } from '../dsl/program.ts';
import { ModbusDriver } from '../io/modbus/driver.ts';
import type { DeviceUrls } from '../io/modbus/layout.ts';
import { checkAddresses, startService } from '../io/service/supervisor.ts';
import { realClock } from '../runtime/clock.ts';
import { lockStateDir } from '../runtime/controller-lock.ts';
import { logEvents } from '../runtime/controller-log.ts';
import { Controller, LONGEST_STOP_MS, type StopReason } from '../runtime/controller.ts';
import type { Listen, Log } from '../runtime/ports.ts';
import { startRecorder } from '../runtime/recorder/recorder.ts';
import { keepRetained, loadRetained } from '../runtime/retained.ts';
import { watchForStop } from './stop-requests.ts';
import { reportToSystemd, type ServiceManager } from './systemd.ts';

export interface RunSettings {
  readonly urls: DeviceUrls;
  readonly stateDir: string;
  readonly periodMs: number;
  readonly opcua: Listen | 'off';
  readonly http: Listen | 'off';
  readonly recordBytes: number;
}

interface Ending {
  readonly reason: string;
  readonly status: 0 | 1;
}

/** After an internal error, even the way out may be broken. */
const LONGEST_EXIT_MS = 10_000;

const orderlyEndings: Readonly<Record<StopReason, Ending>> = {
  complete: { reason: 'the orderly stop is complete', status: 0 },
  io_lost: { reason: 'the I/O is lost, so there is no sequence to run', status: 0 },
  tripped: { reason: 'the outputs were already held off by a broken logic clause', status: 0 },
  too_long: { reason: `the logic did not finish its stop within ${LONGEST_STOP_MS / 1000} s`, status: 0 },
};

/** Runs a crossing until it is stopped, and gives the exit status. A `Problem` comes before any device is touched. */
export async function runController(program: Program, settings: RunSettings, log: Log): Promise<number> {
  const { urls, stateDir, periodMs, opcua, http, recordBytes } = settings;
  const io = new ModbusDriver(program, { urls, periodMs, log });
  const lock = lockStateDir(stateDir);
  try {
    await checkAddresses({ opcua, http });
    const retained = await loadRetained(program, stateDir);
    const controller = new Controller(program, { io, clock: realClock, periodMs, retained: retained.values });
    const keeper = keepRetained(controller, retained, {
      log,
      onFault: (on) => controller.setFault('retainedFault', on),
    });
    const onFault = (on: boolean): void => controller.setFault('recorderFault', on);
    const recorder = startRecorder(controller, { stateDir, log, onFault, maxBytes: recordBytes });
    logEvents(controller, log);
    const systemd = reportToSystemd(controller, log);
    const ending = Promise.race([internalError(controller, log), requestedStop(controller, systemd, log)]);
    await recorder.written();

    log.info(
      `${program.title} starts: program ${program.fingerprint.slice(0, 12)}, scan ${periodMs} ms, state in ${stateDir}`,
    );
    // Starting a process holds this thread, so it is done before there is a scan to delay.
    const service = startService(controller, {
      stateDir,
      opcua,
      http,
      log,
      onTurnedAway: (outcome) => recorder.command(outcome),
    });
    controller.scans$.pipe(take(1)).subscribe(() => systemd.ready());
    controller.start();

    const { reason, status } = await ending;
    controller.halt();
    const saved = keeper.stop();
    for (const name of await io.close()) {
      log.error(`Device ${name} did not confirm the safe outputs: its own watchdog must drop them`);
    }
    await Promise.all([saved, recorder.stop(reason), service.stop()]);
    log.info(`Stopped: ${reason}`);
    return status;
  } finally {
    lock.release();
  }
}

function requestedStop(controller: Controller, systemd: ServiceManager, log: Log): Promise<Ending> {
  const { orderly, urgent } = watchForStop();
  return Promise.race([
    urgent.then((cause): Ending => ({ reason: `at once, on ${cause}`, status: 0 })),
    orderly.then(async (signal) => {
      log.info(`${signal}: making an orderly stop. A second signal drops the outputs at once`);
      systemd.stopping();
      return orderlyEndings[await controller.stop()];
    }),
  ]);
}

function internalError(controller: Controller, log: Log): Promise<Ending> {
  return new Promise((resolve) => {
    // Unhandled rejections and errors in subscribers arrive here too.
    process.on('uncaughtException', (error) => {
      controller.halt();
      setTimeout(() => process.exit(1), LONGEST_EXIT_MS);
      log.error(`Internal error: ${inspect(error)}`);
      resolve({ reason: 'at once, on an internal error', status: 1 });
    });
  });
}
