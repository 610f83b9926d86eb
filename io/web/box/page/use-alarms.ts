import { useState } from 'preact/hooks';
import type { Answer } from '../../../opcua/client/ports.ts';
import type { AlarmRow } from '../protocol.ts';
import { titleOf } from './reading.ts';
import type { Feed } from './use-feed.ts';
import type { Desk } from './use-login.ts';

/** With its server gone the page is all that is left, so it rings at once, and again when the Orders' time is up. */
const OWN_ALARMS = [
  { afterMs: 0, label: 'This panel has lost contact with its server' },
  { afterMs: 180_000, label: 'No indication from any crossing for 3 minutes' },
];

export interface ListedAlarm extends AlarmRow {
  readonly key: string;
  /** Absent on the panel's own alarms. */
  readonly crossing?: string;
  readonly place: string;
  /** False while another box has the crossing: it then neither rings nor can be acknowledged here. */
  readonly ours: boolean;
  acknowledge(): Promise<Answer>;
}

export function isUrgent({ severity }: AlarmRow): boolean {
  return severity >= 800;
}

export function isWaiting({ ours, acknowledged }: ListedAlarm): boolean {
  return ours && !acknowledged;
}

/** Every alarm. Those that wait come first, so that what is ringing is never scrolled out of sight. */
export function useAlarms({ crossings, lostMs }: Feed, desk: Desk): ListedAlarm[] {
  const [acknowledged, setAcknowledged] = useState<readonly string[]>([]);
  const own = OWN_ALARMS.flatMap(({ afterMs, label }): ListedAlarm[] => {
    if (lostMs === undefined || Date.now() < lostMs + afterMs) return [];
    const key = `${lostMs}+${afterMs}`;
    const acknowledge = (): Promise<Answer> => {
      setAcknowledged((last) => [...last.slice(-OWN_ALARMS.length), key]);
      return Promise.resolve({ result: 'accepted', reason: '' });
    };
    const row = { name: key, serial: 0, label, severity: 1000, state: 'active', raisedMs: lostMs + afterMs } as const;
    return [{ ...row, key, place: 'Panel', ours: true, acknowledged: acknowledged.includes(key), acknowledge }];
  });
  const theirs = crossings.flatMap(({ sheet, state }) =>
    state.alarms.map((row): ListedAlarm => ({
      ...row,
      key: `${sheet.name} ${row.name}`,
      crossing: sheet.name,
      place: titleOf(sheet),
      ours: state.duty.here,
      acknowledge: () => desk.send('/acknowledge', { crossing: sheet.name, alarm: row.name, serial: row.serial }),
    })),
  );
  return [...own, ...theirs].sort((a, b) => pressure(b) - pressure(a) || b.raisedMs - a.raisedMs);
}

function pressure(alarm: ListedAlarm): number {
  return 4 * Number(isWaiting(alarm)) + 2 * Number(alarm.ours) + Number(isUrgent(alarm));
}
