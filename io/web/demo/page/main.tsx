/** The demo's page: the signaller's panel as it really is, with the simulator's controls added. */
import { render, type VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Panel } from '../../box/page/panel.tsx';
import type { Crossing, Feed } from '../../box/page/use-feed.ts';
import type { Desk } from '../../box/page/use-login.ts';
import { followEvents } from '../../event-feed.ts';
import type { SimulatedCrossing } from '../protocol.ts';
import { CardLevers, Guide, pull, Simulator } from './simulator.tsx';
import './demo.css';

const LOGIN_RETRY_MS = 2000;

function Demo(): VNode {
  const [simulated, setSimulated] = useState<readonly SimulatedCrossing[]>([]);
  useEffect(() => {
    return followEvents('/demo/events', { silenceMs: 5000, onMessage: setSimulated, onLost: () => setSimulated([]) });
  }, []);
  const find = (name: string): SimulatedCrossing | undefined => simulated.find((it) => it.name === name);
  const takeOver = (name: string): void => {
    const lever = find(name)?.levers.find(({ group }) => group === 'Signaller');
    if (lever?.on === false) pull(name, lever);
  };
  return (
    <Panel
      always={(feed, desk) => <AutomaticLogin feed={feed} desk={desk} />}
      afterCards={<Guide simulated={simulated} />}
      onCard={({ sheet }: Crossing) => <CardLevers crossing={find(sheet.name)} />}
      belowCrossing={({ sheet }: Crossing) => <Simulator crossing={find(sheet.name)} />}
      onCommand={takeOver}
    />
  );
}

/** Nobody has been told the demo's password, so the page logs in by itself once a crossing can check it. */
function AutomaticLogin({ feed, desk }: { feed: Feed; desk: Desk }): null {
  const triedMs = useRef(-Infinity);
  useEffect(() => {
    const possible = desk.login === undefined && feed.crossings.some(({ state }) => state.reading !== undefined);
    if (!possible || performance.now() - triedMs.current < LOGIN_RETRY_MS) return;
    triedMs.current = performance.now();
    desk.logIn('/demo/login', {}).catch(() => undefined);
  });
  return null;
}

render(<Demo />, document.getElementById('root') as HTMLElement);
