/** The signals and alarms that every program has, through which the controller reports on itself. */
import type { Alarm, Place } from '../program.ts';
import type { Site } from '../site/site.ts';
import type { Names } from './names.ts';
import { and, type Draft, type Later, type Net, type Node, not, now, or, previous, rung } from './net.ts';

export interface System extends Record<
  'late' | 'stopping' | 'recorderFault' | 'retainedFault' | 'ioOk' | 'live' | 'stopped' | 'tripped',
  Node
> {
  /** In the order of the site's devices. */
  readonly deviceOk: readonly Node[];
  readonly alarms: readonly Later<Alarm>[];
}

/** A passing fault stays up this long, so that the signaller sees it. */
export const ALARM_HOLD_MS = 30_000;

/** A module that answers within this time of start-up was never lost. */
const FIRST_CONTACT_MS = 2000;

export function declareSystem(net: Net, names: Names, site: Site, place: Place): System {
  const logic = { part: 'logic', block: 'System' } as const;
  const watch = { part: 'watch', block: 'System' } as const;
  const signal = (text: string, description: string, rule?: Draft): Node =>
    names.declare({ text, place }, description, logic, 'public', rule);
  const input = (name: string, description: string): Node =>
    signal(name, description, { kind: 'input', source: 'system' });
  const alarms: Later<Alarm>[] = [];
  const alarm = (name: string, label: string, rule?: Draft): Node => {
    const node = names.declare({ text: `alarm.system.${name}`, place }, label, watch, 'public', rule);
    alarms.push(() => ({ name: `system.${name}`, label, signal: node.id, origin: 'system' }));
    return node;
  };

  const deviceOk = site.devices.map(({ name }) => {
    const ok = input(`device.${name}.ok`, `Inputs from ${name} are fresh`);
    const lost = alarm(`io_lost.${name}`, `No contact with I/O device ${name}`);
    const silent = net.helper(lost, { kind: 'on_delay', when: not(now(ok)), presetMs: FIRST_CONTACT_MS });
    lost.rule = { kind: 'latch', set: or({ op: 'ends', node: ok }, now(silent)), reset: now(ok), priority: 'reset' };
    return ok;
  });
  const late = input('system.late', 'This scan overran');
  const recorderFault = input('system.recorder_fault', 'The event record is not being kept');
  const retainedFault = input('system.retained_fault', 'The retained state was damaged or cannot be written');
  const ioOk = signal('system.io_ok', 'All inputs are fresh', rung(and(...deviceOk.map(now))));
  alarm('overrun', 'A scan overran', { kind: 'off_delay', when: now(late), presetMs: ALARM_HOLD_MS });
  alarm('recorder', recorderFault.description, rung(now(recorderFault)));
  alarm('retained_state', retainedFault.description, rung(now(retainedFault)));
  return {
    ...{ deviceOk, late, recorderFault, retainedFault, ioOk, alarms },
    live: signal(
      'system.live',
      'Inputs were fresh in the last scan too, so a change is real',
      rung(and(now(ioOk), previous(ioOk))),
    ),
    stopping: input('system.stopping', 'An orderly stop has been asked for'),
    stopped: signal('system.stopped', 'The orderly stop is complete'),
    tripped: alarm('logic_breach', 'The logic broke a clause: all outputs are off until the controller is restarted'),
  };
}
