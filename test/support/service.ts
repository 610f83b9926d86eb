/** Finds the service process of a controller that a test has started. It reads Linux's /proc. */
import { readFileSync } from 'node:fs';

function procFile(pid, name) {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

export function serviceOf(parent) {
  const children = procFile(parent, `task/${parent}/children`).split(' ').filter(Boolean).map(Number);
  return children.find((pid) => procFile(pid, 'cmdline').includes('service/child'));
}

/** A process that has ended has no command line, even before it is reaped. */
export const isRunning = (pid) => procFile(pid, 'cmdline') !== '';

/** How many times the lines of a log say that OPC UA is up. */
export const timesServed = (text) => text.match(/OPC UA is at/g)?.length ?? 0;
