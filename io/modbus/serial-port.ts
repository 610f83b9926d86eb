import { createRequire } from 'node:module';
import type * as Serial from 'serialport';
import { messageOf, Problem } from '../../runtime/problem.ts';
import type { SerialEndpoint } from './url.ts';

/** The serial library is native code and an optional install, so a crossing on TCP must run without it. */
export function loadSerialLibrary(): typeof Serial {
  try {
    return createRequire(import.meta.url)('serialport') as typeof Serial;
  } catch (error) {
    throw new Problem(`A serial line needs the serialport package, which did not load: ${messageOf(error)}`);
  }
}

/** A port that is not open yet. */
export function serialPort({ path, baud, parity, stopBits }: SerialEndpoint): Serial.SerialPort {
  const { SerialPort } = loadSerialLibrary();
  return new SerialPort({ path, baudRate: baud, parity, stopBits, dataBits: 8, autoOpen: false });
}

export function characterMs({ baud, parity, stopBits }: SerialEndpoint): number {
  return ((1 + 8 + (parity === 'none' ? 0 : 1) + stopBits) * 1000) / baud;
}

/** The silence that parts two frames: three and a half characters, and never under 1.75 ms. */
export function frameGapMs(endpoint: SerialEndpoint): number {
  return Math.ceil(Math.max(3.5 * characterMs(endpoint), 1.75));
}
