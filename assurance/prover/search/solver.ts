/**
 * A clause-learning solver for Booleans and differences of times. The search asks tens of thousands of tiny questions,
 * and a call into WebAssembly Z3 costs more than this takes to answer one. Nothing that it says is trusted: Z3 checks
 * every proof, and the real scan every refutation.
 */
import { type Difference, opposite } from '../bounds.ts';
import type { Budget } from './budget.ts';
import { type Edge, Schedule } from './schedule.ts';
import { VariableOrder } from './variable-order.ts';

/** Literals are numbered as a circuit's are. The first two of a clause are the watched ones. */
type Clause = number[];

const UNSET = 0;
const YES = 1;
const NO = 2;
const RESTART_CONFLICTS = 200;

export class Solver {
  /** After `solve` has said no: assumptions that cannot all hold. */
  core = new Set<number>();
  readonly #value: number[] = [];
  readonly #watches: Clause[][] = [];
  readonly #edges: (Edge | undefined)[] = [];
  readonly #level: number[] = [];
  readonly #reason: (Clause | undefined)[] = [];
  readonly #phase: number[] = [];
  readonly #seen: boolean[] = [];
  readonly #trail: number[] = [];
  readonly #levelStarts: number[] = [];
  readonly #order = new VariableOrder();
  readonly #schedule = new Schedule();
  #propagated = 0;
  #contradictory = false;

  /** A new variable's plain literal. It may stand for a difference. */
  variable(meaning?: Difference): number {
    const literal = this.#value.length;
    this.#value.push(UNSET, UNSET);
    this.#watches.push([], []);
    this.#edges.push(
      meaning && this.#schedule.edge(meaning, literal),
      meaning && this.#schedule.edge({ a: meaning.b, b: meaning.a, bound: opposite(meaning.bound) }, literal + 1),
    );
    this.#level.push(0);
    this.#reason.push(undefined);
    this.#phase.push(literal + 1);
    this.#seen.push(false);
    this.#order.add(literal >> 1);
    return literal;
  }

  add(literals: readonly number[]): void {
    this.#backtrack(0);
    const clause: Clause = [];
    for (const literal of literals) {
      if (this.#value[literal] === YES || clause.includes(literal ^ 1)) return;
      if (this.#value[literal] === UNSET && !clause.includes(literal)) clause.push(literal);
    }
    if (clause.length === 0) this.#contradictory = true;
    else if (clause.length === 1) this.#assign(clause[0] as number, undefined);
    else this.#watch(clause);
  }

  /** After `solve` has said yes, and until the next `add` or `solve`. */
  isTrue(literal: number): boolean {
    return this.#value[literal] === YES;
  }

  /** Whether the clauses and the assumptions can all hold. */
  solve(assumptions: readonly number[], budget: Budget): boolean {
    budget.check();
    this.#backtrack(0);
    this.core = new Set();
    for (let conflicts = 0; !this.#contradictory;) {
      const conflict = this.#propagate();
      if (conflict !== undefined) {
        this.#learn(conflict);
        budget.check();
        if (++conflicts % RESTART_CONFLICTS === 0) this.#backtrack(assumptions.length);
        continue;
      }
      const depth = this.#levelStarts.length;
      const next = depth < assumptions.length ? (assumptions[depth] as number) : this.#decide();
      if (next < 0) return true;
      if (this.#value[next] === NO) {
        this.#explain(next);
        break;
      }
      this.#levelStarts.push(this.#trail.length);
      if (this.#value[next] === UNSET) this.#assign(next, undefined);
    }
    return false;
  }

  #decide(): number {
    if (this.#trail.length === this.#level.length) return -1;
    let variable = this.#order.take();
    while (this.#value[variable * 2] !== UNSET) variable = this.#order.take();
    const edge = this.#edges[variable * 2];
    if (edge === undefined) return this.#phase[variable] as number;
    return this.#schedule.holds(edge) ? variable * 2 : variable * 2 + 1;
  }

  #watch(clause: Clause): void {
    (this.#watches[clause[0] as number] as Clause[]).push(clause);
    (this.#watches[clause[1] as number] as Clause[]).push(clause);
  }

  #assign(literal: number, reason: Clause | undefined): void {
    this.#value[literal] = YES;
    this.#value[literal ^ 1] = NO;
    this.#level[literal >> 1] = this.#levelStarts.length;
    this.#reason[literal >> 1] = reason;
    this.#trail.push(literal);
  }

  #backtrack(level: number): void {
    if (this.#levelStarts.length <= level) return;
    const start = this.#levelStarts[level] as number;
    while (this.#trail.length > start) {
      const literal = this.#trail.pop() as number;
      this.#value[literal] = this.#value[literal ^ 1] = UNSET;
      this.#phase[literal >> 1] = literal;
      this.#order.restore(literal >> 1);
      if (this.#edges[literal] !== undefined) this.#schedule.pop(literal);
    }
    this.#levelStarts.length = level;
    this.#propagated = start;
  }

  /** Draws the consequences of the trail, and gives a clause that has become false, if one has. */
  #propagate(): Clause | undefined {
    while (this.#propagated < this.#trail.length) {
      const literal = this.#trail[this.#propagated++] as number;
      const edge = this.#edges[literal];
      const conflict = (edge && this.#schedule.push(edge)?.map((link) => link ^ 1)) ?? this.#visit(literal ^ 1);
      if (conflict !== undefined) return conflict;
    }
    return undefined;
  }

  /** Finds another watch for each clause that watches a literal just made false. */
  #visit(falsified: number): Clause | undefined {
    const value = this.#value;
    const watching = this.#watches[falsified] as Clause[];
    for (let index = watching.length - 1; index >= 0; index--) {
      const clause = watching[index] as Clause;
      const other = (clause[0] as number) ^ (clause[1] as number) ^ falsified;
      if (value[other] === YES) continue;
      let spare = 2;
      while (spare < clause.length && value[clause[spare] as number] === NO) spare++;
      if (spare === clause.length) {
        if (value[other] === NO) return clause;
        this.#assign(other, clause);
        continue;
      }
      const watched = clause[spare] as number;
      clause[0] = other;
      clause[1] = watched;
      clause[spare] = falsified;
      (this.#watches[watched] as Clause[]).push(clause);
      const last = watching.pop() as Clause;
      if (index < watching.length) watching[index] = last;
    }
    return undefined;
  }

  /** Learns the clause of the first unique implication point, and jumps back to where it forces a literal. */
  #learn(conflict: Clause): void {
    const level = this.#levelStarts.length;
    if (level === 0) {
      this.#contradictory = true;
      return;
    }
    const seen = this.#seen;
    const earlier: number[] = [];
    let [open, index, pivot] = [0, this.#trail.length, -1];
    for (let clause = conflict; ; clause = this.#reason[pivot >> 1] as Clause) {
      for (const literal of clause) {
        const variable = literal >> 1;
        if (literal === pivot || seen[variable] || this.#level[variable] === 0) continue;
        seen[variable] = true;
        this.#order.bump(variable);
        if (this.#level[variable] === level) open++;
        else earlier.push(literal);
      }
      do pivot = this.#trail[--index] as number;
      while (!seen[pivot >> 1]);
      seen[pivot >> 1] = false;
      if (--open === 0) break;
    }
    const implied = (literal: number): boolean => seen[literal >> 1] === true || this.#level[literal >> 1] === 0;
    const levelOf = (literal: number): number => this.#level[literal >> 1] as number;
    const kept = earlier.filter((literal) => !this.#reason[literal >> 1]?.every(implied));
    for (const literal of earlier) seen[literal >> 1] = false;
    const learnt = [pivot ^ 1, ...kept.sort((a, b) => levelOf(b) - levelOf(a))];
    this.#backtrack(kept.length === 0 ? 0 : levelOf(kept[0] as number));
    if (kept.length > 0) this.#watch(learnt);
    this.#assign(pivot ^ 1, learnt);
    this.#order.decay();
  }

  /** Collects the assumptions that made one of them false. */
  #explain(failed: number): void {
    this.core.add(failed);
    const pending = new Set([failed ^ 1]);
    for (const literal of pending) {
      if (this.#level[literal >> 1] === 0) continue;
      const reason = this.#reason[literal >> 1];
      if (reason === undefined) this.core.add(literal);
      else for (const other of reason) if (other !== literal) pending.add(other ^ 1);
    }
  }
}
