/** The controller's side of a timeline, and how a timeline is printed. */
import type { Annunciation, Program, SignalId } from '../../dsl/program.ts';
import type { ScanResult } from '../../runtime/ports.ts';
import type { Happening } from './cabinet.ts';

/** Makes a function that tells a scan in plain words: commands, indications, alarms and lost inputs. */
export function scanTeller(program: Program): (result: ScanResult) => string[] {
  const words = new Map<SignalId, readonly [off: string, on: string]>();
  for (const { name, ok } of program.devices) {
    words.set(ok, [`The inputs from ${name} are stale`, `The inputs from ${name} are fresh`]);
  }
  for (const [signal, label] of labelled(program.indications)) {
    words.set(signal, [`Indication off: ${label}`, `Indication on: ${label}`]);
  }
  for (const [signal, label] of labelled(program.alarms))
    words.set(signal, [`Alarm ends: ${label}`, `ALARM: ${label}`]);
  const labels = new Map(program.commands.map(({ name, label }) => [name, label]));
  return ({ changed, values, commands }) => [
    ...commands.map(({ command, by, result, reason }) => {
      const outcome = `${labels.get(command) ?? command}, from ${by}, is ${result}`;
      return reason === '' ? outcome : `${outcome}: ${reason}`;
    }),
    ...changed.flatMap((signal) => words.get(signal)?.[values[signal] as 0 | 1] ?? []),
  ];
}

/** Those that share a label, such as one for each signal, are told apart by name. */
function labelled(all: readonly Annunciation[]): [SignalId, string][] {
  const byLabel = Map.groupBy(all, ({ label }) => label);
  return all.map(({ signal, name, label }) => [
    signal,
    byLabel.get(label)?.length === 1 ? label : `${label} (${name})`,
  ]);
}

/** Minutes and seconds, as `2:05.400`. */
export function formatElapsed(ms: number): string {
  const whole = Math.round(Math.abs(ms));
  const seconds = ((whole % 60_000) / 1000).toFixed(3).padStart(6, '0');
  return `${ms < 0 ? '-' : ''}${Math.floor(whole / 60_000)}:${seconds}`;
}

/** One line for each happening. A time is given once, however much happened at it. */
export function formatTimeline(timeline: readonly Happening[]): string[] {
  const times = timeline.map(({ atMs }) => formatElapsed(atMs));
  return timeline.map(
    ({ text }, at) => `${(times[at] === times[at - 1] ? '' : (times[at] as string)).padStart(10)}  ${text}`,
  );
}
