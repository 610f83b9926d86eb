import type { DeviceHealth } from './ports.ts';

/** The field, as the controller needs it. No call waits for a device. */
export interface FieldIo {
  /** Names who is told whenever a device's inputs have arrived. */
  listen(onInputs: () => void): void;
  /** Asks every device for its inputs. Nothing is read or written except in answer to this and to `write`. */
  poll(): void;
  /**
   * A device's inputs for one scan, as 0 or 1 by signal, or nothing while it is lost. `device` indexes
   * `Program.devices`. A loss, however short, shows in at least one sample.
   */
  sample(device: number): Readonly<Uint8Array> | undefined;
  /** Offers the outputs of the scan that took the last samples, as 0 or 1 by signal. Each offer is written once at most. */
  write(values: Readonly<Uint8Array>): void;
  health(): DeviceHealth[];
  /** Writes the safe outputs and lets go of the devices, within a bounded time. Names those that did not confirm it. */
  close(): Promise<string[]>;
}
