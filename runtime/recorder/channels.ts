/** Which signals are recorded. The rest are the logic's own, and replay can work them out. */
import type { Program, SignalId } from '../../dsl/program.ts';

/** `request` is a client's command on its way into the logic; `timing` is a timed check's `pending` or `met`. */
export type ChannelKind = 'input' | 'output' | 'indication' | 'alarm' | 'system' | 'request' | 'timing';

export interface Channel {
  readonly signal: SignalId;
  readonly kind: ChannelKind;
}

/** What is stored once for each version of a crossing that has run. */
export interface Catalogue {
  readonly program: Program;
  readonly channels: readonly Channel[];
}

const inputKinds = { point: 'input', window: 'input', command: 'request', system: 'system' } as const;

export function channelsOf(program: Program): Channel[] {
  const kinds = new Map<SignalId, ChannelKind>();
  const add = (kind: ChannelKind, ...signals: SignalId[]): void => {
    for (const signal of signals) if (!kinds.has(signal)) kinds.set(signal, kind);
  };
  for (const { direction, signal } of program.points) add(direction, signal);
  program.signals.forEach(({ rule }, signal) => rule.kind === 'input' && add(inputKinds[rule.source], signal));
  for (const { signal } of program.indications) add('indication', signal);
  for (const { signal } of program.alarms) add('alarm', signal);
  add('system', program.system.ioOk, program.system.tripped);
  for (const { kind, checks } of program.clauses) {
    if (kind !== 'logic' && kind !== 'equipment') continue;
    for (const { timing } of checks) if (timing) add('timing', timing.pending, timing.met);
  }
  return Array.from(kinds, ([signal, kind]) => ({ signal, kind }));
}
