import { useEffect, useState } from 'preact/hooks';
import { followEvents } from '../../event-feed.ts';
import type { BoxState, CrossingSheet, CrossingState, PanelMessage } from '../protocol.ts';

const SILENCE_MS = 2000;

export interface Crossing {
  readonly sheet: CrossingSheet;
  readonly state: CrossingState;
}

export interface Feed {
  readonly box?: BoxState;
  readonly crossings: readonly Crossing[];
  /** When the box was lost, on the page's wall clock. Absent while it is heard. */
  readonly lostMs?: number;
}

/** The box's state. Once the box goes quiet nothing that it last said is kept, except which alarms stood. */
export function useFeed(): Feed {
  const [feed, setFeed] = useState<Feed>({ crossings: [] });
  useEffect(() => {
    return followEvents<PanelMessage>('/events', {
      silenceMs: SILENCE_MS,
      onMessage: (message) => setFeed((last) => heard(last, message)),
      onLost: () => setFeed(lost),
    });
  }, []);
  return feed;
}

function heard(last: Feed, { box, sheets, states }: PanelMessage): Feed {
  if (last.box === undefined || last.lostMs !== undefined) {
    return { box, crossings: sheets.map((sheet, index) => ({ sheet, state: states[index] as CrossingState })) };
  }
  const newSheets = new Map(sheets.map((sheet) => [sheet.name, sheet]));
  const newStates = new Map(states.map((state) => [state.name, state]));
  const crossings = last.crossings.map(({ sheet, state }) => {
    return { sheet: newSheets.get(sheet.name) ?? sheet, state: newStates.get(sheet.name) ?? state };
  });
  return { box, crossings };
}

function lost({ box, crossings, lostMs = Date.now() }: Feed): Feed {
  const forget = ({ name, alarms }: CrossingState): CrossingState => ({
    name,
    problem: 'This panel has lost contact with its server',
    duty: { here: true, note: '' },
    alarms: alarms.map((alarm) => ({ ...alarm, state: 'unknown' })),
  });
  return {
    box: box && { ...box, handOver: undefined },
    crossings: crossings.map(({ sheet, state }) => ({ sheet, state: forget(state) })),
    lostMs,
  };
}
