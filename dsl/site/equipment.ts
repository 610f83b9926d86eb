/** Reads the lines, barriers and signals that stand at the crossing. */
import { didYouMean } from '../diagnostics/suggest.ts';
import type { Barrier, Equipment, Line, RailSignal, RoadSignal } from '../program.ts';
import type { Declaration } from './declaration.ts';
import type { SiteDeclarations } from './site-declarations.ts';

const ends = ['a', 'b'] as const;

function readLine(name: string, line: Declaration): Line {
  line.properties(['speed', 'strike_in', 'island']);
  return {
    name,
    speedMps: line.quantity('speed', 'speed'),
    strikeInM: line.quantity('strike_in', 'distance'),
    islandM: line.quantity('island', 'distance', 30),
    place: line.place,
  };
}

function readBarrier(name: string, barrier: Declaration): Barrier {
  barrier.properties(['side', 'drive', 'group', 'lowers_in', 'rises_in']);
  return {
    name,
    side: barrier.choice('side', ends),
    drive: barrier.choice('drive', ['gravity', 'motor']),
    group: barrier.choice('group', ['entry', 'exit'], true),
    lowerMs: barrier.quantity('lowers_in', 'duration', 7000),
    raiseMs: barrier.quantity('rises_in', 'duration', 6000),
  };
}

function readRoadSignal(name: string, signal: Declaration): RoadSignal {
  return { name, side: signal.properties(['side']).choice('side', ends) };
}

function readRailSignal(name: string, signal: Declaration, lines: readonly Line[]): RailSignal {
  signal.properties(['line', 'end', 'distance', 'label']);
  const { text, place } = signal.need('line');
  const line = lines.find((each) => each.name === text);
  const distanceM = signal.quantity('distance', 'distance');
  if (line === undefined) {
    const guess = didYouMean(
      text,
      lines.map((each) => each.name),
    );
    signal.diagnostics.omission('unknown-name', place, `There is no line called "${text}".${guess}`);
  } else if (distanceM >= line.strikeInM) {
    const message = `The signal must stand inside line ${text}'s strike-in point, which is ${Math.round(line.strikeInM)} m out.`;
    signal.diagnostics.error('wrong-value', signal.need('distance').place, message);
  }
  return { name, label: signal.text('label') ?? name, line: text, end: signal.choice('end', ends), distanceM };
}

export function readEquipment(site: SiteDeclarations): Equipment {
  const lines = site.named('line', 'line main speed 70 mph strike_in 950 m', readLine);
  return {
    lines,
    barriers: site.named('barrier', 'barrier a side a drive gravity', readBarrier),
    roadSignals: site.named('road_signal', 'road_signal a1 side a', readRoadSignal),
    railSignals: site.named('signal', 'signal a line main end a distance 200 m', (name, signal) =>
      readRailSignal(name, signal, lines),
    ),
  };
}
