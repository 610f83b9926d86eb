/** The latest closures from the event record, each as a timing chart. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Closures, ClosureView } from '../messages.ts';
import { getJson, type ViewProps } from './live.ts';

const REFRESH_MS = 3000;
const UNREACHABLE: Closures = { closures: [], problem: 'The event record cannot be reached.' };

const seconds = (ms: number): string => `${(ms / 1000).toFixed(1)} s`;

function useClosures(): Closures | undefined {
  const [answer, setAnswer] = useState<Closures>();
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let wanted = true;
    async function refresh(): Promise<void> {
      const next = await getJson<Closures>('/closures').catch(() => UNREACHABLE);
      if (!wanted) return;
      setAnswer(next);
      timer = setTimeout(() => void refresh(), REFRESH_MS);
    }
    void refresh();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, []);
  return answer;
}

function summary({ closedMs, warningMs }: ClosureView): string {
  return `Closed ${seconds(closedMs)}, ${warningMs === undefined ? 'no train' : `warning ${seconds(warningMs)}`}`;
}

export function RecentClosures({ description: { timeZone } }: ViewProps): JSX.Element {
  const answer = useClosures();
  const [chosenMs, choose] = useState<number>();
  if (answer === undefined) return <p class="card">Reading the event record…</p>;
  const { closures, problem } = answer;
  const shown = closures.find(({ startedMs }) => startedMs === chosenMs) ?? closures[0];
  if (shown === undefined) return <p class="card">{problem || 'No closure has been recorded yet.'}</p>;
  const when = ({ startedMs }: ClosureView): string =>
    new Date(startedMs).toLocaleString('en-GB', { timeZone, dateStyle: 'medium', timeStyle: 'medium' });
  return (
    <div class="split">
      <aside>
        {closures.map((closure) => (
          <button
            key={closure.startedMs}
            class="closure"
            aria-pressed={closure === shown}
            onClick={() => choose(closure.startedMs)}
          >
            <b>{when(closure)}</b>
            <span>{summary(closure)}</span>
            {closure.remarks.length > 0 && <span class="quiet">{closure.remarks.join('; ')}</span>}
            {closure.missed.length > 0 && <b class="tag bad">Window missed</b>}
          </button>
        ))}
      </aside>
      <section class="card">
        <h2>{when(shown)}</h2>
        <p>
          {summary(shown)}. Windows met: {shown.met}. Missed: {shown.missed.join('; ') || 'none'}.
        </p>
        <div class="drawing" dangerouslySetInnerHTML={{ __html: shown.svg }} />
      </section>
    </div>
  );
}
