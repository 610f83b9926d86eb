import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { extname, join } from 'node:path';

const ENTRY = join(import.meta.dirname, `child${extname(import.meta.filename)}`);
/** Left to itself, V8 sizes its heap by the machine's memory, and lets clients' garbage run to hundreds of megabytes. */
const NODE_ARGS = ['--max-semi-space-size=4', '--heap-growing-percent=30', ENTRY];

/**
 * A child that is frozen cannot notice that its parent has died, and would hold the port for ever. Where `setpriv` is
 * installed, the kernel is asked to kill it then. Each step replaces the last, so only Node is left running.
 */
const WRAPPER = `
if setpriv --pdeathsig KILL true 2>/dev/null; then set -- setpriv --pdeathsig KILL "$@"; fi
if command -v nice >/dev/null; then set -- nice -n 5 "$@"; fi
exec "$@"`;

/** Starts the service process, below the scan's priority and out of reach of the terminal's Ctrl-C. */
export function launchChild(): ChildProcess {
  // The libraries' own chatter is dropped: what matters comes as a message. systemd must hear only the controller.
  const options: SpawnOptions = {
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    serialization: 'advanced',
    env: { ...process.env, NOTIFY_SOCKET: undefined },
  };
  // Windows ends a child with its parent, unless it is detached.
  if (process.platform === 'win32') return spawn(process.execPath, NODE_ARGS, options);
  return spawn('/bin/sh', ['-c', WRAPPER, 'sh', process.execPath, ...NODE_ARGS], { ...options, detached: true });
}
