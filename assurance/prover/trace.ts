/** Histories, and running them on the real scan. */
import type { Program, SignalId } from '../../dsl/program.ts';
import { Scanner } from '../../runtime/scanner.ts';

/** A scan with given inputs. Unless it is late, prompt scans with the last move's inputs fill the time before it. */
export interface Move {
  readonly afterMs: number;
  readonly late: boolean;
  readonly on: ReadonlySet<SignalId>;
}

export interface Trace {
  /** The retained latches that are on at start-up. */
  readonly retained: readonly SignalId[];
  readonly moves: readonly Move[];
}

export interface Scan {
  /** The index of the move that it ends or leads up to. */
  readonly move: number;
  readonly afterMs: number;
  readonly atMs: number;
  /** The next scan writes over these. */
  readonly values: Readonly<Uint8Array>;
}

/** Some three hours of prompt scans at the usual longest scan. */
const MAX_SCANS = 100_000;

/** Runs a trace as the controller would. It ends early, before a scan that breaks an assumption. */
export function* run(program: Program, { retained, moves }: Trace): Generator<Scan> {
  const { signals, system, longestScanMs, assumptions } = program;
  const scanner = new Scanner(program, new Map(retained.map((signal) => [signals[signal]?.name ?? '', true])));
  const { values } = scanner;
  let [atMs, scans] = [0, 0];
  for (const [move, { afterMs: wholeMs, late, on }] of moves.entries()) {
    for (let [leftMs, last] = [wholeMs, false]; !last;) {
      last = late || move === 0 || leftMs <= longestScanMs;
      const afterMs = last ? leftMs : longestScanMs;
      leftMs -= afterMs;
      atMs += afterMs;
      if (last) setInputs(scanner, on);
      scanner.setInput(system.late, afterMs > longestScanMs);
      scanner.scan(atMs);
      if (++scans > MAX_SCANS || assumptions.some(({ holds }) => values[holds] === 0)) return;
      yield { move, afterMs, atMs, values };
    }
  }
}

/** The trace as far as the first scan in which a signal is true, if there is one. */
export function upTo(program: Program, trace: Trace, signal: SignalId): Trace | undefined {
  let [current, spentMs] = [0, 0];
  for (const { move, afterMs, values } of run(program, trace)) {
    spentMs = (move === current ? spentMs : 0) + afterMs;
    current = move;
    if (values[signal] === 0) continue;
    const moves = trace.moves.slice(0, move + 1);
    const [before, last] = [moves[move - 1], moves[move] as Move];
    if (before !== undefined && spentMs < last.afterMs) moves[move] = { afterMs: spentMs, late: false, on: before.on };
    return { ...trace, moves };
  }
  return undefined;
}

function setInputs(scanner: Scanner, on: ReadonlySet<SignalId>): void {
  const { signals, system, devices, points } = scanner.program;
  signals.forEach(({ rule }, signal) => rule.kind === 'input' && scanner.setInput(signal, on.has(signal)));
  if (scanner.values[system.stopping] === 1) scanner.setInput(system.stopping, true);
  for (const { name, ok } of devices) {
    if (on.has(ok)) continue;
    for (const { device, direction, signal } of points) {
      if (device === name && direction === 'input') scanner.setInput(signal, false);
    }
  }
}
