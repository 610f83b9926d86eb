/** Sums up the event record. Only what was recorded under the report's own program counts as evidence for it. */
import { type Allowed, windowsOf } from '../../dsl/chart/windows.ts';
import type { Program } from '../../dsl/program.ts';
import { Archive } from '../../runtime/recorder/archive.ts';
import { type Closure, RecordReader, type TimeRange } from '../../runtime/recorder/reader.ts';
import { type Verdict, verifyRecord } from '../../runtime/recorder/verify.ts';

export interface Spread {
  count: number;
  leastMs: number;
  mostMs: number;
  totalMs: number;
}

export interface MeasuredWindow extends Allowed, Spread {
  readonly cite: string;
  readonly text: string;
  missed: number;
  lastMissedMs?: number;
}

export interface RaisedAlarm {
  count: number;
  lastMs: number;
}

export interface Service {
  readonly range: TimeRange;
  readonly chain: Verdict;
  /** How long the road was closed each time, and how much warning each first train had. */
  readonly closed: Spread;
  readonly warning: Spread;
  /** Closures under any other program, which are left out. */
  readonly otherClosures: number;
  /** By the window's key. */
  readonly windows: ReadonlyMap<string, MeasuredWindow>;
  /** By signal name. */
  readonly alarms: ReadonlyMap<string, RaisedAlarm>;
  /** The latest closure for a train, with its traces. */
  readonly latest: Closure | undefined;
}

const emptySpread = (): Spread => ({ count: 0, leastMs: Infinity, mostMs: -Infinity, totalMs: 0 });

function add(spread: Spread, ms: number): void {
  spread.count += 1;
  spread.totalMs += ms;
  spread.leastMs = Math.min(spread.leastMs, ms);
  spread.mostMs = Math.max(spread.mostMs, ms);
}

export function measureService(program: Program, stateDir: string, range: TimeRange): Service {
  const archive = new Archive(stateDir);
  try {
    return { range, chain: verifyRecord(archive), ...measure(program, new RecordReader(stateDir), range) };
  } finally {
    archive.close();
  }
}

function measure(program: Program, record: RecordReader, range: TimeRange): Omit<Service, 'range' | 'chain'> {
  const [closed, warning] = [emptySpread(), emptySpread()];
  const windows = new Map<string, MeasuredWindow>();
  let otherClosures = 0;
  let latestMs: number | undefined;
  for (const closure of record.closures(range)) {
    const [warningMs] = closure.arrivalsMs;
    if (closure.program.fingerprint !== program.fingerprint) {
      otherClosures += 1;
      continue;
    }
    add(closed, closure.closedMs);
    addWindows(windows, closure);
    if (warningMs === undefined) continue;
    add(warning, warningMs);
    latestMs = closure.startedMs;
  }
  const [latest] = latestMs === undefined ? [] : record.closures({ fromMs: latestMs, toMs: latestMs, traces: true });
  return { closed, warning, otherClosures, windows, alarms: countAlarms(program, record, range), latest };
}

function addWindows(windows: Map<string, MeasuredWindow>, closure: Closure): void {
  for (const { key, waits, ...about } of windowsOf(closure)) {
    const window: MeasuredWindow = windows.get(key) ?? { ...about, ...emptySpread(), missed: 0 };
    windows.set(key, window);
    for (const { fromMs, toMs, verdict } of waits) {
      add(window, toMs - fromMs);
      if (verdict === 'within') continue;
      window.missed += 1;
      window.lastMissedMs = closure.startedMs;
    }
  }
}

function countAlarms(
  { fingerprint }: Program,
  record: RecordReader,
  { fromMs = 0, toMs }: TimeRange,
): Service['alarms'] {
  const alarms = new Map<string, RaisedAlarm>();
  // The starts before the range say which program was running as it began. Where the record has been pruned past the
  // start, that is not known, and an alarm is better counted than lost.
  let isOurs = true;
  for (const event of record.events({ kinds: ['start', 'alarm'], toMs })) {
    if (event.kind === 'start') isOurs = event.fingerprint === fingerprint;
    if (event.kind !== 'alarm' || !event.value || !isOurs || event.wallMs < fromMs) continue;
    alarms.set(event.name, { count: (alarms.get(event.name)?.count ?? 0) + 1, lastMs: event.wallMs });
  }
  return alarms;
}
