/** What `prove` is asked and what it answers. The answer is plain JSON data: `wigwag prove --format json` prints it. */
import type { Place } from '../../dsl/program.ts';

/**
 * - `proved`: no history breaks it, and some history triggers it.
 * - `refuted`: a history breaks it, and did so when run on the real scan.
 * - `vacuous`: no history triggers it, so it says nothing.
 * - `undecided`: none of these was shown.
 */
export type Verdict = 'proved' | 'refuted' | 'vacuous' | 'undecided';

export interface Change {
  readonly signal: string;
  readonly value: boolean;
}

/** A scan of a refutation in which something worth showing happened. */
export interface TimelineRow {
  /** Since start-up. */
  readonly atMs: number;
  /** The inputs that changed; in the first row, those that are on. */
  readonly inputs: readonly Change[];
  /** What the logic and the clause's terms did. */
  readonly effects: readonly Change[];
  /** What this scan means to the check, such as `triggered` or `broken`. */
  readonly notes: readonly string[];
}

export interface Refutation {
  /** The retained latches that are on at start-up. */
  readonly retained: readonly string[];
  readonly timeline: readonly TimelineRow[];
  /** The text of a scenario that `wigwag test` runs. It fails until the logic is mended. */
  readonly scenario: string;
}

export interface CheckProof {
  readonly text: string;
  readonly place: Place;
  readonly verdict: Verdict;
  /** Why it is vacuous or undecided. */
  readonly reason?: string;
  readonly refutation?: Refutation;
  readonly elapsedMs: number;
}

export interface ClauseProof {
  /** The `id` of the program's clause. */
  readonly id: string;
  readonly cite: string;
  readonly text: string;
  readonly kind: 'logic' | 'lemma';
  /** The worst of its checks' verdicts: refuted, then undecided, then vacuous. */
  readonly verdict: Verdict;
  readonly checks: readonly CheckProof[];
}

export interface Proof {
  readonly crossing: string;
  readonly fingerprint: string;
  /** There is at least one clause here, and every one is proved. */
  readonly allProved: boolean;
  /** The crossing's own `assume` lines. */
  readonly assumptions: readonly string[];
  /** What is taken as given about the controller, for every crossing. */
  readonly facts: readonly string[];
  /** The logic clauses and lemmas that have checks, in the program's order. */
  readonly clauses: readonly ClauseProof[];
  readonly elapsedMs: number;
}

export interface Progress {
  /** How many checks have their verdict, this one included. */
  readonly done: number;
  readonly total: number;
  readonly cite: string;
  /** Its refutation, if any, comes only with the whole proof. */
  readonly check: Omit<CheckProof, 'refutation'>;
}

export interface ProveOptions {
  /** Proves only the clauses with this id, or whose citation is or starts with it. */
  readonly clause?: string;
  /** For the whole crossing; 120 s unless given. What is open by then is undecided. */
  readonly timeLimitMs?: number;
  readonly onProgress?: (progress: Progress) => void;
}
