import { type JSX, render } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Alarms } from './alarms.tsx';
import { RecentClosures } from './closures.tsx';
import { InputsAndOutputs } from './io.tsx';
import { Ladder } from './ladder.tsx';
import { isOn, type Live, useLive, type ViewProps } from './live.ts';
import './page.css';

const VIEWS: readonly { hash: string; title: string; View: (props: ViewProps) => JSX.Element }[] = [
  { hash: '#ladder', title: 'Ladder', View: Ladder },
  { hash: '#io', title: 'I/O and links', View: InputsAndOutputs },
  { hash: '#alarms', title: 'Alarms', View: Alarms },
  { hash: '#closures', title: 'Closures', View: RecentClosures },
];

function useHash(): string {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => setHash(location.hash);
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return hash;
}

/** A word for how the controller is, and what that means when it is not running normally. */
function condition({ description, state, silence }: Live): readonly [string, string] {
  if (description === undefined || state === undefined) return ['Unknown', silence];
  if (isOn(state, description.tripped)) {
    return ['Tripped', 'A logic clause was broken. Every output is held off until a restart, whatever its rung says.'];
  }
  if (!isOn(state, description.ioOk))
    return ['I/O lost', 'A device is not answering. The logic reads its inputs as off.'];
  return isOn(state, description.stopping) ? ['Stopping', 'An orderly stop has been asked for.'] : ['Running', ''];
}

function Page(): JSX.Element {
  const live = useLive();
  const hash = useHash();
  const { description, state } = live;
  const [word, meaning] = condition(live);
  const current = VIEWS.find((view) => view.hash === hash) ?? VIEWS[0];
  const raised = description?.alarms.filter(({ signal }) => isOn(state, signal)).length ?? 0;
  return (
    <div class={state === undefined ? 'unknown' : undefined}>
      <header>
        <div class="identity">
          <h1>{description?.title ?? 'Wigwag'}</h1>
          <span>Maintainer’s page, read-only</span>
          <time>
            {state && new Date(state.wallMs).toLocaleTimeString('en-GB', { timeZone: description?.timeZone })}
          </time>
        </div>
        <nav>
          {VIEWS.map((view) => (
            <a key={view.hash} href={view.hash} aria-current={view === current ? 'page' : undefined}>
              {view.title} {view.View === Alarms && raised > 0 && <b class="tag bad">{raised}</b>}
            </a>
          ))}
        </nav>
        <p role="status" class={meaning === '' ? undefined : 'abnormal'}>
          <b>{word}</b> {meaning}
        </p>
      </header>
      <main>{description && current && <current.View key={description.edition} {...{ description, state }} />}</main>
      <footer>
        {description && [description.order, `Fingerprint ${description.fingerprint}`].filter(Boolean).join(' · ')}
      </footer>
    </div>
  );
}

render(<Page />, document.getElementById('root') as HTMLElement);
