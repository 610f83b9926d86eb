import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { AlarmList } from './alarm-list.tsx';
import { CrossingView } from './crossing-view.tsx';
import { Navigation, useChosen } from './navigation.tsx';
import { Card } from './overview.tsx';
import { TopBar } from './top-bar.tsx';
import { useAlarms } from './use-alarms.ts';
import { type Crossing, type Feed, useFeed } from './use-feed.ts';
import { type Desk, useLogin } from './use-login.ts';
import { useSound } from './use-sound.ts';
import './frame.css';
import './crossing.css';
import './controls.css';
import './mimic.css';
import './alarms.css';

const PRESENCE_EVERY_MS = 900;

/** Where a page that is built on the panel adds its own parts. */
export interface PanelProps {
  readonly always?: (feed: Feed, desk: Desk) => ComponentChildren;
  readonly afterCards?: ComponentChildren;
  readonly onCard?: (crossing: Crossing) => ComponentChildren;
  readonly belowCrossing?: (crossing: Crossing) => ComponentChildren;
  readonly onCommand?: (crossing: string) => void;
}

export function Panel({ always, afterCards, onCard, belowCrossing, onCommand }: PanelProps): VNode {
  const feed = useFeed();
  const desk = useLogin(feed.box?.nowMs ?? 0);
  const alarms = useAlarms(feed, desk);
  const sound = useSound(alarms);
  const chosen = useChosen(feed.crossings);
  usePresence(feed, desk, sound.on);
  return (
    <div class="panel" onAnimationStart={flashInStep}>
      <button class="skip" onClick={() => document.getElementById('alarms')?.focus()}>
        Go to the alarms
      </button>
      <TopBar feed={feed} desk={desk} sound={sound} />
      <Navigation crossings={feed.crossings} chosen={chosen} />
      <main>
        {chosen === undefined ? (
          <div class="overview">
            {feed.crossings.map((crossing) => (
              <Card key={crossing.sheet.name} crossing={crossing}>
                {onCard?.(crossing)}
              </Card>
            ))}
            {afterCards}
          </div>
        ) : (
          <CrossingView key={chosen.sheet.name} crossing={chosen} desk={desk} onCommand={onCommand}>
            {belowCrossing?.(chosen)}
          </CrossingView>
        )}
      </main>
      <AlarmList alarms={alarms} sound={sound} />
      {always?.(feed, desk)}
    </div>
  );
}

/** Marks that flash out of step with each other make the whole display restless. */
function flashInStep({ target }: AnimationEvent): void {
  for (const animation of (target as Element).getAnimations()) animation.startTime = 0;
}

/** Tells the box that somebody is here to hear it. Messages drive this, because a hidden tab's timers are slowed. */
function usePresence({ lostMs }: Feed, desk: Desk, soundOn: boolean): void {
  const sentMs = useRef(-Infinity);
  useEffect(() => {
    if (lostMs !== undefined || performance.now() - sentMs.current < PRESENCE_EVERY_MS) return;
    sentMs.current = performance.now();
    void desk.send('/presence', { soundOn });
  });
}
