/** The health of the scan and of each link, and every field point. */
import type { JSX } from 'preact';
import type { PointView, State } from '../messages.ts';
import { isOn, type ViewProps } from './live.ts';
import { StateCell, Table } from './table.tsx';

const count = (value: number): string => value.toLocaleString('en-GB');

function Points({ title, points, state }: { title: string; points: PointView[]; state?: State }): JSX.Element {
  return (
    <Table title={title} heads={['State', 'Point', 'On when', 'Address']}>
      {points.map(({ signal, name, description, address, deviceOk }) => (
        <tr key={name} data-name={name}>
          <StateCell value={isOn(state, deviceOk) ? isOn(state, signal) : undefined} />
          <td>{name}</td>
          <td>{description}</td>
          <td class="quiet">{address}</td>
        </tr>
      ))}
    </Table>
  );
}

export function InputsAndOutputs({ description, state }: ViewProps): JSX.Element {
  const health = state?.health;
  const points = (direction: string): PointView[] => description.points.filter((one) => one.direction === direction);
  const unknown = (
    <tr>
      <StateCell value={undefined} />
    </tr>
  );
  const linkHeads = ['Link', 'Device', 'Address', 'Round trip', 'Requests', 'Errors', 'Reconnections', 'Last problem'];
  return (
    <>
      <Table title="Links" heads={linkHeads}>
        {health?.devices.map((device) => (
          <tr key={device.name} data-name={device.name}>
            <StateCell value={!device.ok} words={['healthy', 'LOST']} alarming />
            <td>{device.name}</td>
            <td>{device.url}</td>
            <td>{device.ok ? `${device.roundTripMs.toFixed(1)} ms` : ''}</td>
            <td>{count(device.requests)}</td>
            <td>{count(device.errors)}</td>
            <td>{count(device.reconnects)}</td>
            <td>{device.problem || 'none'}</td>
          </tr>
        )) ?? unknown}
      </Table>
      <Table title="Scan" heads={['Period', 'Scans', 'Longest gap', `Overruns (over ${description.longestScanMs} ms)`]}>
        {health === undefined ? (
          unknown
        ) : (
          <tr>
            <td>{health.periodMs} ms</td>
            <td>{count(health.scans)}</td>
            <td>{health.longestGapMs.toFixed(1)} ms</td>
            <td>{count(health.overruns)}</td>
          </tr>
        )}
      </Table>
      <Points title="Inputs" points={points('input')} state={state} />
      <Points title="Outputs" points={points('output')} state={state} />
    </>
  );
}
