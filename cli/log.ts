import sonicBoom from 'sonic-boom';
import type { Log } from '../runtime/ports.ts';

export interface ProcessLog extends Log {
  /** Waits, but not for long, until what has been logged is written. */
  flush(): Promise<void>;
}

const MOST_WAITING_BYTES = 256 * 1024;
const LONGEST_FLUSH_MS = 500;
/** The prefixes from which systemd's journal takes a line's priority. */
const journalPrefixes = { info: '<6>', warn: '<4>', error: '<3>' } as const;

/** Logs to standard error from another thread. If nobody is reading, lines are dropped and counted: it never waits. */
export function createLog(): ProcessLog {
  // Asking for the stream also makes a pipe non-blocking, so a full one cannot keep the process from exiting.
  const stream = new sonicBoom.SonicBoom({ fd: process.stderr.fd, sync: false, maxLength: MOST_WAITING_BYTES });
  const journal = process.env['JOURNAL_STREAM'] !== undefined && process.env['NOTIFY_SOCKET'] !== undefined;
  let dropped = 0;
  const write = (level: keyof Log, message: string): void => {
    const prefix = journal ? journalPrefixes[level] : `${new Date().toISOString()} ${level.padEnd(5)} `;
    // A user's name or a device's reply must not be able to forge a line.
    stream.write(`${prefix}${message.replace(/\p{Cc}+/gu, ' ')}\n`);
  };
  stream.on('drop', () => (dropped += 1));
  stream.on('drain', () => {
    const lines = dropped;
    dropped = 0;
    if (lines > 0) write('warn', `${lines} lines of this log were dropped, because nothing was reading it`);
  });
  // A reader that has gone, or a full disk, is no reason to stop a crossing, and there is nowhere to report it.
  stream.on('error', () => undefined);
  return {
    info: (message) => write('info', message),
    warn: (message) => write('warn', message),
    error: (message) => write('error', message),
    flush: () =>
      new Promise((resolve) => {
        const impatience = setTimeout(resolve, LONGEST_FLUSH_MS);
        stream.flush(() => (clearTimeout(impatience), resolve()));
      }),
  };
}
