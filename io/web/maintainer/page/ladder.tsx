/** The ladder, with its contacts and coils lit and its timers counting. */
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Description, RungView, State } from '../messages.ts';
import { isOn, type ViewProps } from './live.ts';

/** An edge lasts one scan, far too short to see, so its contact is shown as it rests. */
function isLit({ dataset }: SVGElement, state: State): boolean {
  const value = isOn(state, Number(dataset.signal));
  if (dataset.contact === undefined) return value;
  const isEdge = dataset.contact === 'starts' || dataset.contact === 'ends';
  return (value && !isEdge) !== (dataset.closed !== undefined);
}

function light(root: HTMLElement, state: State | undefined): void {
  const elapsedMs = new Map(state?.timers.map((timer) => [timer.signal, timer.elapsedMs]));
  for (const element of root.querySelectorAll<SVGElement>('[data-signal]')) {
    element.classList.toggle('lit', state !== undefined && isLit(element, state));
    if (element.dataset.load !== 'timer') continue;
    const ms = elapsedMs.get(Number(element.dataset.signal));
    const count = element.querySelector('.count') as SVGElement;
    const words = ms === undefined ? '' : `running: ${(ms / 1000).toFixed(1)} s`;
    if (count.textContent !== words) count.textContent = words;
  }
}

const matches = ({ number, words }: RungView, wanted: string): boolean =>
  /^\d+$/.test(wanted) ? number === wanted : wanted.split(/\s+/).every((word) => words.includes(word));

function Blocks({ blocks, wanted }: { blocks: Description['blocks']; wanted: string }): JSX.Element {
  const found = blocks.filter(({ rungs }) => rungs.some((rung) => matches(rung, wanted)));
  if (found.length === 0) return <p>No rung matches.</p>;
  return (
    <>
      {found.map(({ title, rungs }) => (
        <section key={title}>
          <h2>{title}</h2>
          {rungs
            .filter((rung) => matches(rung, wanted))
            .map(({ number, svg }) => (
              <div key={number} class="rung drawing" dangerouslySetInnerHTML={{ __html: svg }} />
            ))}
        </section>
      ))}
    </>
  );
}

export function Ladder({ description, state }: ViewProps): JSX.Element {
  const { blocks, key } = description;
  const root = useRef<HTMLDivElement>(null);
  const [search, setSearch] = useState('');
  const [target, setTarget] = useState<{ readonly number: string }>();
  const drawn = useMemo(() => <Blocks blocks={blocks} wanted={search.trim().toLowerCase()} />, [blocks, search]);
  useLayoutEffect(() => light(root.current as HTMLElement, state));
  useLayoutEffect(() => {
    const rung = document.getElementById(`rung-${target?.number}`)?.closest('.rung');
    rung?.scrollIntoView({ block: 'center' });
    rung?.classList.add('found');
    return () => rung?.classList.remove('found');
  }, [target]);

  function goTo(rung: RungView | undefined): void {
    if (rung === undefined) return;
    setSearch('');
    setTarget({ number: rung.number });
  }

  function followContact(event: Event): void {
    const signal = Number((event.target as Element).closest<SVGElement>('[data-contact]')?.dataset.signal);
    goTo(blocks.flatMap(({ rungs }) => rungs).find(({ signals }) => signals.includes(signal)));
  }

  return (
    <div class="split">
      <aside>
        <input
          type="search"
          aria-label="Find a name or a rung number"
          placeholder="Name or rung number"
          value={search}
          onInput={(event) => setSearch(event.currentTarget.value)}
        />
        {blocks.map(({ title, rungs }) => (
          <button
            key={title}
            class="block"
            style={{ '--depth': title.split(' / ').length - 1 }}
            onClick={() => goTo(rungs[0])}
          >
            {title.split(' / ').at(-1)}
          </button>
        ))}
      </aside>
      <div class="card" ref={root} onClick={followContact}>
        <details>
          <summary>A filled contact conducts; a filled coil is on. Click a contact to go to its coil. Key…</summary>
          <div class="drawing" dangerouslySetInnerHTML={{ __html: key }} />
        </details>
        {drawn}
      </div>
    </div>
  );
}
