import { timingChart } from '../../../dsl/chart/chart.ts';
import { faultOf, windowsOf } from '../../../dsl/chart/windows.ts';
import { Problem } from '../../../runtime/problem.ts';
import { type Closure, RecordReader } from '../../../runtime/recorder/reader.ts';
import type { Closures, ClosureView } from './messages.ts';

const CLOSURES_SHOWN = 10;
/** Reading the record holds up the process that also serves OPC UA, so all browsers share one reading this long. */
const FRESH_MS = 2000;

const ENDINGS: Readonly<Record<Closure['ending'], readonly string[]>> = {
  opened: [],
  reclosed: ['closed again before the barriers were up'],
  cut: ['the record stops before the road opened'],
  unfinished: ['under way'],
};

/** Makes a function that gives the latest closures in a state folder's record. */
export function recentClosures(stateDir: string, fingerprint: string): () => Closures {
  const record = new RecordReader(stateDir);
  let known: { readonly answer: Closures; readonly atMs: number } | undefined;

  function read(): Closures {
    try {
      const closures = record.exists ? record.recentClosures(CLOSURES_SHOWN) : [];
      return { closures: closures.map((closure) => closureView(closure, fingerprint)), problem: '' };
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      return { closures: [], problem: error.message };
    }
  }

  return () => {
    if (known === undefined || performance.now() - known.atMs > FRESH_MS) {
      known = { answer: read(), atMs: performance.now() };
    }
    return known.answer;
  };
}

function closureView(closure: Closure, fingerprint: string): ClosureView {
  const { startedMs, closedMs, arrivalsMs, program } = closure;
  const windows = windowsOf(closure);
  const missed = windows.filter(faultOf);
  const labelOf = (name: string): string => program.alarms.find((alarm) => alarm.name === name)?.label ?? name;
  return {
    startedMs,
    closedMs,
    warningMs: arrivalsMs[0],
    met: windows.length - missed.length,
    missed: [...new Set(missed.map(({ cite }) => cite))],
    remarks: [
      ...ENDINGS[closure.ending],
      ...closure.remarks,
      ...closure.alarms.map((name) => `alarm: ${labelOf(name)}`),
      ...(program.fingerprint === fingerprint ? [] : ['under an earlier program']),
    ],
    svg: timingChart(closure).source,
  };
}
