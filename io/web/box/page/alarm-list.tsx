import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { AlarmMark } from './alarm-mark.tsx';
import { clockTime } from './clock.ts';
import { linkTo } from './navigation.tsx';
import { isUrgent, isWaiting, type ListedAlarm } from './use-alarms.ts';
import type { Sound } from './use-sound.ts';

const stateWords: Readonly<Record<ListedAlarm['state'], string>> = {
  active: 'Active',
  cleared: 'Cleared',
  unknown: 'Unknown',
};

export function AlarmList({ alarms, sound }: { alarms: readonly ListedAlarm[]; sound: Sound }): VNode {
  const [refusal, setRefusal] = useState('');
  const region = useRef<HTMLElement>(null);
  const waiting = alarms.filter(isWaiting);

  async function acknowledge(chosen: readonly ListedAlarm[]): Promise<void> {
    setRefusal('');
    // The button is about to go, and the keyboard's place must not go with it.
    region.current?.focus();
    for (const alarm of chosen) {
      const { result, reason } = await alarm.acknowledge();
      if (result !== 'accepted') setRefusal(`Not acknowledged: ${reason}`);
    }
  }

  return (
    <section class="alarms" id="alarms" aria-label="Alarms" tabIndex={-1} ref={region}>
      <header>
        <h2>Alarms</h2>
        <p role="alert" class={waiting.length > 0 ? 'count waiting' : 'count'}>
          {waiting.length > 0 && `${waiting.length} to acknowledge`}
        </p>
        {alarms.length > waiting.length && <p class="standing">{alarms.length - waiting.length} standing</p>}
        <p role="status" class="refusal">
          {waiting.length > 0 && refusal}
        </p>
        {sound.ringing && <button onClick={sound.silence}>Silence for 1 min</button>}
        {waiting.length > 1 && <button onClick={() => void acknowledge(waiting)}>Acknowledge all</button>}
      </header>
      <div class="rows">
        {alarms.length === 0 && <p class="none">No alarms</p>}
        <table>
          <tbody>
            {alarms.map((alarm) => (
              <Row key={alarm.key} alarm={alarm} acknowledge={() => void acknowledge([alarm])} />
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}

function Row({ alarm, acknowledge }: { alarm: ListedAlarm; acknowledge(): void }): VNode {
  const { raisedMs, crossing, place, label, requiredBy, state, acknowledged } = alarm;
  const waiting = isWaiting(alarm);
  // The second click of a double would land on whichever alarm had moved up into this one's place.
  const onClick = ({ detail }: MouseEvent): void => void (detail > 1 || acknowledge());
  return (
    <tr class={`${isUrgent(alarm) ? 'urgent' : 'advisory'} ${state} ${waiting ? 'waiting' : ''}`}>
      <td class="sign">
        <AlarmMark urgent={isUrgent(alarm)} />
      </td>
      <td class="time">{clockTime(raisedMs)}</td>
      <td class="place">{crossing === undefined ? place : <a href={linkTo(crossing)}>{place}</a>}</td>
      <td class="what">
        {label} {requiredBy && <small>{requiredBy}</small>}
      </td>
      <td class="state">{stateWords[state]}</td>
      <td class="action">
        {waiting && (
          <button onClick={onClick} aria-label={`Acknowledge ${label} at ${place}`}>
            Acknowledge
          </button>
        )}
        {!waiting && (acknowledged ? 'Acknowledged' : 'With the other box')}
      </td>
    </tr>
  );
}
