import type { ComponentChildren, VNode } from 'preact';
import { AlarmBadge } from './alarm-mark.tsx';
import { abnormalIndications, Indicators, requiredIndications, Status } from './indicators.tsx';
import { Mimic } from './mimic.tsx';
import { linkTo } from './navigation.tsx';
import { titleOf } from './reading.ts';
import type { Crossing } from './use-feed.ts';

/** What the signaller must know about how a crossing is being worked: who has it, and anything out of the ordinary. */
export function Notices({ crossing }: { crossing: Crossing }): VNode {
  const { here, note } = crossing.state.duty;
  return (
    <div class="notices">
      {abnormalIndications(crossing).map(({ name, label }) => (
        <span key={name} class="notice abnormal">
          {label}
        </span>
      ))}
      {note !== '' && <span class={`notice ${here ? '' : 'elsewhere'}`}>{note}</span>}
    </div>
  );
}

export function Card({ crossing, children }: { crossing: Crossing; children?: ComponentChildren }): VNode {
  const title = titleOf(crossing.sheet);
  return (
    <article class="card" aria-label={title}>
      <header>
        <h2>
          <a href={linkTo(crossing.sheet.name)}>{title}</a>
        </h2>
        <AlarmBadge state={crossing.state} />
        <Status crossing={crossing} />
      </header>
      <div class="picture">
        <Mimic crossing={crossing} small={true} />
        <Notices crossing={crossing} />
      </div>
      <Indicators crossing={crossing} shown={requiredIndications(crossing)} />
      {children}
    </article>
  );
}
