import { useEffect, useMemo, useState } from 'preact/hooks';
import { Sounder, type Tone } from './sounder.ts';
import { isUrgent, isWaiting, type ListedAlarm } from './use-alarms.ts';

const SILENCE_MS = 60_000;

export interface Sound {
  readonly on: boolean;
  readonly ringing: boolean;
  /** How much longer the waiting alarms stay silenced; 0 if they are not. */
  readonly silencedS: number;
  test(): void;
  /** For a minute, and only the alarms that ring now. It needs no login, and acknowledges nothing. */
  silence(): void;
}

export function useSound(alarms: readonly ListedAlarm[]): Sound {
  const [, redraw] = useState({});
  const sounder = useMemo(() => new Sounder(() => redraw({})), []);
  const [silenced, setSilenced] = useState({ rises: [] as readonly string[], untilMs: 0 });
  const riseOf = ({ key, serial }: ListedAlarm): string => `${key} ${serial}`;
  const waiting = alarms.filter(isWaiting);
  const leftMs = silenced.untilMs - performance.now();
  const ringing = waiting.filter((alarm) => leftMs <= 0 || !silenced.rises.includes(riseOf(alarm)));
  let tone: Tone | undefined;
  if (ringing.length > 0) tone = ringing.some(isUrgent) ? 'urgent' : 'advisory';

  useEffect(() => sounder.ring(tone), [tone]);
  useEffect(() => {
    for (const gesture of ['click', 'keydown']) document.addEventListener(gesture, () => sounder.turnOn());
  }, []);

  return {
    on: sounder.on,
    ringing: tone !== undefined,
    silencedS: waiting.length > ringing.length ? Math.ceil(leftMs / 1000) : 0,
    test: () => sounder.test(),
    silence: () => setSilenced({ rises: waiting.map(riseOf), untilMs: performance.now() + SILENCE_MS }),
  };
}
