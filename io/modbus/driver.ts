import type { Program } from '../../dsl/program.ts';
import type { FieldIo } from '../../runtime/field-io.ts';
import type { DeviceHealth, Log } from '../../runtime/ports.ts';
import { type DeviceUrls, layOutLinks } from './layout.ts';
import { Link } from './link.ts';
import { Module } from './module.ts';
import { linkTiming } from './timing.ts';

export interface DriverOptions {
  readonly urls: DeviceUrls;
  readonly periodMs: number;
  readonly log: Log;
}

/** A crossing's devices, over Modbus TCP and RTU. Making one checks the wiring, and opens nothing until `poll`. */
export class ModbusDriver implements FieldIo {
  readonly #links: Link[] = [];
  /** In the order of `Program.devices`. */
  readonly #devices: { readonly module: Module; readonly link: Link }[] = [];
  #onInputs: (() => void) | undefined;

  constructor(program: Program, { urls, periodMs, log }: DriverOptions) {
    const onInputs = (): void => this.#onInputs?.();
    for (const { endpoint, wired } of layOutLinks(program, urls)) {
      const options = { signalCount: program.signals.length, serial: endpoint.kind === 'rtu', log, onInputs };
      const modules = wired.map((each) => new Module(each, options));
      const link = new Link(endpoint, linkTiming(endpoint, wired, periodMs), modules);
      this.#links.push(link);
      for (const module of modules) {
        this.#devices[program.devices.findIndex(({ name }) => name === module.device.name)] = { module, link };
      }
    }
  }

  listen(onInputs: () => void): void {
    this.#onInputs = onInputs;
  }

  poll(): void {
    for (const link of this.#links) link.poll();
  }

  sample(device: number): Readonly<Uint8Array> | undefined {
    return this.#devices[device]?.module.sample();
  }

  write(values: Readonly<Uint8Array>): void {
    for (const { module } of this.#devices) module.outputs.offer(values);
    for (const link of this.#links) link.wake();
  }

  health(): DeviceHealth[] {
    return this.#devices.map(({ module, link }) => module.status.health(module.isGood, link.reconnects));
  }

  async close(): Promise<string[]> {
    return (await Promise.all(this.#links.map((link) => link.close()))).flat();
  }
}
