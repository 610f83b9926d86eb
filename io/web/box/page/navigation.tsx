import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { AlarmBadge } from './alarm-mark.tsx';
import { Status } from './indicators.tsx';
import { titleOf } from './reading.ts';
import type { Crossing } from './use-feed.ts';

export function linkTo(crossing: string): string {
  return `#/${encodeURIComponent(crossing)}`;
}

/** The crossing that the address names; undefined for the overview. */
export function useChosen(crossings: readonly Crossing[]): Crossing | undefined {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => addEventListener('hashchange', () => setHash(location.hash)), []);
  return crossings.find(({ sheet }) => linkTo(sheet.name) === hash);
}

export function Navigation({ crossings, chosen }: { crossings: readonly Crossing[]; chosen?: Crossing }): VNode {
  return (
    <nav aria-label="Crossings">
      <a href="#/" class="all" aria-current={chosen === undefined ? 'page' : undefined}>
        Overview
      </a>
      {crossings.map((crossing) => (
        <a
          key={crossing.sheet.name}
          href={linkTo(crossing.sheet.name)}
          aria-current={crossing === chosen ? 'page' : undefined}
        >
          <span class="title">{titleOf(crossing.sheet)}</span>
          <Status crossing={crossing} />
          <AlarmBadge state={crossing.state} />
        </a>
      ))}
    </nav>
  );
}
