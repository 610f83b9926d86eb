/** A timing chart of one closure: its signals, and under them each of the Order's windows with what was measured. */
import { type Content, type Markup, markup } from '../drawing/markup.ts';
import { type Font, wrap } from '../drawing/measure.ts';
import { GREY, INK, RULE, stroke, svg, text } from '../drawing/svg.ts';
import { type Band, BAND_WIDTH, heightOf, lines, SMALL, space, stack } from '../drawing/band.ts';
import { type Axis, timeAxis } from './axis.ts';
import type { ChartClosure, ChartTrace } from './closure.ts';
import { allowedText, faultOf, spanText, type TimedWindow, type Wait, windowsOf } from './windows.ts';

const PLOT_LEFT = 165;
const PLOT_WIDTH = 294;
const RESULT_LEFT = PLOT_LEFT + PLOT_WIDTH + 8;
const NAME: Font = { size: 7 };
const TITLE: Font = { size: 7.5, bold: true };
const RED = '#b3261e';
const ALLOWED = '#bfe0c4';
/** A trace with more changes than this is flashing, which does not make a spell eventful. */
const MOST_STEADY_CHANGES = 16;
/** A deadline this short has no width at this scale, so it is drawn only when it is missed. */
const PROMPT_MS = 1000;

const isPrompt = ({ latestMs = Infinity }: TimedWindow): boolean => latestMs <= PROMPT_MS;

interface Group {
  readonly title: string;
  readonly colour: string;
  readonly traces: readonly ChartTrace[];
}

export function timingChart(closure: ChartClosure): Markup {
  const groups = groupsOf(closure);
  const all = windowsOf(closure);
  const windows = all.filter((one) => !isPrompt(one) || faultOf(one));
  const steady = groups.flatMap(({ traces }) => traces).filter((one) => one.changesMs.length <= MOST_STEADY_CHANGES);
  const edgesMs = windows.flatMap(({ waits }) => waits.flatMap(({ fromMs, toMs }) => [fromMs, toMs]));
  const axis = timeAxis([0, closure.closedMs, ...steady.flatMap((one) => one.changesMs), ...edgesMs], PLOT_WIDTH);
  const bands = [
    scale(axis),
    ...groups.flatMap(({ title, colour, traces }) => [
      subtitle(title, axis),
      ...traces.map((trace) => traceBand(trace, colour, axis)),
    ]),
    ...(windows.length > 0 ? [subtitle('The clauses’ windows', axis, 'Measured')] : []),
    ...windows.map((window) => windowBand(window, axis)),
    scale(axis),
    space(2),
    ...lines(legend(axis, windows.length, all.length - windows.length), SMALL),
  ];
  return svg(BAND_WIDTH, heightOf(bands), 'Timing chart of a closure', stack(bands));
}

/** What changed, in the order of the I/O schedule. The lamps' proving only repeats their drive. */
function groupsOf({ program, traces }: ChartClosure): Group[] {
  const changed = new Map(traces.filter(({ changesMs }) => changesMs.length > 0).map((one) => [one.name, one]));
  const group = (title: string, colour: string, members: readonly { signal: number }[]): Group => ({
    title,
    colour,
    traces: members.flatMap(({ signal }) => changed.get(program.signals[signal]?.name ?? '') ?? []),
  });
  const points = Map.groupBy(
    program.points.filter(({ role }) => !/^road\..+\.lit$/.test(role)),
    ({ direction }) => direction,
  );
  return [
    group('Inputs', '#8793a1', points.get('input') ?? []),
    group('Outputs', '#2f5f9e', points.get('output') ?? []),
    group('Alarms', RED, program.alarms),
  ].filter((one) => one.traces.length > 0);
}

function legend({ cuts }: Axis, drawn: number, prompt: number): string {
  return [
    'A bar is a signal that is true; those that did not change are left out.',
    drawn > 0 && 'A line runs from each trigger to its outcome, and the shaded box is when the outcome is allowed.',
    prompt > 0 && `Deadlines of a second or less that were met (${prompt}) are not drawn.`,
    cuts.length > 0 && 'A grey upright band is a quiet spell, cut short.',
  ]
    .filter(Boolean)
    .join(' ');
}

function plotted(height: number, axis: Axis, labels: Content, plot: Content): Band {
  const cuts = axis.cuts.map(
    ({ x, width }) => markup`<rect x="${x}" width="${width}" height="${height}" fill="#e4e7eb"/>`,
  );
  const grid = stroke(markup`${axis.ticks.map(({ x }) => markup`M${x} 0V${height}`)}`, 0.3, RULE);
  return { height, content: [labels, markup`<g transform="translate(${PLOT_LEFT} 0)">${cuts}${grid}${plot}</g>`] };
}

function scale({ ticks }: Axis): Band {
  const labels = ticks.map(({ x, label }) => text(label, PLOT_LEFT + x, 8, { size: 7 }, 'middle'));
  return { height: 11, content: [text('Seconds from the first road light', 0, 8, SMALL), labels] };
}

function subtitle(title: string, axis: Axis, right = ''): Band {
  return plotted(14, axis, [text(title, 0, 11, TITLE), right !== '' && text(right, RESULT_LEFT, 11, TITLE)], false);
}

function traceBand({ name, initial, changesMs }: ChartTrace, colour: string, axis: Axis): Band {
  const edges = [...(initial ? [axis.fromMs] : []), ...changesMs, axis.toMs].map(axis.x);
  const bars: [number, number][] = [];
  for (let at = 0; at + 1 < edges.length; at += 2) {
    const [from = 0, to = 0] = [edges[at], edges[at + 1]];
    const last = bars.at(-1);
    // Gaps too fine to see are closed, which bounds the size of the drawing.
    if (last !== undefined && from - last[1] < 0.2) last[1] = to;
    else bars.push([from, to]);
  }
  const path = bars.map(([from, to]) => markup`M${from} 2.5H${Math.max(to, from + 0.5)}V8.5H${from}z`);
  const label = wrap(name, NAME, PLOT_LEFT - 14, 1).map((line) => text(line, 6, 8, NAME));
  const plot = [stroke(markup`M0 8.5H${PLOT_WIDTH}`, 0.4, GREY), markup`<path d="${path}" fill="${colour}"/>`];
  return plotted(10, axis, label, markup`<g data-trace="${name}"><title>${name}</title>${plot}</g>`);
}

function windowBand(window: TimedWindow, axis: Axis): Band {
  const fault = faultOf(window);
  const tookMs = window.waits.map(({ fromMs, toMs }) => toMs - fromMs);
  const cite = wrap(window.cite, { ...NAME, bold: true }, PLOT_LEFT - 14, 1);
  const words = wrap(window.text, SMALL, PLOT_LEFT - 14, 3);
  const strong = { size: 7, bold: true, colour: fault === undefined ? INK : RED };
  const results: [string, Font][] = [
    [spanText(Math.min(...tookMs), Math.max(...tookMs)), strong],
    [allowedText(window), SMALL],
    [fault?.toUpperCase() ?? '', strong],
  ];
  const result = results.flatMap(([line, font], index) =>
    wrap(line, font, BAND_WIDTH - RESULT_LEFT, 1).map((one) => text(one, RESULT_LEFT, 8.5 + 8 * index, font)),
  );
  const labels = [
    cite.map((line) => text(line, 6, 8.5, { ...NAME, bold: true })),
    words.map((line, index) => text(line, 6, 16.5 + 7.8 * index, SMALL)),
    markup`<g data-window="${window.key}" data-verdict="${fault ?? 'within'}">${result}</g>`,
    stroke(markup`M6 0H${BAND_WIDTH - 1}`, 0.3, RULE),
  ];
  const height = 12 + 7.8 * Math.max(words.length, fault === undefined ? 1 : 2);
  const drawn = window.waits.filter(({ verdict }) => verdict !== 'within' || !isPrompt(window));
  return plotted(
    height,
    axis,
    labels,
    drawn.map((wait) => waitShape(wait, window, axis)),
  );
}

function waitShape({ fromMs, toMs, verdict }: Wait, { earliestMs = 0, latestMs }: TimedWindow, { x }: Axis): Content {
  const [opens, closes] = [x(fromMs + earliestMs), latestMs === undefined ? PLOT_WIDTH : x(fromMs + latestMs)];
  const [from, to] = [x(fromMs), x(toMs)];
  return [
    markup`<rect x="${opens}" y="4" width="${Math.max(closes - opens, 0.5)}" height="12" fill="${ALLOWED}" stroke="#5b9a66" stroke-width="0.4"/>`,
    stroke(markup`M${from} 7v6M${from} 10H${to}`, 0.8),
    verdict === 'within'
      ? markup`<circle cx="${to}" cy="10" r="1.7"/>`
      : stroke(markup`M${to - 3} 7l6 6m0 -6l-6 6`, 1.4, RED),
  ];
}
