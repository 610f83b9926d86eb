import type { VNode } from 'preact';
import type { CrossingDescription } from '../../../opcua/model.ts';
import { summarise } from './reading.ts';
import type { Crossing } from './use-feed.ts';

type Indication = CrossingDescription['indications'][number];

/** The library's indications that can mean trouble, and the value with which each does. */
const ABNORMAL = new Map([
  ['main_power', false],
  ['local_control', true],
  ['approach_locked', true],
  ['failed', true],
]);

function isAbnormal({ state }: Crossing, name: string): boolean {
  return ABNORMAL.has(name) && state.reading?.indications[name] === ABNORMAL.get(name);
}

export function requiredIndications({ sheet }: Crossing): Indication[] {
  return sheet.description?.indications.filter(({ requiredBy }) => requiredBy !== undefined) ?? [];
}

/** Leaves out the reasons for holding a signal, which have a line of their own. */
export function otherIndications({ sheet }: Crossing): Indication[] {
  const all = sheet.description?.indications ?? [];
  return all.filter(({ name, requiredBy }) => requiredBy === undefined && !name.startsWith('held.'));
}

export function abnormalIndications(crossing: Crossing): Indication[] {
  const all = crossing.sheet.description?.indications ?? [];
  return all.filter(({ name }) => ABNORMAL.get(name) === true && isAbnormal(crossing, name));
}

export function Indicators({ crossing, shown }: { crossing: Crossing; shown: readonly Indication[] }): VNode {
  return (
    <ul class="indicators">
      {shown.map(({ name, label, requiredBy }) => {
        const value = crossing.state.reading?.indications[name];
        let word = 'unknown';
        if (value !== undefined) word = value ? 'yes' : 'no';
        return (
          <li key={name} class={`${word} ${isAbnormal(crossing, name) ? 'abnormal' : ''}`} title={requiredBy}>
            <span class="bulb" aria-hidden="true" />
            <span class="label">{label}</span> <span class="word">{word}</span>
          </li>
        );
      })}
    </ul>
  );
}

export function Status({ crossing }: { crossing: Crossing }): VNode {
  const { words, kind } = summarise(crossing.sheet, crossing.state);
  return <span class={`status ${kind}`}>{words}</span>;
}

/** For each protecting signal: released, or every reason that the crossing gives for holding it. */
export function SignalReasons({ crossing: { sheet, state } }: { crossing: Crossing }): VNode {
  const { reading } = state;
  return (
    <dl class="reasons">
      {sheet.description?.equipment.railSignals.map(({ name, label }) => {
        const released = reading?.points[`signal.${name}.release`];
        const reasons = sheet.description?.indications
          .filter((it) => it.name.startsWith(`held.${name}.`) && reading?.indications[it.name] === true)
          .map((it) => it.label);
        let word = 'Unknown';
        if (released !== undefined) word = released ? 'Released' : 'Not released';
        return (
          <div key={name} class={word.toLowerCase().replace(' ', '-')}>
            <dt>Signal {label}</dt>
            <dd>
              <strong>{word}</strong> {released === false && reasons?.join(' · ')}
            </dd>
          </div>
        );
      })}
    </dl>
  );
}
