import { spawn } from 'node:child_process';
import type { ControlView, Log } from '../runtime/ports.ts';

export interface ServiceManager {
  ready(): void;
  stopping(): void;
}

const PINGS_PER_TIMEOUT = 4;
/**
 * Node cannot send on a Unix datagram socket, and starting a process stalls the scan. So one shell, started before
 * the first scan, runs systemd-notify for each line that it is sent. It ends with our end of the pipe.
 */
const RELAY = 'trap "" INT TERM; while read -r state; do systemd-notify "$state" || exit; done';

/** Tells systemd, if it started us, that we are ready, that scans go on, and that we are stopping. */
export function reportToSystemd(view: ControlView, log: Log): ServiceManager {
  if (process.env['NOTIFY_SOCKET'] === undefined) return { ready: () => undefined, stopping: () => undefined };
  const relay = spawn('/bin/sh', ['-c', RELAY], { stdio: ['pipe', 'ignore', 'ignore'] });
  const complain = (): void => log.error('systemd-notify failed, so systemd will take this controller for hung');
  relay.on('error', complain).on('exit', complain);
  relay.stdin.on('error', () => undefined);
  const tell = (state: string): void => {
    if (!relay.stdin.writableNeedDrain) relay.stdin.write(`${state}\n`);
  };

  const timeoutMs = Number(process.env['WATCHDOG_USEC']) / 1000;
  let scansSeen = 0;
  if (timeoutMs > 0) {
    setInterval(() => {
      const { scans } = view.health();
      if (scans > scansSeen) tell('WATCHDOG=1');
      scansSeen = scans;
    }, timeoutMs / PINGS_PER_TIMEOUT).unref();
  }
  return { ready: () => tell('READY=1'), stopping: () => tell('STOPPING=1') };
}
