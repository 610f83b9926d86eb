import type { Device } from '../../dsl/program.ts';
import type { DeviceHealth, Log } from '../../runtime/ports.ts';

/** A module that is away fails several times a second, for as long as it is away. */
const NEW_PROBLEM_EVERY_MS = 2000;
const SAME_PROBLEM_EVERY_MS = 60_000;

/** Counts what happens to a device, and logs it without flooding the log. */
export class ModuleStatus {
  requests = 0;
  roundTripMs = 0;
  /** As the last scan saw it. */
  wasGood = false;
  readonly #device: Device;
  readonly #log: Log;
  #errors = 0;
  #problem = '';
  #logged = { problem: '', atMs: -Infinity };
  #everGood = false;

  constructor(device: Device, log: Log) {
    this.#device = device;
    this.#log = log;
  }

  failed(problem: string): void {
    this.#errors += 1;
    this.#problem = problem;
    const nowMs = performance.now();
    const everyMs = problem === this.#logged.problem ? SAME_PROBLEM_EVERY_MS : NEW_PROBLEM_EVERY_MS;
    if (nowMs - this.#logged.atMs < everyMs) return;
    this.#logged = { problem, atMs: nowMs };
    this.#log.warn(`${this.#title}: ${problem}. ${this.wasGood ? 'Trying again' : 'Waiting for it'}`);
  }

  sampled(good: boolean): void {
    if (good === this.wasGood) return;
    this.wasGood = good;
    if (good) {
      this.#log.info(`${this.#title} is ${this.#everGood ? 'back: resuming as from start-up' : 'answering'}`);
      this.#everGood = true;
    } else {
      this.#log.error(`${this.#title} is lost: its inputs now read false`);
      this.#logged = { problem: '', atMs: -Infinity };
    }
  }

  health(ok: boolean, reconnects: number): DeviceHealth {
    const { name, url } = this.#device;
    const roundTripMs = Math.round(this.roundTripMs * 100) / 100;
    return {
      name,
      url,
      ok,
      problem: this.#problem,
      requests: this.requests,
      errors: this.#errors,
      reconnects,
      roundTripMs,
    };
  }

  get #title(): string {
    return `Device ${this.#device.name} at ${this.#device.url}`;
  }
}
