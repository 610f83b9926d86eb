import * as fc from 'fast-check';
import { compileText } from '../../dsl/compile.ts';
import { renderDiagnostics } from '../../dsl/diagnostics/render.ts';

const INPUTS = 4;

/** A condition for coil `index`: it reads earlier coils as it likes, and any coil through `previous` or a timer. */
function condition(index, coils, mayLoop) {
  const names = (count) =>
    [...Array(INPUTS).keys()].map((n) => `i${n}`).concat([...Array(count).keys()].map((n) => `c${n}`));
  const near = fc.constantFrom(...names(mayLoop ? coils : index));
  const anyName = fc.constantFrom(...names(coils));
  const preset = fc.constantFrom(1, 5, 10, 20, 50, 120);
  return fc.letrec((tie) => ({
    any: fc.oneof(
      { maxDepth: 3, depthSize: 'small' },
      near,
      anyName.map((name) => `previous ${name}`),
      tie('any').map((x) => `not (${x})`),
      fc.tuple(tie('any'), fc.constantFrom('and', 'or'), tie('any')).map(([x, op, y]) => `(${x}) ${op} (${y})`),
      fc.tuple(tie('any'), fc.constantFrom('starts', 'ends')).map(([x, edge]) => `(${x}) ${edge}`),
      fc
        .tuple(fc.oneof(tie('any'), anyName), fc.constantFrom('for', 'held'), preset)
        .map(([x, op, ms]) => `(${x}) ${op} ${ms} ms`),
      fc.tuple(tie('any'), fc.constantFrom(600, 3000)).map(([x, rate]) => `(${x}) flashing ${rate} fpm`),
    ),
  })).any;
}

function coil(index, coils) {
  const inLatch = condition(index, coils, true);
  const latch = fc.tuple(inLatch, inLatch, fc.constantFrom('set', 'reset'), fc.constantFrom('', ' retained safe set'));
  return fc.oneof(
    condition(index, coils, false).map((x) => `c${index} = ${x}`),
    latch.map(([set, reset, wins, retained]) => `latch c${index} set ${set} reset ${reset} ${wins} wins${retained}`),
  );
}

/** The statements of a random crossing, with every kind of rule and contact. */
export const randomStatements = fc
  .integer({ min: 1, max: 14 })
  .chain((coils) => fc.tuple(...Array.from({ length: coils }, (_, index) => coil(index, coils))))
  .map((rungs) => [
    'device io "tcp://127.0.0.1:5020"',
    ...Array.from({ length: INPUTS }, (_, n) => `input i${n} at io discrete ${n}`),
    'output c0 at io coil 0',
    ...rungs,
  ]);

export function programOf(statements) {
  const { program, diagnostics, sources } = compileText(`crossing Random {\n${statements.join('\n')}\n}\n`);
  if (program === undefined) throw new Error(renderDiagnostics(diagnostics, sources));
  return program;
}

export const randomProgram = randomStatements.map(programOf);

/** Scans: the time since the last, and the values of the inputs `i0` to `i3` (absent if they stay as they were). */
export const randomScans = fc.array(
  fc.record({
    stepMs: fc.constantFrom(0, 1, 4, 5, 5, 5, 10, 45, 130),
    inputs: fc.option(fc.array(fc.boolean(), { minLength: INPUTS, maxLength: INPUTS }), { nil: undefined, freq: 2 }),
  }),
  { minLength: 20, maxLength: 80 },
);
