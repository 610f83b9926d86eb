/** What the page knows of the controller, and when it knows nothing. */
import { useEffect, useState } from 'preact/hooks';
import { followEvents } from '../../event-feed.ts';
import type { Description, State } from '../messages.ts';

const SILENCE_MS = 2000;
const REQUEST_LIMIT_MS = 10_000;

export interface Live {
  readonly description?: Description | undefined;
  /** Absent whenever the present state is not known. The last one is never kept. */
  readonly state?: State | undefined;
  /** Why it is not known. */
  readonly silence: string;
}

export interface ViewProps {
  readonly description: Description;
  readonly state: State | undefined;
}

export async function getJson<Answer>(path: string): Promise<Answer> {
  const response = await fetch(path, { signal: AbortSignal.timeout(REQUEST_LIMIT_MS) });
  if (!response.ok) throw new Error(`${path} answered ${response.status}`);
  return (await response.json()) as Answer;
}

export function useLive(): Live {
  const [live, setLive] = useState<Live>({ silence: 'Waiting for the controller.' });
  useEffect(() => {
    let description: Description | undefined;
    let loading = false;

    /** If it fails, the next state asks again. */
    async function load(): Promise<void> {
      loading = true;
      description = await getJson<Description>('/crossing').catch(() => description);
      if (description !== undefined) document.title = `${description.title}: maintainer’s page`;
      loading = false;
    }

    return followEvents<State>('/events', {
      silenceMs: SILENCE_MS,
      onLost: () =>
        setLive({ description, silence: 'This page has lost touch with the controller, and is trying again.' }),
      onMessage: (state) => {
        if (state.edition !== description?.edition) {
          setLive({ description, silence: 'Reading the controller’s program.' });
          if (!loading) void load();
        } else if (state.alive) setLive({ description, state, silence: '' });
        else setLive({ description, silence: 'The controller has stopped scanning.' });
      },
    });
  }, []);
  return live;
}

export const isOn = (state: State | undefined, signal: number): boolean => state?.values[signal] === '1';
