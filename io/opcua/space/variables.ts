/** The crossing's variables: its particulars, points, indications, alarm states, refusals and health. */
import type { DeviceHealth, Health, LiveState } from '../../../runtime/ports.ts';
import { describeCrossing, nodeIds } from '../model.ts';
import type { CrossingSpace } from './crossing-space.ts';
import { alarmSource, pointSource, type Source } from './quality.ts';
import { addInstance, addVariable } from './types.ts';

const HEARTBEAT_MS = 500;

export function addVariables(space: CrossingSpace): void {
  const { program } = space;
  space.setText('Name', program.name);
  space.setText('Title', program.title);
  space.setText('Order', program.order);
  space.setText(nodeIds.fingerprint, program.fingerprint);
  space.setText(nodeIds.description, JSON.stringify(describeCrossing(program)));
  addSignals(space);
  addRefusals(space);
  addHealth(space);
}

function addSignals(space: CrossingSpace): void {
  const { program } = space;
  const add = (folder: string, id: string, name: string, description: string, source: Source): void => {
    addVariable(space.namespace, { parent: space.node(folder), id, name, description }, 'Boolean');
    space.bindSignal(id, source);
  };
  for (const point of program.points) {
    const { name, direction, description } = point;
    add('Points', nodeIds.point(name), name, `${description || name} (${direction})`, pointSource(program, point));
  }
  for (const { name, label, signal, requiredBy } of program.indications) {
    const source = { signal, needs: program.system.ioOk };
    add('Indications', nodeIds.indication(name), name, withParagraph(label, requiredBy), source);
  }
  for (const alarm of program.alarms) {
    const { name, label, requiredBy } = alarm;
    add('Alarms', nodeIds.alarm(name), name, withParagraph(label, requiredBy), alarmSource(program, alarm));
  }
}

export function withParagraph(label: string, requiredBy: string | undefined): string {
  return requiredBy === undefined ? label : `${label} (required by ${requiredBy})`;
}

function addRefusals(space: CrossingSpace): void {
  for (const { name, label, refusals } of space.program.commands) {
    const id = nodeIds.refusal(name);
    const description = `Why ${label} would be refused now; empty if it would not`;
    addVariable(space.namespace, { parent: space.node('Refusals'), id, name, description }, 'String');
    const reason = ({ values }: LiveState): string => refusals.find(({ signal }) => values[signal] === 1)?.reason ?? '';
    space.bind(id, reason, space.program.system.ioOk);
  }
}

interface Beat {
  readonly count: number;
  readonly health: Health;
}

/** The counters change with every scan. They are published once a beat, and a beat needs a new scan. */
function beats(): (state: LiveState) => Beat {
  let last: Beat | undefined;
  let dueMs = 0;
  return ({ health }) => {
    const nowMs = performance.now();
    if (last !== undefined && (nowMs < dueMs || health.scans === last.health.scans)) return last;
    dueMs = Math.max(dueMs, nowMs - HEARTBEAT_MS / 2) + HEARTBEAT_MS;
    last = { count: ((last?.count ?? 0) + 1) >>> 0, health };
    return last;
  };
}

function addHealth(space: CrossingSpace): void {
  const beat = beats();
  space.bind(nodeIds.heartbeat, (state) => beat(state).count);
  space.bind(nodeIds.ioOk, ({ values }) => values[space.program.system.ioOk] === 1);
  space.bind('Health/ScanPeriodMs', (state) => beat(state).health.periodMs);
  space.bind('Health/Scans', (state) => beat(state).health.scans);
  space.bind('Health/Overruns', (state) => beat(state).health.overruns);
  space.bind('Health/LongestGapMs', (state) => beat(state).health.longestGapMs);
  for (const { name, ok } of space.program.devices) {
    const id = `Devices/${name}`;
    const placing = { parent: space.node('Devices'), id, name, description: `I/O module ${name}` };
    addInstance(space.namespace, space.type('FieldDeviceType'), placing);
    const device = (state: LiveState): DeviceHealth | undefined =>
      beat(state).health.devices.find((each) => each.name === name);
    space.bindSignal(`${id}/Ok`, { signal: ok });
    space.bind(`${id}/Problem`, (state) => device(state)?.problem ?? '');
    space.bind(`${id}/Requests`, (state) => device(state)?.requests ?? 0);
    space.bind(`${id}/Errors`, (state) => device(state)?.errors ?? 0);
    space.bind(`${id}/Reconnects`, (state) => device(state)?.reconnects ?? 0);
    space.bind(`${id}/RoundTripMs`, (state) => device(state)?.roundTripMs ?? 0);
  }
}
