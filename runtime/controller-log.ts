import type { SignalId } from '../dsl/program.ts';
import type { ControlView, Log } from './ports.ts';

/** Logs every broken check, change of alarm and command, in plain words. */
export function logEvents(view: ControlView, log: Log): void {
  const tellers = tellersOf(view, log);
  view.scans$.subscribe(({ changed, values, commands }) => {
    for (const signal of changed) tellers.get(signal)?.forEach((tell) => tell(values[signal] === 1));
    for (const { command, by, result, reason } of commands) {
      log.info(`Command ${command} from ${by}: ${result}${reason === '' ? '' : ` (${reason})`}`);
    }
  });
}

type Teller = (value: boolean) => void;

function tellersOf(view: ControlView, log: Log): Map<SignalId, Teller[]> {
  const { clauses, alarms, system, longestScanMs } = view.program;
  const tellers = new Map<SignalId, Teller[]>();
  const onChange = (signal: SignalId, tell: Teller): void => {
    tellers.set(signal, [...(tellers.get(signal) ?? []), tell]);
  };
  const onRise = (signal: SignalId, tell: () => void): void => onChange(signal, (value) => value && tell());

  for (const { kind, cite, text, checks } of clauses) {
    for (const { breach, place, text: check } of checks) {
      const what = `"${cite}" is broken: ${text}. The check that failed is \`${check}\` (${place.file}:${place.line})`;
      if (kind === 'logic') onRise(breach, () => log.error(`Logic clause ${what}`));
      if (kind === 'equipment') onRise(breach, () => log.warn(`Equipment clause ${what}`));
    }
  }
  for (const { name, label, signal } of alarms) {
    onChange(signal, (raised) =>
      raised ? log.warn(`Alarm raised: ${label} (${name})`) : log.info(`Alarm cleared: ${label} (${name})`),
    );
  }
  onRise(system.tripped, () => log.error('The logic cannot be trusted: every output is held off until a restart'));
  onRise(system.late, () => {
    const { overruns, longestGapMs } = view.health();
    log.warn(`A scan began over ${longestScanMs} ms after the last (${overruns} so far; longest ${longestGapMs} ms)`);
  });
  return tellers;
}
