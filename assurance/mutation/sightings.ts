/**
 * What the logic went through in each run, unchanged. A mutant whose rule gives the same answer in every scan of a run
 * leaves that run as it was, so the run need not be tried on it.
 */
import type { Program, Rule, SignalId } from '../../dsl/program.ts';
import { compileCondition, operandsOf } from '../../runtime/evaluate.ts';
import type { Mutant } from './mutants.ts';

/** A scan's values and those of the scan before it, with the runs in which that pair came about. */
interface Sighting {
  readonly now: Uint8Array;
  readonly previous: Uint8Array;
  readonly runs: Set<number>;
}

function addTo(
  sightings: Map<string, Sighting>,
  key: string,
  { now, previous }: Omit<Sighting, 'runs'>,
  runs: Iterable<number>,
): void {
  const sighting = sightings.get(key) ?? { now, previous, runs: new Set() };
  for (const run of runs) sighting.runs.add(run);
  sightings.set(key, sighting);
}

/** A rung's or latch's next value, or a timer's condition. */
function answerOf(rule: Rule, signal: SignalId, { now, previous }: Sighting): boolean {
  if (rule.kind === 'input') return false;
  if (rule.kind !== 'latch') return compileCondition(rule.when, now, previous)();
  const [set, reset] = [rule.set, rule.reset].map((condition) => compileCondition(condition, now, previous)());
  if (set !== reset) return set === true;
  return set ? rule.priority === 'set' : previous[signal] === 1;
}

export class Sightings {
  readonly #program: Program;
  readonly #logicCount: number;
  readonly #all = new Map<string, Sighting>();
  /** The last rule asked about, and one sighting for each state of its operands. */
  #narrowed: { readonly signal: SignalId; readonly sightings: readonly Sighting[] } | undefined;

  constructor(program: Program) {
    this.#program = program;
    this.#logicCount = program.signals.findLastIndex(({ part }) => part === 'logic') + 1;
  }

  /** Gives a function to be told of each scan of a run. */
  follow(run: number): (values: Readonly<Uint8Array>) => void {
    const { signals } = this.#program;
    const live = signals.findIndex(({ name }) => name === 'system.live');
    const isRetained = signals.map(({ rule }) => rule.kind === 'latch' && rule.retained !== undefined);
    const keyOf = (bits: Uint8Array): string => Buffer.from(bits).toString('latin1');
    let last = new Uint8Array(this.#logicCount);
    return (values) => {
      const now = values.slice(0, this.#logicCount);
      // Idle scans are skipped, and a scan that is not live may be the first after a restart.
      const befores = [last, now, ...(now[live] === 1 ? [] : [last.map((bit, id) => (isRetained[id] ? bit : 0))])];
      for (const previous of befores) addTo(this.#all, keyOf(previous) + keyOf(now), { now, previous }, [run]);
      last = now;
    };
  }

  /** The runs that a mutant could change. */
  runsTouchedBy({ signal, rule: changed }: Mutant): Set<number> {
    const rule = this.#program.signals[signal]?.rule as Rule;
    const isRetimed = 'presetMs' in rule && 'presetMs' in changed && rule.presetMs !== changed.presetMs;
    const touched = this.#sightingsOf(signal, rule).filter((sighting) => {
      const answer = answerOf(rule, signal, sighting);
      return isRetimed ? answer : answer !== answerOf(changed, signal, sighting);
    });
    return new Set(touched.flatMap(({ runs }) => [...runs]));
  }

  #sightingsOf(signal: SignalId, rule: Rule): readonly Sighting[] {
    if (this.#narrowed?.signal !== signal) {
      const { now, previous } = operandsOf(rule);
      const [read, remembered] = [[...now], [...previous, signal]];
      const distinct = new Map<string, Sighting>();
      for (const sighting of this.#all.values()) {
        const bits = [...read.map((id) => sighting.now[id]), ...remembered.map((id) => sighting.previous[id])];
        addTo(distinct, bits.join(''), sighting, sighting.runs);
      }
      this.#narrowed = { signal, sightings: [...distinct.values()] };
    }
    return this.#narrowed.sightings;
  }
}
