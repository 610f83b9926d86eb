import { expect } from 'chai';
import * as fc from 'fast-check';
import { isStrict, microsecondsOf } from '../../../assurance/prover/bounds.ts';
import { prove } from '../../../assurance/prover/prove.ts';
import { LAST, NOW, Step } from '../../../assurance/prover/step.ts';
import { Graph } from '../../../runtime/graph.ts';
import { programOf, randomProgram, randomScans, randomStatements } from '../../support/random-program.ts';

const randomBits = fc.array(fc.boolean(), { minLength: 16, maxLength: 16 });
const idOf = (program, name) => program.signals.findIndex((signal) => signal.name === name);

/** Runs the rule graph, and gives each scan's time and values. Now and then I/O is lost, and at last a stop is asked for. */
function* graphScans(program, scans, stored) {
  const graph = new Graph(program.signals, new Map(program.signals.map(({ name }, id) => [name, stored[id % 16]])));
  let [nowMs, wires] = [0, [false, false, false, false]];
  for (const [index, { stepMs, inputs }] of scans.entries()) {
    nowMs += stepMs;
    wires = inputs ?? wires;
    const ok = index % 17 !== 11;
    const asked = new Map([
      ...wires.map((wire, n) => [idOf(program, `i${n}`), wire]),
      [program.devices[0].ok, ok],
      [program.system.late, stepMs > program.longestScanMs],
      [program.system.stopping, index === 15],
    ]);
    for (const [signal, value] of asked) graph.setInput(signal, value);
    if (!ok) wires.forEach((_, n) => graph.setInput(idOf(program, `i${n}`), false));
    graph.setInput(program.system.stopping, index >= 15);
    graph.settle(nowMs);
    yield { nowMs, asked, values: graph.values };
  }
}

/** Gives the value of any literal of the circuit, for given variables and instants. */
function evaluator(circuit, variables, instantsUs) {
  const known = new Map(variables);
  const valueOf = (literal) => {
    if (literal & 1) return !valueOf(literal ^ 1);
    if (known.has(literal)) return known.get(literal);
    const node = circuit.node(literal);
    let value = node.kind === 'and' && valueOf(node.left) && valueOf(node.right);
    if (node.kind === 'difference') {
      const spareUs = microsecondsOf(node.bound) - (instantsUs.get(node.a) - instantsUs.get(node.b));
      value = isStrict(node.bound) ? spareUs > 0 : spareUs >= 0;
    }
    known.set(literal, value);
    return value;
  };
  return valueOf;
}

describe("the prover's step", () => {
  it('agrees with the rule graph on every signal of random programs and inputs', () => {
    const agrees = (program, scans, stored) => {
      const step = new Step(program);
      let bits = [...step.registers].map(([bit, { retained, signal }]) => [bit, retained && stored[signal % 16]]);
      const instantsUs = new Map([LAST, ...step.clocks.keys()].map((instant) => [instant, 0]));
      for (const { nowMs, asked, values } of graphScans(program, scans, stored)) {
        instantsUs.set(NOW, nowMs * 1000);
        const inputs = [...asked].map(([signal, value]) => [step.inputs.get(signal), value]);
        const valueOf = evaluator(step.circuit, [...bits, ...inputs], instantsUs);
        const differing = program.signals.filter((_, id) => valueOf(step.value(id)) !== (values[id] === 1));
        expect(differing, `at ${nowMs} ms`).to.deep.equal([]);
        expect(valueOf(step.overran)).to.equal(valueOf(step.late));
        bits = [...step.registers].map(([bit, { next }]) => [bit, valueOf(next)]);
        const restarted = [...step.clocks].filter(([, restart]) => valueOf(restart)).map(([clock]) => clock);
        for (const instant of [LAST, ...restarted]) instantsUs.set(instant, nowMs * 1000);
      }
    };
    fc.assert(fc.property(randomProgram, randomScans, randomBits, agrees), { seed: 1994, numRuns: 300 });
  });

  it('decides claims about random programs, and proves none that the rule graph breaks', async () => {
    const tally = { proved: 0, refuted: 0 };
    const sound = async (statements, scans, stored) => {
      const coils = statements.flatMap((line) => /^(?:latch )?(c\d+) /.exec(line)?.[1] ?? []);
      const claims = coils.flatMap((coil, n) => [
        `never ${coil}`,
        `when true expect ${coil} or ${coils.at(n - 1)} within 150 ms`,
      ]);
      const program = programOf([...statements, 'lemma "claims" "Text" {', ...claims, '}']);
      const { checks } = (await prove(program)).clauses[0];
      const broken = new Set();
      for (const { values } of graphScans(program, scans, stored)) {
        program.clauses[0].checks.forEach(({ breach }, index) => values[breach] === 1 && broken.add(index));
      }
      checks.forEach(({ verdict, text }, index) => {
        expect(verdict, text).to.be.oneOf(broken.has(index) ? ['refuted'] : ['refuted', 'proved']);
        tally[verdict] += 1;
      });
    };
    await fc.assert(fc.asyncProperty(randomStatements, randomScans, randomBits, sound), {
      seed: 2000,
      numRuns: 25,
      endOnFailure: true,
    });
    expect(Math.min(tally.proved, tally.refuted)).to.be.above(20);
  }).timeout(180_000);
});
