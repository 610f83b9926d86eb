import type { Program } from '../../dsl/program.ts';
import type { RetainedValues } from '../../runtime/graph.ts';
import type { Cabinet, Happening } from '../simulator/cabinet.ts';
import { narrate } from '../simulator/narrator.ts';
import { MIDDAY_MIN, Rig, SCAN_MS, upToGrid } from '../simulator/rig.ts';
import { scanTeller } from '../simulator/timeline.ts';
import { Failure, type RunOptions, type RunResult, Watch } from './watch.ts';

/** A crossing with something that always flashes never comes to rest, and is taken as it is after this long. */
const LONGEST_START_MS = 10 * 60_000;
const MOST_HAPPENINGS = 5000;

/** A rig with every clause watched and, if asked, a timeline kept: what a scenario or a random run plays on. */
export class Stage {
  readonly rig: Rig;
  readonly cabinet: Cabinet;
  readonly watch: Watch;
  readonly #timeline: Happening[] = [];
  #beganMs = 0;
  /** When something was last done that no scan has seen. */
  #actedMs = -Infinity;

  constructor(program: Program, { timeline = false, onScan }: RunOptions, stored?: RetainedValues) {
    this.rig = new Rig(program, stored);
    this.cabinet = this.rig.cabinet;
    this.watch = new Watch(program, onScan);
    this.rig.scans$.subscribe((result) => this.watch.see(result));
    if (!timeline) return;
    const tell = scanTeller(program);
    this.rig.scans$.subscribe((result) => tell(result).forEach((text) => this.cabinet.tell(text)));
    narrate(this.cabinet).subscribe((happening) => {
      if (this.#timeline.push(happening) >= 2 * MOST_HAPPENINGS) this.#timeline.splice(0, MOST_HAPPENINGS);
    });
  }

  get elapsedMs(): number {
    return this.rig.nowMs - this.#beganMs;
  }

  /** Starts the controller and lets the crossing come to rest. The run's time and timeline begin there, at midday. */
  comeToRest(): void {
    this.rig.start();
    this.runUntil(() => this.rig.atRest, LONGEST_START_MS);
    this.rig.setClock(MIDDAY_MIN);
    this.watch.countFrom(this.rig.values);
    this.#beganMs = this.rig.nowMs;
    this.#timeline.length = 0;
  }

  /** Notes that something has been done which the next scan will see. */
  acted(): void {
    this.#actedMs = this.rig.nowMs;
  }

  /** Runs that scan, unless time has passed already. */
  catchUp(): void {
    if (this.#actedMs === this.rig.nowMs) this.runFor(SCAN_MS);
  }

  runFor(durationMs: number): void {
    this.runUntil(() => false, upToGrid(durationMs));
  }

  /** Runs until `done`, which is asked now and after every scan, or for `mostMs`. Says whether it was done. */
  runUntil(done: () => boolean, mostMs: number): boolean {
    const limitMs = this.rig.nowMs + mostMs;
    while (!done()) {
      if (!this.rig.step(limitMs)) return false;
      this.watch.insist();
    }
    return true;
  }

  /** Plays a run to its end or its first failure. */
  play(title: string, script: () => void): RunResult {
    const failure = Failure.from(script);
    // The equipment takes up the last outputs, so that the timeline ends with what they did.
    this.cabinet.advance(this.rig.nowMs);
    const timeline = this.#timeline.map(({ atMs, text }) => ({ atMs: atMs - this.#beganMs, text }));
    return { title, failure, elapsedMs: this.elapsedMs, triggered: this.watch.triggered, timeline };
  }
}
