import type { VNode } from 'preact';
import { linkTo } from '../../box/page/navigation.tsx';
import { post } from '../../box/page/requests.ts';
import type { Lever, Pull, SimulatedCrossing } from '../protocol.ts';

/** A pull that is lost needs no message of its own: the lever does not move, and the panel says why. */
export function pull(crossing: string, { label, on }: Lever): void {
  post('/demo/pull', { crossing, label, on: on !== true } satisfies Pull).catch(() => undefined);
}

function LeverButton({ crossing, lever, text }: { crossing: string; lever: Lever; text?: string }): VNode {
  return (
    <button aria-pressed={lever.on} aria-disabled={lever.barred} onClick={() => pull(crossing, lever)}>
      {text ?? lever.label}
    </button>
  );
}

export function Simulator({ crossing }: { crossing: SimulatedCrossing | undefined }): VNode | null {
  if (crossing === undefined) return null;
  return (
    <section class="simulator" aria-label="Simulator">
      <header>
        <h3>Simulator</h3>
        <p>{crossing.latest}</p>
      </header>
      <div class="levers">
        {[...Map.groupBy(crossing.levers, ({ group }) => group)].map(([group, levers]) => (
          <div key={group} role="group" aria-label={group} class={group.toLowerCase()}>
            <h4>{group}</h4>
            {levers.map((lever) => (
              <LeverButton key={lever.label} crossing={crossing.name} lever={lever} />
            ))}
          </div>
        ))}
      </div>
    </section>
  );
}

export function CardLevers({ crossing }: { crossing: SimulatedCrossing | undefined }): VNode | null {
  const trains = crossing?.levers.filter(({ group }) => group === 'Trains') ?? [];
  const lever = trains.find(({ barred }) => !barred) ?? trains[0];
  if (crossing === undefined || lever === undefined) return null;
  return (
    <footer class="simulator">
      <p title={crossing.latest}>{crossing.latest}</p>
      <LeverButton crossing={crossing.name} lever={lever} text="Send a train" />
    </footer>
  );
}

export function Guide({ simulated }: { simulated: readonly SimulatedCrossing[] }): VNode {
  const worked = simulated.find(({ levers }) => levers.some(({ group }) => group === 'Signaller'))?.name;
  return (
    <aside class="simulator guide">
      <h3>This is a simulation</h3>
      <p>The controllers and the panel are real. The equipment and the trains are not, and their controls are blue.</p>
      <ul>
        <li>Send a train, and watch the road close.</li>
        <li>Open a crossing to break something, hear the alarm and mend it.</li>
        {worked && (
          <li>
            Work <a href={linkTo(worked)}>{worked}</a> as its signaller: take over, send a train, press Lower, and press
            Crossing Clear once the barriers are down. When the train has gone, press Raise.
          </li>
        )}
      </ul>
    </aside>
  );
}
