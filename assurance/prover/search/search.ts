/** Decides whether a goal can be met: searches an abstraction, and makes it stricter after each impossible history. */
import type { SignalId } from '../../../dsl/program.ts';
import type { Literal } from '../circuit.ts';
import type { Cube, Step } from '../step.ts';
import { type Trace, upTo } from '../trace.ts';
import { Abstraction, type Goal } from './abstraction.ts';
import { type Budget, OutOfTime } from './budget.ts';
import type { Predecessor } from './predecessor.ts';
import { Reachability } from './reachability.ts';
import { Unrolling } from './unrolling.ts';

export type Finding =
  | { readonly kind: 'unreachable'; readonly cubes: readonly Cube[] }
  | { readonly kind: 'reached'; readonly trace: Trace }
  | { readonly kind: 'out of time' | 'unconfirmed' };

export interface Question extends Goal {
  /** Whether a history really meets the goal. */
  readonly confirm: (trace: Trace) => boolean;
}

/** Searches for a scan in which a signal is true. */
export function searchFor(
  step: Step,
  signal: SignalId,
  given: Literal,
  known: readonly Cube[],
  budget: Budget,
): Finding {
  const confirm = (trace: Trace): boolean => upTo(step.program, trace, signal) !== undefined;
  return search(step, { target: step.value(signal), given, confirm }, known, budget);
}

/** `known` cubes must be out of reach of every history in which the question's `given` holds. */
export function search(step: Step, question: Question, known: readonly Cube[], budget: Budget): Finding {
  const view = new Abstraction(step, question);
  try {
    const reachability = new Reachability(view, known, budget);
    for (;;) {
      const reach = reachability.run();
      if ('unreachable' in reach) return { kind: 'unreachable', cubes: reach.unreachable };
      const finding = examine(view, reach.path, question, budget);
      if (finding !== undefined) return finding;
      reachability.refined();
    }
  } catch (error) {
    if (error instanceof OutOfTime) return { kind: 'out of time' };
    throw error;
  }
}

/** Finds real times for a path. If there are none, adds to the abstraction the least that rules the path out. */
function examine(
  view: Abstraction,
  path: readonly Predecessor[],
  question: Question,
  budget: Budget,
): Finding | undefined {
  const unrolling = new Unrolling(view, path.length, budget);
  const { solver, exact, steady } = unrolling;
  path.forEach(({ reasons }, index) => reasons.forEach((reason) => solver.add([unrolling.at(index, reason)])));
  const inForce = [...switches(exact, view.exact, true), ...switches(steady, view.steady, true)];
  const possible = (more: readonly number[]): boolean => solver.solve([...inForce, ...more], budget);
  // A flasher on time breaks a long wait into many steps, and its phase seldom matters: so it is the last resort.
  const loose = [...exact].filter(([clock]) => !view.exact.has(clock));
  const clocks = (flashing: boolean): number[] =>
    loose.filter(([clock]) => view.step.flashers.has(clock) === flashing).map(([, each]) => each);
  const [timers, flashers, bits] = [clocks(false), clocks(true), switches(steady, view.steady, false)];
  let needed: number[] | undefined;
  for (const more of [timers, [...timers, ...bits], [...timers, ...flashers], [...timers, ...bits, ...flashers]]) {
    if (!possible(more)) {
      needed = more.filter((each) => solver.core.has(each));
      break;
    }
    const trace = unrolling.trace();
    if (question.confirm(trace)) return { kind: 'reached', trace };
  }
  if (needed === undefined) return { kind: 'unconfirmed' };
  for (const spare of needed.toReversed()) {
    const fewer: number[] = needed.filter((each) => each !== spare);
    if (fewer.length < needed.length && !possible(fewer)) needed = fewer.filter((each) => solver.core.has(each));
  }
  if (needed.length === 0) return { kind: 'unconfirmed' };
  for (const [clock, each] of exact) if (needed.includes(each)) view.exact.add(clock);
  for (const [bit, each] of steady) if (needed.includes(each)) view.steady.add(bit);
  return undefined;
}

function switches(all: ReadonlyMap<number, number>, chosen: ReadonlySet<number>, on: boolean): number[] {
  return [...all].filter(([key]) => chosen.has(key) === on).map(([, each]) => each);
}
