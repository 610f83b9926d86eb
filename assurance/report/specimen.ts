/** One simulated closure for the timing chart, measured by the same code as a closure in service. */
import type { Line, Program } from '../../dsl/program.ts';
import type { Entry } from '../../runtime/recorder/block.ts';
import { channelsOf } from '../../runtime/recorder/channels.ts';
import { ClosureWatch } from '../../runtime/recorder/closure-watch.ts';
import type { Closure } from '../../runtime/recorder/reader.ts';
import { Stage } from '../scenarios/stage.ts';
import type { RunResult } from '../scenarios/watch.ts';
import { SCAN_MS } from '../simulator/rig.ts';

/** The train starts this long before its strike-in, so that a signaller can act first, as one usually does. */
const NOTICE_MS = 5000;
const LONGEST_RUN_MS = 20 * 60_000;

export interface Specimen {
  readonly line: Line;
  readonly run: RunResult;
  /** Absent if the crossing has no road lights by their standard names. */
  readonly closure: Closure | undefined;
}

/** The train is the one that gets the least warning: at line speed, on the line with the shortest approach. */
export function runSpecimen(program: Program): Specimen | undefined {
  const [line] = program.equipment.lines.toSorted((a, b) => a.strikeInM / a.speedMps - b.strikeInM / b.speedMps);
  if (line === undefined) return undefined;
  const stage = new Stage(program, { timeline: true });
  const { rig, cabinet } = stage;
  const entries: Entry[] = [];
  let before = { nowMs: 0, values: rig.values.slice() };
  const run = stage.play('The train of the timing chart', () => {
    stage.comeToRest();
    before = { nowMs: rig.nowMs, values: rig.values.slice() };
    rig.scans$.subscribe(({ nowMs, changed }) => entries.push({ nowMs, changed, note: undefined }));
    cabinet.signaller.onDuty = true;
    const distanceM = line.strikeInM + (line.speedMps * NOTICE_MS) / 1000;
    cabinet.addTrain({ line: line.name, from: 'a', start: { kind: 'out', distanceM } });
    stage.runUntil(() => cabinet.trains.length === 0 && rig.atRest, LONGEST_RUN_MS);
  });
  const snapshot = { ...before, wallOffsetMs: 0, periodMs: SCAN_MS, timers: new Map() };
  // It is not the first block of its run, since the controller had started and come to rest before it.
  const head = { id: 1, run: 0, seq: 1, program: 0, fromMs: before.nowMs, toMs: rig.nowMs, gap: '' };
  const block = {
    program,
    channels: channelsOf(program),
    snapshot,
    entries,
    head: { ...head, changes: new Uint8Array() },
  };
  const watch = new ClosureWatch(block, true);
  watch.add(block);
  watch.finish('unfinished');
  const closure = watch.ended.find(({ arrivalsMs }) => arrivalsMs.length > 0) ?? watch.ended[0];
  return { line, run, closure: closure?.redsMs === undefined ? undefined : closure };
}
