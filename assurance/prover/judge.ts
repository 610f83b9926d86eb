/** Turns what the search finds into verdicts, once Z3 or the real scan has confirmed it. */
import type { Check, SignalId } from '../../dsl/program.ts';
import { atMost } from './bounds.ts';
import type { Certifier } from './certifier.ts';
import { not } from './circuit.ts';
import type { CheckProof } from './result.ts';
import type { Budget } from './search/budget.ts';
import { type Finding, search, searchFor } from './search/search.ts';
import { LAST, NOW, type Step } from './step.ts';
import { type Move, run, type Trace } from './trace.ts';

export interface Judgement extends Pick<CheckProof, 'verdict' | 'reason'> {
  /** The history that refutes it. */
  readonly trace?: Trace;
}

const undecided = (reason: string): Judgement => ({ verdict: 'undecided', reason });

export class Judge {
  readonly #step: Step;
  readonly #certifier: Certifier;
  readonly #budget: Budget;
  /** Signals that have been true on the real scan, and those proved never to be. */
  readonly #seen = new Set<SignalId>();
  readonly #never = new Set<SignalId>();

  constructor(step: Step, certifier: Certifier, budget: Budget) {
    this.#step = step;
    this.#certifier = certifier;
    this.#budget = budget;
  }

  /** Assumptions that every history must break sooner or later would let anything about later times be proved. */
  objectionToAssumptions(): Judgement | undefined {
    const step = this.#step;
    const { program, circuit, assumed } = step;
    if (program.assumptions.length === 0) return undefined;
    const bits = step.influence([assumed]).filter((literal) => step.registers.has(literal));
    const presetsMs = program.signals.map(({ rule }) => ('presetMs' in rule ? rule.presetMs : 0));
    const longestUs = Math.ceil(Math.max(program.longestScanMs, ...presetsMs)) * 1000;
    // A step that outlasts every timer and changes nothing can be taken again and again.
    const target = circuit.and(
      not(circuit.difference(NOW, LAST, atMost(longestUs))),
      ...bits.map((bit) => circuit.same(bit, step.after(bit))),
    );
    const confirm = (trace: Trace): boolean => {
      const moves = [
        ...trace.moves,
        { ...(trace.moves.at(-1) as Move) },
        { ...(trace.moves.at(-1) as Move), afterMs: 0 },
      ];
      return run(program, { ...trace, moves }).some(({ move }) => move === moves.length - 1);
    };
    const { kind } = search(step, { target, given: assumed, confirm }, [], this.#budget);
    if (kind === 'reached') return undefined;
    if (kind !== 'unreachable') return undecided('No history was found that keeps the assumptions for ever.');
    return {
      verdict: 'vacuous',
      reason: 'The assumptions are contradictory: no history can settle and keep them all.',
    };
  }

  /** Gives nothing if the turn runs out while there is still time for another. */
  async judge({ breach, trigger }: Check, turnMs: number): Promise<Judgement | undefined> {
    const turn = this.#budget.part(turnMs);
    const broken = await this.#settle(breach, turn);
    if (broken.kind === 'reached') return { verdict: 'refuted', trace: broken.trace };
    if (broken.kind !== 'unreachable') return this.#giveUp(broken, 'a proof or a refutation');
    if (this.#seen.has(trigger)) return { verdict: 'proved' };
    const triggered = await this.#settle(trigger, turn);
    if (triggered.kind === 'unreachable') return { verdict: 'vacuous', reason: 'Its trigger can never happen.' };
    if (triggered.kind !== 'reached')
      return this.#giveUp(triggered, 'a history that triggers it, though none breaks it');
    for (const { values } of run(this.#step.program, triggered.trace)) {
      values.forEach((value, signal) => value === 1 && this.#seen.add(signal));
    }
    return { verdict: 'proved' };
  }

  #giveUp({ kind }: Finding, sought: string): Judgement | undefined {
    if (kind === 'unconfirmed')
      return undecided(`The search for ${sought} gave an answer that could not be confirmed.`);
    return this.#budget.leftMs > 0 ? undefined : undecided(`Time ran out in the search for ${sought}.`);
  }

  /** Whether a signal can ever be true. */
  async #settle(signal: SignalId, turn: Budget): Promise<Finding> {
    if (this.#never.has(signal)) return { kind: 'unreachable', cubes: [] };
    const finding = searchFor(this.#step, signal, this.#step.assumed, [...this.#certifier.unreachable], turn);
    if (finding.kind !== 'unreachable') return finding;
    const certified = await this.#certifier.certify(this.#step.value(signal), finding.cubes, this.#budget.leftMs);
    if (!certified) return { kind: this.#budget.leftMs > 0 ? 'unconfirmed' : 'out of time' };
    this.#never.add(signal);
    return finding;
  }
}
