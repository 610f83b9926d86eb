import type { Check, Clause, Place, Program, SignalId } from '../../dsl/program.ts';
import type { ScanResult } from '../../runtime/ports.ts';
import type { Happening } from '../simulator/cabinet.ts';

export interface Breach {
  readonly clause: Clause;
  readonly check: Check;
}

/** Why a run failed. It is thrown to end the run. */
export class Failure extends Error {
  /** The step, or the line of the clause. */
  readonly place: Place | undefined;
  readonly breach: Breach | undefined;

  constructor(message: string, place?: Place, breach?: Breach) {
    super(message);
    this.place = place;
    this.breach = breach;
  }

  /** Runs a script, and gives the failure that ended it, if any did. */
  static from(script: () => void): Failure | undefined {
    try {
      script();
      return undefined;
    } catch (thrown) {
      if (thrown instanceof Failure) return thrown;
      throw thrown;
    }
  }
}

/** What came of a scenario or a random run. */
export interface RunResult {
  readonly title: string;
  readonly failure: Failure | undefined;
  /** Virtual time, from its start to its end or its failure. */
  readonly elapsedMs: number;
  /** The checks that had something to say. */
  readonly triggered: ReadonlySet<Check>;
  /** Empty unless it was asked for. Only the latest happenings of a long run are kept. */
  readonly timeline: readonly Happening[];
}

export interface RunOptions {
  readonly timeline?: boolean;
  /** Told every signal's value after each scan that does anything. */
  readonly onScan?: (values: Readonly<Uint8Array>) => void;
}

/** Watches every clause of a program through a run. */
export class Watch {
  readonly triggered = new Set<Check>();
  /** Says whether a breach is to be expected in this run. */
  excuses: (breach: Breach) => boolean = () => false;
  readonly #program: Program;
  readonly #triggers: (Check[] | undefined)[];
  readonly #breaches: (Breach[] | undefined)[];
  readonly #onScan: RunOptions['onScan'];
  #failure: Failure | undefined;

  constructor(program: Program, onScan?: RunOptions['onScan']) {
    this.#program = program;
    this.#onScan = onScan;
    this.#triggers = new Array<undefined>(program.signals.length);
    this.#breaches = new Array<undefined>(program.signals.length);
    for (const clause of program.clauses) {
      for (const check of clause.checks) {
        (this.#triggers[check.trigger] ??= []).push(check);
        (this.#breaches[check.breach] ??= []).push({ clause, check });
      }
    }
  }

  see({ changed, values }: Pick<ScanResult, 'changed' | 'values'>): void {
    this.#onScan?.(values);
    for (const signal of changed) {
      if (values[signal] === 0) continue;
      this.#triggers[signal]?.forEach((check) => this.triggered.add(check));
      this.#breaches[signal]?.forEach((breach) => {
        if (!this.excuses(breach)) this.fail(this.#failureOf(breach, values));
      });
    }
  }

  /** Forgets what was triggered before now, so that a run is not credited with the start-up that it sat through. */
  countFrom(values: Readonly<Uint8Array>): void {
    this.triggered.clear();
    this.#triggers.forEach((checks, signal: SignalId) => {
      if (values[signal] === 1) checks?.forEach((check) => this.triggered.add(check));
    });
  }

  fail(failure: Failure): void {
    this.#failure ??= failure;
  }

  /** Throws the first failure. It is not thrown from `see`, whose caller is in the middle of a scan. */
  insist(): void {
    if (this.#failure !== undefined) throw this.#failure;
  }

  #failureOf(breach: Breach, values: Readonly<Uint8Array>): Failure {
    const { clause, check } = breach;
    const kind = clause.kind === 'lemma' ? 'Lemma' : `The ${clause.kind} ${clause.reading ? 'reading' : 'clause'}`;
    const untrue = this.#program.assumptions
      .filter(({ holds }) => values[holds] === 0)
      .map(({ text }) => ` The assumption "${text}" does not hold.`);
    return new Failure(`${kind} "${clause.cite}" is broken: ${clause.text}${untrue.join('')}`, check.place, breach);
  }
}
