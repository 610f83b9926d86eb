/** The layout of a line. Positions are metres from the island's edge at end a, growing toward end b. */
import type { End, Equipment, Line, RailSignal } from '../../dsl/program.ts';

export interface Section {
  readonly name: string;
  readonly fromM: number;
  readonly toM: number;
}

export interface Track {
  readonly line: Line;
  /** In order from end a. */
  readonly sections: readonly Section[];
  readonly island: Section;
  /** The outer end of each approach, where its treadle is. */
  readonly outerM: Readonly<Record<End, number>>;
  /** The signal that faces trains from each end. */
  readonly signals: Readonly<Record<End, { readonly signal: RailSignal; readonly atM: number } | undefined>>;
  /** Every position at which detection changes. */
  readonly jointsM: readonly number[];
}

export function layTracks({ lines, railSignals }: Equipment): Track[] {
  return lines.map((line) => {
    const outFrom = (end: End, distanceM: number): number => (end === 'a' ? -distanceM : line.islandM + distanceM);
    const signalAt = (end: End): Track['signals'][End] => {
      const signal = railSignals.find((each) => each.line === line.name && each.end === end);
      return signal && { signal, atM: outFrom(end, signal.distanceM) };
    };
    const signals = { a: signalAt('a'), b: signalAt('b') };
    const outerM = { a: outFrom('a', line.strikeInM), b: outFrom('b', line.strikeInM) };
    const island = { name: 'island', fromM: 0, toM: line.islandM };
    const sections = [
      { name: 'a', fromM: outerM.a, toM: signals.a?.atM ?? 0 },
      ...(signals.a ? [{ name: 'a_inner', fromM: signals.a.atM, toM: 0 }] : []),
      island,
      ...(signals.b ? [{ name: 'b_inner', fromM: line.islandM, toM: signals.b.atM }] : []),
      { name: 'b', fromM: signals.b?.atM ?? line.islandM, toM: outerM.b },
    ];
    return { line, sections, island, outerM, signals, jointsM: [outerM.a, ...sections.map(({ toM }) => toM)] };
  });
}
