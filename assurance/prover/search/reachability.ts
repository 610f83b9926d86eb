/** Property-directed reachability (IC3), with zones of clocks in its cubes. */
import type { Literal } from '../circuit.ts';
import { type Cube, LAST } from '../step.ts';
import type { Abstraction } from './abstraction.ts';
import type { Budget } from './budget.ts';
import { Frames } from './frames.ts';
import type { Predecessor } from './predecessor.ts';

/** Cubes that no history enters, and outside which the goal cannot be met; or a path of steps that meets it. */
export type Reach = { readonly unreachable: readonly Cube[] } | { readonly path: readonly Predecessor[] };

export class Reachability {
  readonly #view: Abstraction;
  readonly #frames: Frames;
  /** How often each literal has been needed. The least needed are the first that a cube tries to do without. */
  readonly #uses = new Map<Literal, number>();

  constructor(view: Abstraction, known: readonly Cube[], budget: Budget) {
    this.#view = view;
    this.#frames = new Frames(view, known, budget);
  }

  /** Runs until there is an answer. After a path, it can go on from where it was with a stricter abstraction. */
  run(): Reach {
    const frames = this.#frames;
    for (;;) {
      const top = frames.levels.length - 1;
      while (frames.canMeetGoal(top)) {
        const path = this.#block(frames.predecessor(), top);
        if (path !== undefined) return { path };
      }
      frames.levels.push([]);
      for (let level = 1; level <= top; level++) {
        for (const cube of frames.levels[level] as Cube[]) {
          if (!frames.levels[level]?.includes(cube)) continue;
          const blocked = frames.blocks(cube, level + 1);
          if (blocked !== undefined) frames.exclude(blocked, level + 1);
        }
        if (frames.levels[level]?.length === 0)
          return { unreachable: frames.essential(frames.levels.slice(level).flat()) };
      }
    }
  }

  refined(): void {
    this.#frames.rebuild();
  }

  /**
   * Shows that the states from which the goal is one step away are out of reach at the top level, or gives a path to
   * them. A blocked cube is not tried again further out: that finds paths which count a wait down scan by scan.
   */
  #block(last: Predecessor, top: number): Predecessor[] | undefined {
    const frames = this.#frames;
    for (const path = [last]; path.length > 0;) {
      const { cube } = path[0] as Predecessor;
      const level = top + 1 - path.length;
      if (cube.every(frames.holdsAtStart)) return path;
      const blocked = frames.blocks(this.#ordered(cube), level);
      if (blocked === undefined) {
        path.unshift(frames.predecessor());
      } else {
        this.#learn(blocked, level, top);
        path.shift();
      }
    }
    return undefined;
  }

  /** Makes a blocked cube as wide as it can be, and excludes it at the highest level at which it is blocked. */
  #learn(blocked: Cube, from: number, top: number): void {
    const frames = this.#frames;
    let cube = blocked;
    for (const literal of blocked.toReversed()) {
      const wider = cube.filter((other) => other !== literal);
      if (wider.length === cube.length || wider.every(frames.holdsAtStart)) continue;
      cube = frames.blocks(wider, from) ?? cube;
    }
    let level = from;
    while (level < top && frames.blocks(cube, level + 1) !== undefined) level++;
    frames.exclude(cube, level);
    for (const literal of cube) this.#uses.set(literal, (this.#uses.get(literal) ?? 0) + 1);
  }

  /**
   * The literals most worth keeping come first. A gap between two clocks stays as it is while time passes, so it makes
   * a lasting fact; one clock's reading tends to be true only for so many steps.
   */
  #ordered(cube: Cube): Cube {
    const worth = (literal: Literal): number => {
      const difference = this.#view.step.circuit.differenceOf(literal);
      if (difference === undefined) return this.#uses.get(literal) ?? 0;
      if (difference.b === LAST) return -3;
      return difference.a === LAST ? -2 : -1;
    };
    return cube.toSorted((a, b) => worth(b) - worth(a));
  }
}
