export interface StopRequests {
  /** The first SIGINT, SIGTERM or SIGHUP, by name. */
  readonly orderly: Promise<string>;
  /** A second signal, or the end of the parent that started us with an IPC channel, in plain words. */
  readonly urgent: Promise<string>;
}

/** A terminal, npm and our launcher each pass one Ctrl-C on. */
const SAME_SIGNAL_MS = 300;

/** Takes over the signals that would otherwise end the process. */
export function watchForStop(): StopRequests {
  const orderly = Promise.withResolvers<string>();
  const urgent = Promise.withResolvers<string>();
  let firstMs: number | undefined;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      firstMs ??= performance.now();
      orderly.resolve(signal);
      // systemd and login sessions send SIGHUP on the heels of SIGTERM: it is never a call to hurry.
      if (signal !== 'SIGHUP' && performance.now() - firstMs > SAME_SIGNAL_MS) urgent.resolve(`a second ${signal}`);
    });
  }
  if (process.send !== undefined) {
    const orphaned = (): void => urgent.resolve('the end of its parent process');
    if (process.connected) process.on('disconnect', orphaned);
    else orphaned();
  }
  return { orderly: orderly.promise, urgent: urgent.promise };
}
