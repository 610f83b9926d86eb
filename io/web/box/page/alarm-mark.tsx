import type { VNode } from 'preact';
import type { CrossingState } from '../protocol.ts';
import { isUrgent } from './use-alarms.ts';

/** A shape as well as a colour: a triangle is urgent, a square is not. */
export function AlarmMark({ urgent }: { urgent: boolean }): VNode {
  return (
    <svg class={`mark ${urgent ? 'urgent' : 'advisory'}`} viewBox="0 0 16 16" role="img">
      <title>{urgent ? 'Urgent' : 'Advisory'}</title>
      <path d={urgent ? 'M8 1 15.8 15H.2z' : 'M2 2h12v12H2z'} />
      <path class="stroke" d={urgent ? 'M8 6v4.5M8 11.7v1.6' : 'M8 4.3v4.7M8 10.2v1.6'} />
    </svg>
  );
}

/** How many alarms a crossing has. It flashes while one of them waits for this box. */
export function AlarmBadge({ state: { alarms, duty } }: { state: CrossingState }): VNode | null {
  if (alarms.length === 0) return null;
  const waiting = duty.here && alarms.some(({ acknowledged }) => !acknowledged);
  return (
    <span class={`badge ${waiting ? 'waiting' : ''}`}>
      <AlarmMark urgent={alarms.some(isUrgent)} />
      {alarms.length}
    </span>
  );
}
