import { atMost } from '../bounds.ts';
import { isNegated, type Literal, not } from '../circuit.ts';
import { type Cube, LAST, NOW } from '../step.ts';
import type { Abstraction } from './abstraction.ts';
import type { Budget } from './budget.ts';
import { Encoder } from './encoder.ts';
import { type Predecessor, predecessor } from './predecessor.ts';
import { Solver } from './solver.ts';

/** Each question leaves dead clauses behind, so the solver is built afresh after this many. */
const QUESTIONS_PER_SOLVER = 400;

/** For each number of steps, cubes that no history of that length or less can enter; and the questions put to them. */
export class Frames {
  /** A cube at one level is also out of reach at every lower one. Level 0 is start-up, and has none. */
  readonly levels: Cube[][] = [[], []];
  readonly #view: Abstraction;
  readonly #known: readonly Cube[];
  readonly #budget: Budget;
  #solver = new Solver();
  #encoder: Encoder;
  #switches: number[] = [];
  #questions = 0;
  #spent: number | undefined;
  #effects: readonly Literal[] = [];

  /** No history enters a `known` cube. */
  constructor(view: Abstraction, known: readonly Cube[], budget: Budget) {
    this.#view = view;
    this.#known = known;
    this.#budget = budget;
    this.#encoder = this.rebuild();
  }

  /** Takes up a change to the abstraction. */
  rebuild(): Encoder {
    this.#startSolver();
    for (const cube of this.#knownInView()) this.#solver.add(this.#outside(cube));
    this.levels.forEach((cubes, level) => cubes.forEach((cube) => this.#assert(cube, level)));
    return this.#encoder;
  }

  /** Of the cubes of a finished proof and the known ones, those that the proof needs. This ends the search. */
  essential(proof: readonly Cube[]): Cube[] {
    this.#startSolver();
    const [solver, { encode }, { step, goal }] = [this.#solver, this.#encoder, this.#view];
    const switches = new Map([...this.#knownInView(), ...proof].map((cube) => [cube, solver.variable()]));
    for (const [cube, on] of switches) solver.add([on ^ 1, ...this.#outside(cube)]);
    const needed = new Set<Cube>();
    const support = (effects: readonly Literal[]): void => {
      const kept = [...needed].map((cube) => switches.get(cube) as number);
      solver.solve([...effects.map(encode), ...kept, ...switches.values()], this.#budget);
      for (const [cube, on] of switches) if (solver.core.has(on)) needed.add(cube);
    };
    support([goal.target]);
    for (const cube of needed) if (proof.includes(cube)) support(cube.map((literal) => step.after(literal)));
    return [...needed];
  }

  #knownInView(): Cube[] {
    const view = this.#view;
    return this.#known.filter((cube) =>
      cube.every((literal) => view.registers.has(literal & ~1) || view.isExact(literal)),
    );
  }

  #outside(cube: Cube): number[] {
    return cube.map(not).map(this.#encoder.encode);
  }

  #startSolver(): void {
    const view = this.#view;
    const { circuit, registers } = view.step;
    const solver = (this.#solver = new Solver());
    const { encode } = (this.#encoder = new Encoder(circuit, solver, view.isExact));
    [this.#switches, this.#questions, this.#spent] = [[], 0, undefined];
    const start = this.#switch(0);
    for (const fact of [view.goal.given, view.pace(), circuit.difference(LAST, NOW, atMost(0))])
      solver.add([encode(fact)]);
    for (const bit of view.registers) if (!registers.get(bit)?.retained) solver.add([start ^ 1, encode(not(bit))]);
    for (const clock of view.exact) {
      solver.add([encode(circuit.difference(clock, LAST, atMost(0)))]);
      solver.add([start ^ 1, encode(circuit.difference(LAST, clock, atMost(0)))]);
    }
  }

  /** Whether a literal of a cube can hold at start-up. */
  readonly holdsAtStart = (literal: Literal): boolean => {
    const { circuit, registers } = this.#view.step;
    const difference = circuit.differenceOf(literal);
    if (difference !== undefined) return difference.bound >= 0;
    return isNegated(literal) || registers.get(literal)?.retained === true;
  };

  /** Records that a cube is out of reach, and forgets those that it contains. */
  exclude(cube: Cube, level: number): void {
    for (let lower = 1; lower <= level; lower++) {
      this.levels[lower] = (this.levels[lower] as Cube[]).filter((other) => !this.#contains(cube, other));
    }
    (this.levels[level] as Cube[]).push(cube);
    this.#assert(cube, level);
  }

  /** Whether the goal can be met in a step from this level. */
  canMeetGoal(level: number): boolean {
    return this.#ask(level, [this.#view.goal.target], undefined);
  }

  /** If no step from outside the cube at the level below enters it, gives the part of the cube that shows so. */
  blocks(cube: Cube, level: number): Cube | undefined {
    const effects = cube.map((literal) => this.#view.step.after(literal));
    if (this.#ask(level - 1, effects, cube)) return undefined;
    const needed = cube.filter((_, index) => this.#solver.core.has(this.#encoder.encode(effects[index] as Literal)));
    if (!needed.every(this.holdsAtStart)) return needed;
    const away = cube.find((literal) => !this.holdsAtStart(literal));
    return cube.filter((literal) => literal === away || needed.includes(literal));
  }

  /** Where the step that the last question found came from. */
  predecessor(): Predecessor {
    return predecessor(this.#view, this.#effects, this.#encoder.isTrue);
  }

  #ask(level: number, effects: readonly Literal[], outside: Cube | undefined): boolean {
    if (++this.#questions > QUESTIONS_PER_SOLVER) this.rebuild();
    const solver = this.#solver;
    const { encode } = this.#encoder;
    if (this.#spent !== undefined) solver.add([this.#spent ^ 1]);
    const once = (this.#spent = solver.variable());
    if (outside !== undefined) solver.add([once ^ 1, ...this.#outside(outside)]);
    this.#effects = effects;
    return solver.solve([this.#switch(level), once, ...effects.map(encode)], this.#budget);
  }

  #assert(cube: Cube, level: number): void {
    this.#solver.add([this.#switch(level) ^ 1, ...this.#outside(cube)]);
  }

  /** The solver's literal that turns on a level, and with it every higher one. */
  #switch(level: number): number {
    while (this.#switches.length <= level) {
      const [lower, added] = [this.#switches.at(-1), this.#solver.variable()];
      if (lower !== undefined) this.#solver.add([lower ^ 1, added]);
      this.#switches.push(added);
    }
    return this.#switches[level] as number;
  }

  #contains(outer: Cube, inner: Cube): boolean {
    const { circuit } = this.#view.step;
    return outer.every((literal) => {
      if (inner.includes(literal)) return true;
      const loose = circuit.differenceOf(literal);
      if (loose === undefined) return false;
      return inner.some((other) => {
        const tight = circuit.differenceOf(other);
        return tight?.a === loose.a && tight.b === loose.b && tight.bound <= loose.bound;
      });
    });
  }
}
