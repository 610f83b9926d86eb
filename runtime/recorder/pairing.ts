/** Matches the signals of a crossing file to those of the program that made the record. */
import type { Program, SignalId, Window } from '../../dsl/program.ts';
import type { Catalogue, ChannelKind } from './channels.ts';
import { channelsOf } from './channels.ts';

export interface Compared {
  readonly name: string;
  readonly recorded: SignalId;
  readonly replayed: SignalId;
}

export interface Pairing {
  /** The file is the program that ran, so it needs exactly the recorded scans. */
  readonly same: boolean;
  /** For each of the file's signals, the recorded program's of the same name and kind. */
  readonly partners: readonly (SignalId | undefined)[];
  /** For each recorded input, the file's inputs that it feeds. */
  readonly feeds: ReadonlyMap<SignalId, readonly SignalId[]>;
  /** Times of day that the record does not have, to be worked out from its wall clock. */
  readonly newWindows: readonly Window[];
  readonly compared: readonly Compared[];
  /** What could not be matched, in words. */
  readonly notes: readonly string[];
}

const RESULTS: readonly ChannelKind[] = ['output', 'indication', 'alarm'];

function partnersOf(program: Program, recorded: Program): (SignalId | undefined)[] {
  const byName = new Map(recorded.signals.map(({ name, rule }, signal) => [`${rule.kind} ${name}`, signal]));
  const partners = program.signals.map(({ name, rule }) => byName.get(`${rule.kind} ${name}`));
  // A window is known by its times, whatever it is called.
  const windows = program.timeZone === recorded.timeZone ? recorded.windows : [];
  for (const { signal, fromMin, toMin } of program.windows) {
    partners[signal] = windows.find((window) => window.fromMin === fromMin && window.toMin === toMin)?.signal;
  }
  return partners;
}

function resultsOf({ program, channels }: Catalogue): Map<string, SignalId> {
  const results = channels.filter(({ kind }) => RESULTS.includes(kind));
  return new Map(results.map(({ signal }) => [program.signals[signal]?.name ?? '', signal]));
}

export function pair(program: Program, record: Catalogue): Pairing {
  const partners = partnersOf(program, record.program);
  const newWindows = program.windows.filter(({ signal }) => partners[signal] === undefined);
  const feeds = new Map<SignalId, SignalId[]>();
  const unfed: string[] = [];
  program.signals.forEach(({ name, rule }, signal) => {
    const partner = partners[signal];
    if (rule.kind !== 'input') return;
    if (partner !== undefined) feeds.set(partner, [...(feeds.get(partner) ?? []), signal]);
    else if (rule.source !== 'window') unfed.push(name);
  });
  const ours = resultsOf({ program, channels: channelsOf(program) });
  const theirs = resultsOf(record);
  const compared = [...ours].flatMap(([name, replayed]) => {
    const recorded = theirs.get(name);
    return recorded === undefined ? [] : [{ name, recorded, replayed }];
  });
  const lists: [string, string[]][] = [
    ['Not in the record, so held false', unfed],
    ['Not in the record, so not compared', [...ours.keys()].filter((name) => !theirs.has(name))],
    ['Not in the file, so not compared', [...theirs.keys()].filter((name) => !ours.has(name))],
  ];
  const notes = lists.filter(([, names]) => names.length > 0).map(([what, names]) => `${what}: ${names.join(', ')}.`);
  const same = program.fingerprint === record.program.fingerprint && !partners.includes(undefined);
  return { same, partners, feeds, newWindows, compared, notes };
}
