import type { ComponentChildren, VNode } from 'preact';
import { hasMonitor, Monitor } from './camera.tsx';
import { Controls } from './controls.tsx';
import { Indicators, otherIndications, requiredIndications, SignalReasons, Status } from './indicators.tsx';
import { Mimic } from './mimic.tsx';
import { Notices } from './overview.tsx';
import { titleOf } from './reading.ts';
import type { Crossing } from './use-feed.ts';
import type { Desk } from './use-login.ts';

interface CrossingViewProps {
  readonly crossing: Crossing;
  readonly desk: Desk;
  readonly onCommand?: (crossing: string) => void;
  readonly children?: ComponentChildren;
}

export function CrossingView({ crossing, desk, onCommand, children }: CrossingViewProps): VNode {
  const { description, maintainerPage } = crossing.sheet;
  const others = otherIndications(crossing);
  return (
    <div class="crossing">
      <header>
        <h2>{titleOf(crossing.sheet)}</h2>
        <Status crossing={crossing} />
        <Notices crossing={crossing} />
        {maintainerPage && (
          <a href={maintainerPage} target="_blank" rel="noreferrer">
            Maintainer’s page ↗
          </a>
        )}
      </header>
      <div class="working">
        <section class="diagram" aria-label="Diagram">
          <Mimic crossing={crossing} small={false} />
          <SignalReasons crossing={crossing} />
        </section>
        {Boolean(description?.commands.length) && <Controls crossing={crossing} desk={desk} onCommand={onCommand} />}
      </div>
      <div class="side">
        {hasMonitor(crossing) && (
          <section aria-label="CCTV">
            <h3>CCTV</h3>
            <Monitor crossing={crossing} />
          </section>
        )}
        <section class="required" aria-label="Required by the Order">
          <h3>Required by the Order</h3>
          <Indicators crossing={crossing} shown={requiredIndications(crossing)} />
          <p class="order">{description?.order}</p>
        </section>
        {others.length > 0 && (
          <section class="others" aria-label="Other indications">
            <h3>Other indications</h3>
            <Indicators crossing={crossing} shown={others} />
          </section>
        )}
      </div>
      {children}
    </div>
  );
}
