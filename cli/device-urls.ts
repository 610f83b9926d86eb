/** The options that put a device somewhere other than where the crossing file says. */
import { InvalidArgumentError, type Command } from 'commander';
import type { Program } from '../dsl/program.ts';
import type { DeviceUrls } from '../io/modbus/layout.ts';
import { parseEndpoint } from '../io/modbus/url.ts';
import { messageOf } from '../runtime/problem.ts';

export function parseDeviceUrl(url: string): string {
  try {
    parseEndpoint(url);
    return url;
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

/** Reads one more `NAME=URL`. */
export function collectDeviceUrl(text: string, earlier: DeviceUrls = new Map()): DeviceUrls {
  const [, name, url = ''] = /^([^=:/]+)=(.*)$/.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Give NAME=URL, such as cabinet=tcp://127.0.0.1:5020.');
  if (earlier.has(name)) throw new InvalidArgumentError(`Device ${name} is given twice.`);
  return new Map([...earlier, [name, parseDeviceUrl(url)]]);
}

/** A misspelt name must not leave the controller driving the device in the file. */
export function checkDeviceNames(command: Command, { name, devices }: Program, urls: DeviceUrls): void {
  const names = devices.map((device) => device.name);
  const unknown = urls.keys().find((given) => !names.includes(given));
  if (unknown !== undefined) command.error(`error: ${name} has no device "${unknown}". It has: ${names.join(', ')}.`);
}
