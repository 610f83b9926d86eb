/** The buttons. The crossing is the judge of every press: a reason shown beforehand is advice, and disables nothing. */
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Answer } from '../../../opcua/client/ports.ts';
import { clockTime } from './clock.ts';
import type { Crossing } from './use-feed.ts';
import type { Desk } from './use-login.ts';

interface Outcome {
  readonly label: string;
  readonly atMs: number;
  readonly answer?: Answer;
}

interface ControlsProps {
  readonly crossing: Crossing;
  readonly desk: Desk;
  readonly onCommand?: (crossing: string) => void;
}

const resultWords: Readonly<Record<Answer['result'], string>> = {
  accepted: 'accepted',
  refused: 'refused',
  expired: 'not carried out',
  unknown: 'outcome unknown, check the indications',
};

/** A held key must not press a button again and again. */
function ignoreRepeats(event: KeyboardEvent): void {
  if (event.repeat && event.key === 'Enter') event.preventDefault();
}

function whyBarred({ state }: Crossing, { login }: Desk): string {
  if (state.reading === undefined) return 'No contact with the crossing';
  if (!state.duty.here) return state.duty.note;
  if (login === undefined) return 'Log in to use the buttons';
  return login.role === 'signaller' ? '' : 'Only a signaller may use the buttons';
}

export function Controls({ crossing, desk, onCommand }: ControlsProps): VNode {
  const { sheet, state } = crossing;
  const [outcome, setOutcome] = useState<Outcome>();
  const latest = useRef<Outcome | undefined>(undefined);
  const barred = whyBarred(crossing, desk);
  const { buttons, modes } = sortCommands(crossing);

  async function send(label: string, path: string, body: object): Promise<void> {
    const sent = { label, atMs: Date.now() };
    latest.current = sent;
    setOutcome(sent);
    const answer = await desk.send(path, { crossing: sheet.name, ...body });
    if (latest.current === sent) setOutcome({ ...sent, answer });
  }

  function press({ name, label }: Command): void {
    if (barred !== '') return;
    onCommand?.(sheet.name);
    void send(label, '/command', { command: name });
  }

  return (
    <section class="controls" aria-label="Controls" onKeyDown={ignoreRepeats}>
      <div class="buttons">
        {buttons.map((command) => {
          const refusal = state.reading?.refusals[command.name] ?? '';
          return (
            <div key={command.name}>
              <button
                class={`push ${command.name === 'stop' ? 'stop' : ''} ${refusal === '' ? '' : 'would-refuse'}`}
                aria-disabled={barred !== ''}
                aria-describedby={`refusal-${command.name}`}
                onClick={() => press(command)}
              >
                {command.label}
              </button>
              <p id={`refusal-${command.name}`} title={refusal}>
                {refusal}
              </p>
            </div>
          );
        })}
      </div>
      <div class="modes">
        {modes.map((mode) => (
          <Selector key={mode.name} mode={mode} crossing={crossing} barred={barred !== ''} press={press} />
        ))}
        <Holder crossing={crossing} desk={desk} send={send} />
      </div>
      <p class={`outcome ${outcome?.answer?.result ?? ''}`} role="status">
        {outcome && describe(outcome)} {barred && <span class="barred">{barred}</span>}
      </p>
    </section>
  );
}

function describe({ label, atMs, answer }: Outcome): string {
  const result = answer === undefined ? 'sent' : resultWords[answer.result];
  return `${clockTime(atMs)} ${label}: ${result}${answer?.reason ? `. ${answer.reason}` : ''}`;
}

interface Command {
  readonly name: string;
  readonly label: string;
}

interface Mode extends Command {
  readonly on: Command;
  readonly off: Command;
}

/** An indication `x` with commands `x_on` and `x_off` is a mode, and gets a two-way selector. */
function sortCommands({ sheet: { description } }: Crossing): { buttons: Command[]; modes: Mode[] } {
  const commands = description?.commands ?? [];
  const modes = (description?.indications ?? []).flatMap(({ name, label }) => {
    const [on, off] = ['on', 'off'].map((end) => commands.find((command) => command.name === `${name}_${end}`));
    return on && off ? [{ name, label, on, off }] : [];
  });
  return { modes, buttons: commands.filter((it) => !modes.some(({ on, off }) => it === on || it === off)) };
}

function Selector(props: { mode: Mode; crossing: Crossing; barred: boolean; press(command: Command): void }): VNode {
  const { mode, crossing, barred, press } = props;
  const value = crossing.state.reading?.indications[mode.name];
  return (
    <div class="selector" role="group" aria-label={mode.label}>
      <span>{mode.label}</span>
      <button aria-pressed={value === true} aria-disabled={barred} onClick={() => press(mode.on)}>
        On
      </button>
      <button aria-pressed={value === false} aria-disabled={barred} onClick={() => press(mode.off)}>
        Off
      </button>
    </div>
  );
}

interface HolderProps extends Pick<ControlsProps, 'crossing' | 'desk'> {
  send(label: string, path: string, body: object): Promise<void>;
}

function Holder({ crossing: { state }, desk: { login }, send }: HolderProps): VNode | null {
  const holder = state.reading?.holder;
  if (holder === undefined) return null;
  const take = holder !== login?.user && login?.role === 'signaller';
  const label = take ? 'Take control' : 'Release control';
  return (
    <div class="holder">
      <span>{holder === login?.user ? 'You have control' : `${holder || 'Nobody'} has control`}</span>
      {login !== undefined && (take || holder !== '') && (
        <button onClick={() => void send(label, '/control', { take })}>{label}</button>
      )}
    </div>
  );
}
