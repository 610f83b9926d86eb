/** Z3's check of a proof. A verdict of "proved" rests on this file and on `step.ts`, and on nothing in `search/`. */
import { init, type Z3_ast, type Z3_context, Z3_lbool, type Z3LowLevel } from 'z3-solver';
import { isStrict, microsecondsOf } from './bounds.ts';
import { isNegated, type Literal } from './circuit.ts';
import { type Cube, LAST, NOW, type Step } from './step.ts';

type Z3 = Z3LowLevel['Z3'];

const INTERRUPT_EVERY_MS = 100;

let loaded: Promise<Z3LowLevel> | undefined;
let lastUse: Promise<unknown> = Promise.resolve();

/** Lends `use` a certifier. Z3 is loaded once and answers one question at a time, so callers take turns. */
export function withCertifier<T>(step: Step, use: (certifier: Certifier) => Promise<T>): Promise<T> {
  const result = lastUse.then(async () => {
    const { Z3: z3 } = await (loaded ??= init());
    const config = z3.mk_config();
    const context = z3.mk_context(config);
    z3.del_config(config);
    try {
      return await use(new Certifier(z3, context, step));
    } finally {
      z3.del_context(context);
    }
  });
  lastUse = result.catch(() => undefined);
  return result;
}

export class Certifier {
  /** Cubes that Z3 has agreed no history enters. Each proof may lean on those before it, so none is circular. */
  readonly unreachable = new Set<Cube>();
  readonly #z3: Z3;
  readonly #step: Step;
  readonly #context: Z3_context;
  readonly #terms = new Map<Literal, Z3_ast>();

  constructor(z3: Z3, context: Z3_context, step: Step) {
    this.#z3 = z3;
    this.#step = step;
    this.#context = context;
  }

  /**
   * Whether the cubes prove that `target` is false in every scan: start-up is outside them, and no scan from outside
   * them enters one or meets the target. It is false if Z3 cannot tell in the time.
   */
  async certify(target: Literal, cubes: readonly Cube[], limitMs: number): Promise<boolean> {
    const [z3, context] = [this.#z3, this.#context];
    const endMs = performance.now() + limitMs;
    const solver = z3.mk_simple_solver(context);
    z3.solver_inc_ref(context, solver);
    z3.solver_assert(context, solver, this.#flaw(target, cubes));
    // Z3 does not notice an interruption that comes before it has started.
    const timer = setInterval(() => performance.now() >= endMs && z3.interrupt(context), INTERRUPT_EVERY_MS);
    const answer = await z3.solver_check(context, solver).finally(() => clearInterval(timer));
    z3.solver_dec_ref(context, solver);
    if (answer !== Z3_lbool.Z3_L_FALSE) return false;
    for (const cube of cubes) this.unreachable.add(cube);
    return true;
  }

  /** A state, or a scan from it, that would show the proof to be wrong. */
  #flaw(target: Literal, cubes: readonly Cube[]): Z3_ast {
    const [z3, context, step] = [this.#z3, this.#context, this.#step];
    const all = (terms: Z3_ast[]): Z3_ast => z3.mk_and(context, [z3.mk_true(context), ...terms]);
    const any = (terms: Z3_ast[]): Z3_ast => z3.mk_or(context, [z3.mk_false(context), ...terms]);
    const inside = (cube: Cube): Z3_ast => all(cube.map((literal) => this.#term(literal)));
    const enters = (cube: Cube): Z3_ast => all(cube.map((literal) => this.#termAfter(literal)));
    const claimed = cubes.filter((cube) => !this.unreachable.has(cube));
    // Leaving out what is known of the other registers and clocks can only make a flaw easier to find.
    const cone = step.influence([target, step.assumed, step.late, step.overran, ...cubes.flat()]);
    for (const node of cone) if (!this.#terms.has(node)) this.#terms.set(node, this.#translate(node));
    const clocks = [...new Set(cone.flatMap((literal) => step.clockOf(literal) ?? []))].map((each) =>
      this.#instant(each),
    );
    const last = this.#instant(LAST);
    const atStartUp = all([
      ...claimed
        .flat()
        .filter((literal) => step.registers.get(literal & ~1)?.retained === false)
        .map((literal) => this.#term(literal | 1)),
      ...clocks.map((clock) => z3.mk_eq(context, clock, last)),
      any(claimed.map(inside)),
    ]);
    const inAScan = all([
      ...clocks.map((clock) => z3.mk_le(context, clock, last)),
      z3.mk_le(context, last, this.#instant(NOW)),
      z3.mk_eq(context, this.#term(step.late), this.#term(step.overran)),
      this.#term(step.assumed),
      z3.mk_not(context, any(cubes.map(inside))),
      any([this.#term(target), ...claimed.map(enters)]),
    ]);
    return any([atStartUp, inAScan]);
  }

  #instant(instant: number): Z3_ast {
    const [z3, context] = [this.#z3, this.#context];
    return z3.mk_const(context, z3.mk_string_symbol(context, `t${instant}`), z3.mk_real_sort(context));
  }

  #term(literal: Literal): Z3_ast {
    const term = this.#terms.get(literal & ~1);
    if (term === undefined) throw new Error('A proof speaks of something outside its cone');
    return isNegated(literal) ? this.#z3.mk_not(this.#context, term) : term;
  }

  #translate(literal: Literal): Z3_ast {
    const [z3, context] = [this.#z3, this.#context];
    const node = this.#step.circuit.node(literal);
    if (node.kind === 'and') return z3.mk_and(context, [this.#term(node.left), this.#term(node.right)]);
    if (node.kind === 'difference') return this.#compare(this.#instant(node.a), this.#instant(node.b), node.bound);
    if (node.kind === 'false') return z3.mk_false(context);
    return z3.mk_const(context, z3.mk_int_symbol(context, literal), z3.mk_bool_sort(context));
  }

  /** A literal of a cube, as this scan leaves it. */
  #termAfter(literal: Literal): Z3_ast {
    const { circuit, clocks, registers } = this.#step;
    const difference = circuit.differenceOf(literal);
    if (difference === undefined) {
      const register = registers.get(literal & ~1);
      if (register === undefined) throw new Error('A proof speaks of something that is not part of the state');
      return this.#term(register.next ^ (literal & 1));
    }
    const after = (instant: number): Z3_ast => {
      if (instant === LAST) return this.#instant(NOW);
      const restart = clocks.get(instant);
      if (restart === undefined) throw new Error('A proof speaks of a time that is not part of the state');
      return this.#z3.mk_ite(this.#context, this.#term(restart), this.#instant(NOW), this.#instant(instant));
    };
    return this.#compare(after(difference.a), after(difference.b), difference.bound);
  }

  #compare(a: Z3_ast, b: Z3_ast, bound: number): Z3_ast {
    const [z3, context] = [this.#z3, this.#context];
    const limit = z3.mk_numeral(context, String(microsecondsOf(bound)), z3.mk_real_sort(context));
    return (isStrict(bound) ? z3.mk_lt : z3.mk_le)(context, z3.mk_sub(context, [a, b]), limit);
  }
}
