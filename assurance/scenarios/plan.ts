/** Checks a scenario's actions against its crossing, before anything runs. */
import type { Diagnostic } from '../../dsl/diagnostics/diagnostic.ts';
import type { Clause, Place, Program } from '../../dsl/program.ts';
import type { Action, Expectation, Scenario, Step } from '../../dsl/scenario.ts';
import type { StartOptions } from '../simulator/rig.ts';
import { type Reader, readAction } from './cabinet-actions.ts';
import { meet } from './expectation.ts';
import { type RawMove, rawVerbs } from './raw.ts';
import { checkDuration, type Move, readStartOptions, stageVerbs } from './stage-actions.ts';
import { BadStep, byName, type Words } from './words.ts';

/** A step is something to do, or says that one of some equipment clauses is to be broken. */
export type PlannedStep<Doing> = { readonly step: Step } & (
  { readonly move: Doing } | { readonly breach: readonly Clause[] }
);

/** A scenario that is ready to run on its program, or on any with the same signals. */
export type Plan = {
  readonly title: string;
  readonly place: Place;
  /** Stored values of retained latches. */
  readonly given: ReadonlyMap<string, boolean>;
} & (
  | { readonly kind: 'raw'; readonly steps: readonly PlannedStep<RawMove>[] }
  | { readonly kind: 'staged'; readonly cold?: StartOptions; readonly steps: readonly PlannedStep<Move>[] }
);

/** The plans of the scenarios with no fault, and the faults of the rest. */
export function planScenarios(
  program: Program,
  scenarios: readonly Scenario[],
): { readonly plans: Plan[]; readonly diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  const plans = scenarios.flatMap((scenario) => {
    const planner = new Planner(program);
    const plan = planner.plan(scenario);
    for (const { place, message } of planner.faults) {
      diagnostics.push({ code: 'bad-step', severity: 'error', message, place, notes: [] });
    }
    return planner.faults.length === 0 ? [plan] : [];
  });
  return { plans, diagnostics };
}

function readBreach(words: Words, { clauses }: Program): Clause[] {
  const checked = clauses.filter(({ checks }) => checks.length > 0);
  const known = new Map([...Map.groupBy(checked, ({ id }) => id), ...Map.groupBy(checked, ({ cite }) => cite)]);
  const equipment = words.named('clause', known).filter(({ kind }) => kind === 'equipment');
  if (equipment.length > 0) return equipment;
  return words.reject(
    'Only an equipment clause can be expected to break. The logic must keep this one whatever happens.',
  );
}

function isVerb(step: Step | undefined, verb: string): step is Action {
  return step?.kind === 'action' && step.verb === verb;
}

class Planner {
  readonly faults: BadStep[] = [];
  readonly #program: Program;
  readonly #given = new Map<string, boolean>();
  #mayBeGiven = false;

  constructor(program: Program) {
    this.#program = program;
  }

  plan({ title, place, steps }: Scenario): Plan {
    const [first, ...rest] = steps;
    const heading = { title, place, given: this.#given };
    const setting = { program: this.#program };
    this.#mayBeGiven = isVerb(first, 'raw') || isVerb(first, 'cold');
    if (isVerb(first, 'raw')) {
      this.#attempt(() => readAction(first, { raw: () => undefined }, setting));
      return { ...heading, kind: 'raw', steps: this.#steps(rest, rawVerbs, rawExpectation) };
    }
    const readCold = (words: Words): StartOptions => (words.keyword(['start']), readStartOptions(words));
    const cold = isVerb(first, 'cold')
      ? this.#attempt(() => readAction(first, { cold: readCold }, setting))
      : undefined;
    const later = this.#mayBeGiven ? rest : steps;
    return { ...heading, kind: 'staged', cold, steps: this.#steps(later, stageVerbs, stagedExpectation) };
  }

  #steps<Doing>(
    steps: readonly Step[],
    verbs: Readonly<Record<string, Reader<Doing>>>,
    expectation: (step: Expectation) => Doing,
  ): PlannedStep<Doing>[] {
    const setting = { program: this.#program, trains: [] };
    type Read = { move: Doing } | { breach: Clause[] } | undefined;
    const misplaced = (words: Words): never => words.reject('This must be the first step of its scenario.');
    const readers: Record<string, Reader<Read>> = {
      breach: (words) => ({ breach: readBreach(words, this.#program) }),
      given: (words) => void this.#readGiven(words),
      raw: misplaced,
      cold: misplaced,
    };
    for (const [verb, read] of Object.entries(verbs)) readers[verb] = (words) => ({ move: read(words, setting) });
    return steps.flatMap((step) => {
      this.#mayBeGiven &&= step.kind === 'action' && ['given', 'input'].includes(step.verb);
      const read = this.#attempt<Read>(() =>
        step.kind === 'expect' ? { move: expectation(step) } : readAction(step, readers, setting),
      );
      return read === undefined ? [] : [{ step, ...read }];
    });
  }

  #readGiven(words: Words): void {
    if (!this.#mayBeGiven) words.reject('"given" must come straight after "raw" or "cold start".');
    const latches = this.#program.signals.filter(({ rule }) => rule.kind === 'latch' && rule.retained !== undefined);
    this.#given.set(words.named('retained latch', byName(latches)).name, words.onOrOff());
  }

  #attempt<Result>(read: () => Result): Result | undefined {
    try {
      return read();
    } catch (thrown) {
      if (!(thrown instanceof BadStep)) throw thrown;
      this.faults.push(thrown);
      return undefined;
    }
  }
}

function stagedExpectation(step: Expectation): Move {
  const { window, place } = step;
  if (window.kind !== 'now') {
    checkDuration(window.kind === 'between' ? window.latestMs : window.durationMs, (message) => {
      throw new BadStep(place, message);
    });
  }
  return (stage) => meet(step, stage);
}

function rawExpectation(step: Expectation): RawMove {
  if (step.window.kind === 'now') return (bench) => bench.meet(step);
  throw new BadStep(step.place, 'In a raw scenario only "scan" lets time pass, so "expect" takes no time.');
}
