import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { BoxState } from '../protocol.ts';
import { clockTime } from './clock.ts';
import type { Feed } from './use-feed.ts';
import type { Desk } from './use-login.ts';
import type { Sound } from './use-sound.ts';

export function TopBar({ feed: { box, lostMs }, desk, sound }: { feed: Feed; desk: Desk; sound: Sound }): VNode {
  return (
    <header class="top">
      <img src="/icon.svg" alt="" width={28} height={28} />
      <h1>
        {box?.name} <span>signal box</span>
      </h1>
      {box?.handOver && <HandOver {...box.handOver} desk={desk} />}
      <SoundState sound={sound} />
      <Who desk={desk} />
      {/* The box's own time, so that a clock that moves shows that the whole path to the screen is working. */}
      <time>{box === undefined || lostMs !== undefined ? '--:--:--' : clockTime(box.wallMs)}</time>
    </header>
  );
}

function SoundState({ sound: { on, ringing, silencedS, test } }: { sound: Sound }): VNode {
  let [look, words] = ['on', 'Sound on'];
  if (!on) [look, words] = ['off', 'Sound is off: alarms cannot be heard'];
  else if (ringing) [look, words] = ['ringing', 'Sound on: ringing'];
  else if (silencedS > 0) [look, words] = ['silenced', `Silenced for ${silencedS} s`];
  return (
    <div class={`sound ${look}`} role="group" aria-label="Sound">
      <svg viewBox="0 0 20 16" aria-hidden="true">
        <path class="horn" d="M1 5.5h3.5L9 2v12l-4.5-3.5H1z" />
        <path d={on && look !== 'silenced' ? 'M12 5q2 3 0 6M15 2.5q4 5.5 0 11' : 'M12.5 5l6 6m0-6-6 6'} />
      </svg>
      <span>{words}</span>
      <button onClick={test}>{on ? 'Test' : 'Turn on'}</button>
    </div>
  );
}

function HandOver({ closed, refusal, desk }: NonNullable<BoxState['handOver']> & { desk: Desk }): VNode {
  const [failure, setFailure] = useState('');
  const barred = desk.login === undefined || (!closed && refusal !== '');
  const change = async (): Promise<void> => setFailure((await desk.send('/duty', { closed: !closed })).reason);
  return (
    <div class="hand-over" role="group" aria-label="Hand-over">
      <strong class={closed ? 'closed' : ''}>{closed ? 'Box closed' : 'Box open'}</strong>
      <button aria-disabled={barred} onClick={() => barred || void change()}>
        {closed ? 'Open the box' : 'Close the box'}
      </button>
      <span>{closed || refusal === '' ? failure : `Cannot close: ${refusal}`}</span>
    </div>
  );
}

function Who({ desk }: { desk: Desk }): VNode {
  if (desk.login === undefined) return <LoginForm desk={desk} />;
  return (
    <div class="who">
      <span>
        {desk.login.user} <small>{desk.login.role}</small>
      </span>
      <button onClick={desk.logOut}>Log out</button>
    </div>
  );
}

/** In the bar and not in a dialogue, so that nothing ever covers a crossing or an alarm. */
function LoginForm({ desk }: { desk: Desk }): VNode {
  const [failure, setFailure] = useState('');
  const [busy, setBusy] = useState(false);
  const form = useRef<HTMLFormElement>(null);

  async function submit(): Promise<void> {
    setFailure('');
    setBusy(true);
    const fields = Object.fromEntries(new FormData(form.current ?? undefined));
    await desk.logIn('/login', fields).catch((error: Error) => setFailure(error.message));
    setBusy(false);
  }

  return (
    <form class="who" ref={form} onSubmit={(event) => (event.preventDefault(), busy || void submit())}>
      <input name="user" aria-label="Name" placeholder="Name" autocomplete="username" required />
      <input name="password" type="password" aria-label="Password" placeholder="Password" required />
      <button aria-disabled={busy}>Log in</button>
      {failure !== '' && <p role="alert">{failure}</p>}
    </form>
  );
}
