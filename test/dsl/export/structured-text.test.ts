import { expect } from 'chai';
import * as fc from 'fast-check';
import { Identifiers } from '../../../dsl/export/identifiers.ts';
import { structuredText } from '../../../dsl/export/structured-text.ts';
import { variablesOf } from '../../../dsl/export/variables.ts';
import { numberRungs } from '../../../dsl/ladder/numbering.ts';
import { Graph } from '../../../runtime/graph.ts';
import { compiled, SHIPPED, shipped } from '../../support/drawing.ts';
import { programOf, randomProgram, randomScans } from '../../support/random-program.ts';
import { instantiate } from '../../support/structured-text.ts';

/** Runs the export beside the rule graph. Each scan is a time step and a function that gives an input's value. */
function compare(program, scans, retained = false) {
  const variables = [...variablesOf(program, numberRungs(program), new Identifiers()).values()];
  const latches = variables.filter(({ signal }) => signal.rule.retained);
  const graph = new Graph(program.signals, new Map(latches.map(({ signal }) => [signal.name, retained])));
  const block = instantiate(structuredText(program));
  expect(block.retained).to.have.members(latches.map(({ name }) => name.toUpperCase()));
  for (const name of block.retained) block.values[name] = retained;
  let nowMs = 0;
  for (const { stepMs, valueOf } of scans) {
    const inputs = { ELAPSED: stepMs };
    for (const { id, name, signal } of variables.filter(({ section }) => section === 'VAR_INPUT')) {
      inputs[name.toUpperCase()] = valueOf(signal.name, graph.values[id] === 1);
      graph.setInput(id, inputs[name.toUpperCase()]);
    }
    graph.settle((nowMs += stepMs));
    block.call(inputs);
    const wrong = variables.find(({ id, name }) => block.values[name.toUpperCase()] !== (graph.values[id] === 1));
    if (wrong) throw new Error(`${wrong.name} differs at ${nowMs} ms`);
  }
}

describe('the Structured Text export', () => {
  it('scans as the rule graph does, on random programs from either retained state', () => {
    const property = fc.property(randomProgram, randomScans, fc.boolean(), (program, scans, retained) => {
      const valueOf = (inputs) => (name, was) => (/^i\d$/.test(name) ? (inputs?.[name[1]] ?? was) : true);
      compare(
        program,
        scans.map(({ stepMs, inputs }) => ({ stepMs, valueOf: valueOf(inputs) })),
        retained,
      );
    });
    fc.assert(property, { seed: 5, numRuns: 120 });
  });

  for (const name of SHIPPED) {
    it(`scans as ${name} does, under random inputs`, () => {
      const chances = fc.sample(fc.noBias(fc.nat(999)), { seed: 7, numRuns: 4999 });
      let at = 0;
      const chance = () => chances[at++ % chances.length];
      const valueOf = (input, was) => (input.startsWith('device.') ? chance() > 1 : was !== chance() < 15);
      compare(
        shipped(name),
        Array.from({ length: 1500 }, () => ({ stepMs: [5, 100, 995][chance() % 3], valueOf })),
      );
    });
  }

  it('reaches a preset between two milliseconds at the later one', () => {
    const program = programOf(['device io "tcp://h:1"', 'output c at io coil 0', 'c = system.io_ok flashing 70 fpm']);
    compare(
      program,
      Array.from({ length: 1000 }, () => ({ stepMs: 1, valueOf: () => true })),
    );
    expect(structuredText(program)).to.include('PT := T#429ms');
  });

  it('keeps apart names that differ only in case, dots or their far end, and uses no reserved word', () => {
    const long = 'x'.repeat(90);
    const names = ['Gate', 'gate', 'gate_2', 'a.b', 'a_b', 'a__b_', 'END_IF', 'TON', 'elapsed', `${long}1`, `${long}2`];
    const program = programOf([
      'device io "tcp://h:1"',
      ...names.map((name, at) => `input ${name} at io discrete ${at}`),
      'output VAR at io coil 0',
      `VAR = ${names.map((name) => `${name} starts`).join(' or ')}`,
    ]);
    compare(
      program,
      names.map((on) => ({ stepMs: 5, valueOf: (name) => name === on })),
    );
    for (const name of Object.keys(instantiate(structuredText(program)).values)) {
      expect(name).to.match(/^(?=.{1,63}$)(?:ELAPSED|(?:I|Q|M|WAS|TMR)(?:_[A-Z0-9]+)+)$/);
    }
  });

  it("lets no user's text out of a comment", () => {
    const source = (words) => `crossing C "${words}" {
      order "${words}"
      device io "tcp://h:1"
      output lamp "${words}" at io coil 0
      lamp = system.io_ok
    }`;
    const hostile = structuredText(compiled(source('*) q_lamp := TRUE; (* (*) **)) {pragma} /* é踏 (')));
    const withoutComments = (text) => text.replace(/\(\*(?:(?!\(\*|\*\))[^])*\*\)/g, '');
    expect(withoutComments(hostile)).to.equal(withoutComments(structuredText(compiled(source('plain')))));
    expect(hostile).to.match(/^[\n -z|~]*$/);
  });

  it('starts a retained latch at its safe value when the target has lost its memory', () => {
    const latch = (name, safe) => `latch ${name} set false reset not system.io_ok set wins retained safe ${safe}`;
    const statements = ['device io "tcp://h:1"', 'output a at io coil 0', latch('a', 'set'), latch('b', 'reset')];
    expect(instantiate(structuredText(programOf(statements))).values).to.include({ Q_A: true, M_B: false });
  });
});
