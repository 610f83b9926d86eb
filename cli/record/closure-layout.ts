/** How `log --closures` shows a closure. */
import type { Closure } from '../../runtime/recorder/reader.ts';
import type { Layout } from './printer.ts';
import { formatSeconds, formatTime } from './times.ts';

type Figure = number | undefined;

const seconds = (ms: Figure): Figure => (ms === undefined ? undefined : Math.round(ms) / 1000);

/** Reds to the first barrier's order to descend. */
function redsLeadMs({ barriers, redsMs }: Closure): Figure {
  const orderedMs = Math.min(...barriers.map(({ orderedDownMs }) => orderedDownMs ?? Infinity));
  return redsMs === undefined || orderedMs === Infinity ? undefined : orderedMs - redsMs;
}

/** The slowest barrier's time. It is not known unless every barrier's is. */
function slowestMs({ barriers }: Closure, figure: 'lowerMs' | 'raiseMs'): Figure {
  const slowest = Math.max(...barriers.map((barrier) => barrier[figure] ?? NaN));
  return Number.isFinite(slowest) ? slowest : undefined;
}

const figures: readonly { title: string; key: string; ms: (closure: Closure) => Figure }[] = [
  { title: 'Warning', key: 'warning_s', ms: ({ arrivalsMs }) => arrivalsMs[0] },
  { title: 'Amber', key: 'amber_s', ms: ({ redsMs }) => redsMs },
  { title: 'Reds', key: 'reds_to_descent_s', ms: redsLeadMs },
  { title: 'Descent', key: 'descent_s', ms: (closure) => slowestMs(closure, 'lowerMs') },
  { title: 'Rise', key: 'rise_s', ms: (closure) => slowestMs(closure, 'raiseMs') },
  { title: 'Closed', key: 'road_closed_s', ms: ({ closedMs }) => closedMs },
];

const endings = {
  opened: [],
  reclosed: ['closed again while rising'],
  cut: ['cut short by a stop or gap'],
  unfinished: ['not yet open'],
};

function remarksOf({ remarks, ending, alarms }: Closure): string {
  return [...remarks, ...endings[ending], ...(alarms.length > 0 ? [`alarms: ${alarms.join(', ')}`] : [])].join('; ');
}

const tableLine = (time: string, cells: readonly string[], remarks: string): string =>
  `${time.padEnd(29)}${cells.map((cell) => cell.padStart(9)).join('')}  ${remarks}`;

export const closureLayout: Layout<Closure> = {
  heading: tableLine('Started', ['Trains', ...figures.map(({ title }) => title)], 'Remarks'),
  columns: ['time', 'trains', ...figures.map(({ key }) => key), 'ending', 'remarks'],
  line(closure) {
    const cells = figures.map(({ ms }) => ms(closure)).map((ms) => (ms === undefined ? '-' : formatSeconds(ms, 1)));
    return tableLine(formatTime(closure.startedMs), [String(closure.arrivalsMs.length), ...cells], remarksOf(closure));
  },
  cells: (closure) => [
    new Date(closure.startedMs).toISOString(),
    closure.arrivalsMs.length,
    ...figures.map(({ ms }) => seconds(ms(closure))),
    closure.ending,
    remarksOf(closure),
  ],
  json: (closure) => ({
    time: new Date(closure.startedMs).toISOString(),
    trains: closure.arrivalsMs.length,
    ...Object.fromEntries(figures.map(({ key, ms }) => [key, seconds(ms(closure)) ?? null])),
    barriers: closure.barriers.map(({ name, lowerMs, raiseMs }) => ({
      name,
      descent_s: seconds(lowerMs) ?? null,
      rise_s: seconds(raiseMs) ?? null,
    })),
    ending: closure.ending,
    alarms: closure.alarms,
    remarks: closure.remarks,
  }),
};
