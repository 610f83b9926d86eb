/** The alarms, raised ones first, and the indications that the signal box is given. */
import type { JSX } from 'preact';
import type { AnnunciationView } from '../messages.ts';
import { isOn, type ViewProps } from './live.ts';
import { StateCell, Table } from './table.tsx';

export function Alarms({ description: { alarms, indications }, state }: ViewProps): JSX.Element {
  const row = ({ signal, name, label, requiredBy }: AnnunciationView, alarming: boolean): JSX.Element => (
    <tr key={name} data-name={name}>
      <StateCell
        value={state && isOn(state, signal)}
        words={alarming ? ['clear', 'RAISED'] : undefined}
        alarming={alarming}
      />
      <td>{label}</td>
      <td class="quiet">{name}</td>
      <td class="quiet cite">{requiredBy}</td>
    </tr>
  );
  const raisedFirst = alarms.toSorted((a, b) => Number(isOn(state, b.signal)) - Number(isOn(state, a.signal)));
  return (
    <>
      <Table title="Alarms" heads={['State', 'Alarm', 'Name', 'Required by']}>
        {raisedFirst.map((alarm) => row(alarm, true))}
      </Table>
      <Table title="Indications" heads={['State', 'Indication', 'Name', 'Required by']}>
        {indications.map((indication) => row(indication, false))}
      </Table>
    </>
  );
}
