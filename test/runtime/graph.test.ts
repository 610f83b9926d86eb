import { expect } from 'chai';
import * as fc from 'fast-check';
import { PlainInterpreter } from '../../bench/plain-interpreter.ts';
import { Scanner } from '../../runtime/scanner.ts';
import { programOf, randomProgram, randomScans, randomStatements } from '../support/random-program.ts';

const seeded = { seed: 1994, numRuns: 400 };

/** Runs the scans on each machine, calling `compare` after every one. */
function drive(machines, scans, compare) {
  let nowMs = 0;
  for (const { stepMs, inputs } of scans) {
    nowMs += stepMs;
    for (const { program, machine } of machines) {
      inputs?.forEach((value, n) =>
        machine.setInput(program.points.find(({ name }) => name === `i${n}`).signal, value),
      );
      machine.scan(nowMs);
    }
    compare();
  }
}

describe('the rule graph', () => {
  it('equals an interpreter that evaluates everything, and shows subscribers only settled scans', () => {
    const property = fc.property(randomProgram, randomScans, fc.boolean(), (program, scans, stored) => {
      const retained = new Map(program.signals.map(({ name }) => [name, stored]));
      const plain = new PlainInterpreter(program.signals, retained);
      const scanner = new Scanner(program, retained);
      const told = [...scanner.values];
      program.signals.forEach((_, signal) =>
        scanner.signal$(signal).subscribe((value) => {
          expect(scanner.values.join(), 'what a subscriber sees').to.equal(plain.values.join());
          expect(Number(value), 'only changes are told').to.not.equal(told[signal]);
          told[signal] = Number(value);
        }),
      );
      const machines = [plain, scanner].map((machine) => ({ program, machine }));
      drive(machines, scans, () => {
        expect(scanner.values.join()).to.equal(plain.values.join());
        expect(told.join(), 'every change is told').to.equal(plain.values.join());
      });
    });
    fc.assert(property, seeded);
  });

  it('gives the same values and fingerprint whatever the order of the statements', () => {
    const both = randomStatements.chain((lines) =>
      fc.tuple(fc.constant(lines), fc.shuffledSubarray(lines, { minLength: lines.length })),
    );
    const property = fc.property(both, randomScans, (orders, scans) => {
      const machines = orders.map(programOf).map((program) => ({ program, machine: new Scanner(program) }));
      const [first, second] = machines;
      const on = ({ program, machine }) =>
        program.signals.flatMap(({ name }, id) => (machine.values[id] ? [name] : [])).sort();
      expect(second.program.fingerprint).to.equal(first.program.fingerprint);
      drive(machines, scans, () => expect(on(second).join()).to.equal(on(first).join()));
    });
    fc.assert(property, { ...seeded, numRuns: 150 });
  });

  it('never shows "a and not a" as true', () => {
    const program = programOf([
      'device io "tcp://127.0.0.1:1"',
      'input i0 at io discrete 0',
      'b = not i0',
      'both = i0 and b',
    ]);
    const scanner = new Scanner(program);
    const seen = { b: [], both: [] };
    for (const name of ['b', 'both']) {
      scanner
        .signal$(program.signals.findIndex((signal) => signal.name === name))
        .subscribe((value) => seen[name].push(value));
    }
    drive(
      [{ program, machine: scanner }],
      [false, true, false].map((value) => ({ stepMs: 5, inputs: [value] })),
      () => {},
    );
    expect(seen).to.deep.equal({ b: [true, false, true], both: [] });
  });
});
