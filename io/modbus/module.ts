import type { Device } from '../../dsl/program.ts';
import type { Log } from '../../runtime/ports.ts';
import { type Connection, ExchangeFailure, Refusal } from './connection.ts';
import { Inputs } from './inputs.ts';
import { ModuleStatus } from './module-status.ts';
import { Outputs } from './outputs.ts';
import type { Wired } from './timing.ts';
import { hasTripped, resetWatchdog, setUpWatchdog } from './watchdog.ts';

export interface ModuleOptions {
  readonly signalCount: number;
  readonly serial: boolean;
  readonly log: Log;
  readonly onInputs: () => void;
}

/**
 * One device. It is good while its inputs have been read, and its outputs confirmed, within the stale limit. Both ages
 * run from when the request was sent, so a slow reply never looks newer than it is.
 */
export class Module {
  readonly device: Device;
  readonly status: ModuleStatus;
  readonly outputs: Outputs;
  readonly #inputs: Inputs;
  readonly #onInputs: () => void;
  #readMs = -Infinity;
  #wroteMs = -Infinity;
  /** How far start-up has come: nothing is written until the inputs have been read and scanned. */
  #stage: 'unread' | 'read' | 'scanned' | 'written' = 'unread';
  /** It was lost for a moment, and no scan has seen that yet. */
  #lapsed = false;
  #tripped = false;
  /** The last read got no answer, so a write goes first: a module that only takes writes must still be made safe. */
  #writeFirst = false;
  /** The connection over which the watchdog was set up. After any other, the module may have restarted. */
  #setUpOver: Connection | undefined;

  constructor({ device, points }: Wired, { signalCount, serial, log, onInputs }: ModuleOptions) {
    this.device = device;
    this.status = new ModuleStatus(device, log);
    this.outputs = new Outputs(points, signalCount);
    this.#inputs = new Inputs(points, signalCount, serial);
    this.#onInputs = onInputs;
    if (this.#inputs.isEmpty) this.#stage = 'scanned';
  }

  get isGood(): boolean {
    const sinceMs = performance.now() - this.device.staleMs;
    return !this.#tripped && this.#readMs >= sinceMs && (this.outputs.isEmpty || this.#wroteMs >= sinceMs);
  }

  sample(): Readonly<Uint8Array> | undefined {
    const good = this.isGood && !this.#lapsed;
    this.#lapsed = false;
    if (this.#stage === 'read') this.#stage = 'scanned';
    this.status.sampled(good);
    return good ? this.#inputs.image : undefined;
  }

  /** Reads the inputs, has them scanned, and writes that scan's outputs. */
  async takeTurn(connection: Connection): Promise<void> {
    if (this.#writeFirst) {
      this.#writeFirst = false;
      await this.write(connection);
    }
    try {
      const sentMs = performance.now();
      if (this.device.watchdog !== undefined) await this.#checkWatchdog(connection);
      await this.#inputs.read(connection);
      this.#noteRead(sentMs);
    } catch (error) {
      if (!connection.isOpen) this.#writeFirst = true;
      else if (error instanceof ExchangeFailure) await this.#writeDespite(error, connection);
      throw error;
    }
    this.#onInputs();
    await this.write(connection);
  }

  /** Writes the last scan's outputs. Once writes have lapsed it writes the safe ones, until they are confirmed. */
  async write(connection: Connection): Promise<void> {
    if (this.#stage === 'unread' || this.#stage === 'read') return this.outputs.withdraw();
    try {
      if (this.device.watchdog !== undefined) await this.#prepareWatchdog(connection);
      if (this.outputs.isEmpty || (!this.outputs.isOffered && this.#isWriting())) return;
      const sentMs = performance.now();
      await this.outputs.write(connection, this.#isWriting);
      this.#noteLapse();
      this.#wroteMs = sentMs;
      this.#stage = 'written';
    } catch (error) {
      if (this.#stage === 'scanned') this.#wroteMs = -Infinity;
      throw error;
    }
  }

  writeSafeOutputs(connection: Connection): Promise<void> {
    return this.outputs.write(connection, () => false);
  }

  readonly #isWriting = (): boolean => performance.now() - this.#wroteMs <= this.device.staleMs;

  #noteRead(sentMs: number): void {
    this.#noteLapse();
    this.#readMs = sentMs;
    if (this.#inputs.isEmpty) return;
    this.status.roundTripMs = performance.now() - sentMs;
    if (this.#stage !== 'unread') return;
    // No write can have been confirmed yet, so the first is taken on trust.
    this.#stage = 'read';
    this.#wroteMs = sentMs;
  }

  #noteLapse(): void {
    if (!this.status.wasGood || this.isGood) return;
    this.#lapsed = true;
    this.outputs.withdraw();
  }

  /** A module that refuses reads may be waiting for its watchdog to be reset, or may still take writes. */
  async #writeDespite(failure: ExchangeFailure, connection: Connection): Promise<void> {
    const blind = this.device.watchdog?.status === undefined;
    if (failure instanceof Refusal && blind && !this.isGood) await resetWatchdog(connection, this.device);
    await this.write(connection);
  }

  /** The status comes before the inputs, because a tripped module may refuse everything else until it is reset. */
  async #checkWatchdog(connection: Connection): Promise<void> {
    this.#tripped = await hasTripped(connection, this.device);
    if (!this.#tripped) return;
    this.#readMs = -Infinity;
    this.#wroteMs = -Infinity;
    this.#setUpOver = undefined;
    this.#noteLapse();
    // Finding it tripped at start-up is only to be expected.
    if (this.#stage === 'written') this.status.failed('its watchdog has tripped');
    // With no reset declared, the next write is what clears it.
    if (this.device.watchdog?.reset.length === 0) return;
    await resetWatchdog(connection, this.device);
    this.#tripped = await hasTripped(connection, this.device);
    if (this.#tripped) throw new ExchangeFailure('its watchdog will not reset');
  }

  async #prepareWatchdog(connection: Connection): Promise<void> {
    const resuming = !this.outputs.isEmpty && !this.#isWriting();
    // With no status to read, any start or loss may have tripped it.
    const blind = this.device.watchdog?.status === undefined;
    if (blind && (resuming || this.#setUpOver === undefined)) await resetWatchdog(connection, this.device);
    if (resuming || this.#setUpOver !== connection) await setUpWatchdog(connection, this.device);
    this.#setUpOver = connection;
  }
}
