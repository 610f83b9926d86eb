/** The sections about time: the warning sums, the simulated closure, and what was measured in service. */
import { timingChart } from '../../dsl/chart/chart.ts';
import { allowedText } from '../../dsl/chart/windows.ts';
import { type Content, markup } from '../../dsl/drawing/markup.ts';
import { counted, duration } from '../../dsl/drawing/wording.ts';
import type { Program } from '../../dsl/program.ts';
import type { Evidence } from './evidence.ts';
import { code, dateAndTime, facts, inOrder, link, seconds, type Section, table, tag } from './parts.ts';
import type { Service, Spread } from './service.ts';

const MPS_PER_MPH = 0.44704;

const speed = (mps: number): string => `${Number((mps / MPS_PER_MPH).toFixed(1))} mph (${mps.toFixed(2)} m/s)`;
const metres = (m: number): string => `${Number(m.toFixed(1))} m`;

export function warningSection({ program }: Evidence): Section {
  const { lines, railSignals } = program.equipment;
  const sums = program.clauses.flatMap(({ cite, warnings }) =>
    warnings.flatMap(({ line: name, givenMs, delayMs, requiredMs, neededM }) =>
      lines
        .filter((line) => line.name === name)
        .map(({ strikeInM, speedMps }) => [
          cite,
          name,
          markup`${metres(strikeInM)} ÷ ${speedMps.toFixed(2)} m/s − ${seconds(delayMs)} = <b>${seconds(givenMs)}</b>`,
          duration(requiredMs),
          seconds(givenMs - requiredMs),
          metres(neededM),
        ]),
    ),
  );
  const layout = lines.map(({ name, speedMps, strikeInM, islandM }) => [
    name,
    speed(speedMps),
    metres(strikeInM),
    metres(islandM),
    railSignals
      .filter(({ line }) => line === name)
      .map(({ label, distanceM }) => `${label} at ${metres(distanceM)}`)
      .join(', ') || 'none',
  ]);
  const protectedBy = railSignals.length > 0 && ' The crossing is protected by signals.';
  return {
    id: 'warning',
    title: 'Warning time',
    body: markup`<p>Speeds and distances come from the crossing’s file, and not from the Order. Confirm them on site.</p>
${layout.length > 0 && table(['Line', 'Speed', 'Strike-in', 'Island', 'Protecting signals'], layout)}
${
  sums.length === 0
    ? markup`<p>No clause sets a least warning time.${protectedBy}</p>`
    : markup`<p>The warning is the fastest train’s time from the strike-in point to the island, less the controller’s delay.</p>
${table(['Paragraph', 'Line', 'Warning', 'Required', 'Margin', 'Least strike-in'], sums)}`
}`,
  };
}

export function chartSection({ program, specimen }: Evidence): Section {
  const section = { id: 'chart', title: 'Timing of a simulated closure' };
  if (specimen?.closure === undefined) {
    const lacks = specimen === undefined ? 'the crossing declares no line' : 'a simulated train lit no red road light';
    return { ...section, body: markup`<p>There is no chart, because ${lacks}.</p>` };
  }
  const { line, run, closure } = specimen;
  const signaller = program.equipment.railSignals.length > 0 && ', with a simulated signaller working the crossing';
  return {
    ...section,
    body: markup`<figure><figcaption>One train on line ${line.name} from end a at ${speed(line.speedMps)}${signaller}.
The barriers take the times that the crossing’s file gives for the simulator.
${run.failure && markup`<b>${link('simulation', 'This run failed')}, and the chart ends there.</b>`}</figcaption>
${timingChart(closure)}</figure>`,
  };
}

export function serviceSection(program: Program, service: Service): Section {
  const { chain, range, closed, warning, otherClosures, latest } = service;
  const when = (wallMs: number | undefined, otherwise = ''): string =>
    wallMs === undefined || !Number.isFinite(wallMs) ? otherwise : dateAndTime(wallMs, program.timeZone);
  const spread = ({ count, leastMs, mostMs, totalMs }: Spread): Content =>
    count > 0 && `least ${seconds(leastMs)}, mean ${seconds(totalMs / count)}, most ${seconds(mostMs)}`;
  const windows = inOrder([...service.windows.values()]).map((window) => [
    [window.cite, markup`<br>`, code(window.text)],
    allowedText(window),
    window.count,
    ...[window.leastMs, window.totalMs / window.count, window.mostMs].map((ms) => seconds(ms)),
    window.missed === 0 ? 'none' : [tag(String(window.missed), 'bad'), ` last on ${when(window.lastMissedMs)}`],
  ]);
  const alarms = program.alarms.flatMap(({ signal, label, origin }) => {
    const raised = service.alarms.get(program.signals[signal]?.name ?? '');
    return raised
      ? [[[origin === 'clause' && [tag('Breach', 'bad'), ' '], label], raised.count, when(raised.lastMs)]]
      : [];
  });
  const period = `${when(range.fromMs, 'its start')} to ${when(range.toMs, 'its end')}`;
  return {
    id: 'service',
    title: 'Measured in service',
    body: markup`${facts([
      [
        'Record',
        `${when(chain.fromMs, 'Empty')}${when(chain.toMs) && ` to ${when(chain.toMs)}`}, with ${counted(chain.gaps, 'gap')}`,
      ],
      ['Hash chain', chain.faults.length > 0 ? [tag('Broken', 'bad'), ' ', chain.faults.join(' ')] : 'Whole'],
      ['Seal', chain.seal && code(chain.seal)],
      ['Period', (range.fromMs ?? range.toMs) === undefined ? 'The whole record' : `From ${period}`],
      ['Closures', `${closed.count} under this program, ${warning.count} of them with a train`],
      [
        'Left out',
        otherClosures > 0 && `${counted(otherClosures, 'closure')} under a program with another fingerprint`,
      ],
      ['Road closed', spread(closed)],
      ['Warning', spread(warning)],
    ])}
${windows.length > 0 && table(['Window', 'Allowed', 'Times', 'Least', 'Mean', 'Most', 'Missed'], windows, 'figures')}
<h3>Alarms raised</h3>${alarms.length === 0 ? markup`<p>None.</p>` : table(['Alarm', 'Times', 'Last'], alarms, 'alarms')}
${latest && markup`<figure><h3>The latest train: ${when(latest.startedMs)}</h3>${timingChart(latest)}</figure>`}`,
  };
}
