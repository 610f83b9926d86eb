/** A link's deadlines, which all follow from its devices' stale limit. */
import type { Device, Point } from '../../dsl/program.ts';
import { Problem } from '../../runtime/problem.ts';
import { dataBytes, planReads, planWrites } from './blocks.ts';
import { characterMs, frameGapMs } from './serial-port.ts';
import type { Endpoint, SerialEndpoint } from './url.ts';

export interface Timing {
  /** The longest wait for a reply. */
  readonly replyMs: number;
  /** The silence that a serial line must keep before it is used, and again after each fault. */
  readonly quietMs: number;
}

/** Leaves time to try again within the second. */
export const LONGEST_WAIT_MS = 750;
const REPLY_SHARE = 1 / 3;
const QUIET_SHARE = 1 / 10;
const LONGEST_QUIET_MS = 100;
/** An allowance for a device to start its reply. */
const TURNAROUND_MS = 3;

export interface Wired {
  readonly device: Device;
  readonly points: readonly Point[];
}

/** Throws a `Problem` if a stale limit is too short to ride out one lost reply. */
export function linkTiming(endpoint: Endpoint, wired: readonly Wired[], periodMs: number): Timing {
  const { device } = wired.reduce((least, next) => (next.device.staleMs < least.device.staleMs ? next : least));
  const exchangesMs = endpoint.kind === 'rtu' ? wired.flatMap((each) => serialExchangesMs(endpoint, each)) : [];
  const roundMs = exchangesMs.reduce((sum, ms) => sum + ms, 0);
  // Inputs age for a round, for the wait on the lost reply, for the quiet period and then for another round.
  const neededMs = Math.ceil((2 * Math.max(roundMs, periodMs)) / (1 - REPLY_SHARE - QUIET_SHARE));
  if (device.staleMs < neededMs) {
    const [cause, remedy] =
      endpoint.kind === 'rtu' && roundMs > periodMs
        ? [`at ${endpoint.baud} baud one round of requests takes ${Math.ceil(roundMs)} ms`, 'raise the baud rate']
        : [`the scan period is ${periodMs} ms`, 'shorten --scan'];
    throw new Problem(
      `${device.place.file}:${device.place.line}: the stale limit of device ${device.name}, ${device.staleMs} ms, ` +
        `would not ride out one lost reply: ${cause}. Set stale_after to ${neededMs} ms or more, or ${remedy}.`,
    );
  }
  return {
    replyMs: Math.floor(Math.min(device.staleMs * REPLY_SHARE, LONGEST_WAIT_MS + Math.max(0, ...exchangesMs))),
    quietMs: endpoint.kind === 'rtu' ? Math.floor(Math.min(device.staleMs * QUIET_SHARE, LONGEST_QUIET_MS)) : 0,
  };
}

/** How long each exchange of a device's turn holds the line, when every block of inputs has changed and is read twice. */
function serialExchangesMs(endpoint: SerialEndpoint, { device, points }: Wired): number[] {
  const reads = planReads(points).map((block) => 8 + 5 + dataBytes(block));
  const writes = planWrites(points).map((block) => (block.mask === undefined ? 9 + dataBytes(block) + 8 : 10 + 10));
  const status = device.watchdog?.status === undefined ? [] : [8 + 7];
  const idleMs = 2 * frameGapMs(endpoint) + TURNAROUND_MS;
  return [...reads, ...reads, ...writes, ...status].map((bytes) => bytes * characterMs(endpoint) + idleMs);
}
