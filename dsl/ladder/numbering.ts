/** The order and numbers of the rungs. The ladder, the export and the report all cite these. */
import type { Place, Program, Signal, SignalId } from '../program.ts';
import { letters } from './layout.ts';
import { signalsRead } from './network.ts';

export interface Rung {
  readonly id: SignalId;
  readonly signal: Signal;
  /** Such as `12`; or `12a` for a timer or other part that the compiler took out of rung 12. */
  readonly number: string;
  /** The numbered rung that this is, or is a part of. */
  readonly owner: SignalId;
  readonly block: string;
}

export interface Numbering {
  /** By signal, in the order in which they are drawn. */
  readonly rungs: ReadonlyMap<SignalId, Rung>;
  /** The rungs that have a contact of each signal. */
  readonly readers: ReadonlyMap<SignalId, readonly Rung[]>;
}

export const isGenerated = ({ name }: Signal): boolean => name.includes('#');

/** A generated signal with words of its own, such as a way out of a step or a refusal, is a rung in its own right. */
const isPart = (signal: Signal): boolean => isGenerated(signal) && signal.description === '';

export function signalOf(program: Program, id: SignalId): Signal {
  return program.signals[id] as Signal;
}

export function numberRungs(program: Program): Numbering {
  const drawn = drawingOrder(program);
  const isDrawn = new Set(drawn);
  const rungs = new Map<SignalId, Rung>();
  const claimed = new Set<SignalId>();

  function partsOf(id: SignalId): SignalId[] {
    return signalsRead(signalOf(program, id).rule).flatMap((part) => {
      if (!isDrawn.has(part) || claimed.has(part) || !isPart(signalOf(program, part))) return [];
      claimed.add(part);
      return [...partsOf(part), part];
    });
  }

  const parts = new Map(drawn.filter((id) => !isPart(signalOf(program, id))).map((id) => [id, partsOf(id)]));
  let count = 0;
  for (const owner of drawn.filter((id) => !claimed.has(id))) {
    count += 1;
    const signal = signalOf(program, owner);
    const { block } = signal;
    parts.get(owner)?.forEach((id, index) => {
      const number = `${count}${letters(index).toLowerCase()}`;
      rungs.set(id, { id, signal: signalOf(program, id), number, owner, block });
    });
    rungs.set(owner, { id: owner, signal, number: String(count), owner, block });
  }
  return { rungs, readers: readersOf(rungs.values()) };
}

function readersOf(rungs: Iterable<Rung>): Map<SignalId, Rung[]> {
  const readers = new Map<SignalId, Rung[]>();
  for (const rung of rungs) {
    for (const id of signalsRead(rung.signal.rule)) {
      if (readers.get(id)?.push(rung) === undefined) readers.set(id, [rung]);
    }
  }
  return readers;
}

/**
 * Rungs stand as they are written in their block. Blocks run from the inputs towards the outputs, each followed by
 * the blocks that it uses.
 */
function drawingOrder(program: Program): SignalId[] {
  const ids = program.signals.flatMap(({ part, rule }, id) => (part === 'logic' && rule.kind !== 'input' ? [id] : []));
  const blocks = Map.groupBy(ids, (id) => signalOf(program, id).block);
  const ranks = new Map<string, number>();
  // The uses of one block stay together, in the order of their arguments.
  const keyOf = (block: string): string => {
    const names = block === '' ? [] : block.split(' / ');
    const keys = names.map((name, depth) => {
      const family = [...names.slice(0, depth), name.replace(/\(.*/s, '')].join(' / ');
      if (!ranks.has(family)) ranks.set(family, ranks.size);
      return `${String(ranks.get(family)).padStart(8, '0')}${name}`;
    });
    return keys.join('\0');
  };
  const placeOf = (id: SignalId): Place => signalOf(program, id).place;
  const asWritten = (a: SignalId, b: SignalId): number =>
    placeOf(a).line - placeOf(b).line || placeOf(a).column - placeOf(b).column;
  return [...blocks]
    .map(([block, members]) => ({ key: keyOf(block), members }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .flatMap(({ members }) => members.sort(asWritten));
}
