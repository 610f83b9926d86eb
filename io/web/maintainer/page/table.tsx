import type { ComponentChildren, JSX } from 'preact';

interface TableProps {
  readonly title: string;
  readonly heads: readonly string[];
  readonly children: ComponentChildren;
}

export function Table({ title, heads, children }: TableProps): JSX.Element {
  return (
    <section class="card">
      <h2>{title}</h2>
      <table>
        <thead>
          <tr>
            {heads.map((head) => (
              <th key={head}>{head}</th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </section>
  );
}

interface StateCellProps {
  /** Absent when it is not known. */
  readonly value: boolean | undefined;
  /** What to say for false and for true. */
  readonly words?: readonly [string, string];
  /** Whether true is abnormal. */
  readonly alarming?: boolean;
}

export function StateCell({ value, words = ['off', 'on'], alarming }: StateCellProps): JSX.Element {
  const look = value === undefined ? 'doubt' : value ? (alarming ? 'bad' : 'on') : 'off';
  return (
    <td class="state">
      <b class={`tag ${look}`}>{value === undefined ? 'unknown' : words[value ? 1 : 0]}</b>
    </td>
  );
}
