import { expect } from 'chai';
import * as fc from 'fast-check';
import { planReads, planWrites } from '../../../io/modbus/blocks.ts';

const isRegister = (table) => table.endsWith('register');
const point = (direction, table, address, more = {}) => ({ direction, table, address, unit: 1, ...more });
const run = (length, make) => Array.from({ length }, (_, at) => make(at));
const spans = (blocks) => blocks.map(({ address, count }) => [address, count]);
const registers = (direction, count) =>
  run(count * 16, (at) => point(direction, 'holding_register', at >> 4, { bit: at & 15 }));

describe('block planning', () => {
  it("splits at the protocol's limits", () => {
    expect(spans(planReads(run(2001, (at) => point('input', 'discrete', at))))).to.deep.equal([
      [0, 2000],
      [2000, 1],
    ]);
    expect(spans(planWrites(run(1969, (at) => point('output', 'coil', at))))).to.deep.equal([
      [0, 1968],
      [1968, 1],
    ]);
    expect(spans(planReads(registers('input', 126)))).to.deep.equal([
      [0, 125],
      [125, 1],
    ]);
    expect(spans(planWrites(registers('output', 124)))).to.deep.equal([
      [0, 123],
      [123, 1],
    ]);
  });

  it('reads over a small gap in bits, unless told to be exact', () => {
    const points = [0, 9, 500].map((address) => point('input', 'discrete', address));
    expect(spans(planReads(points))).to.deep.equal([
      [0, 10],
      [500, 1],
    ]);
    expect(spans(planReads(points, true))).to.deep.equal([
      [0, 1],
      [9, 1],
      [500, 1],
    ]);
  });

  it('writes every output once, and no coil or bit besides, whatever the wiring', () => {
    const key = ({ unit, table, address, bit }) => `${unit} ${table} ${address} ${bit ?? 0}`;
    const group = fc
      .tuple(
        fc.constantFrom('input', 'output', 'output'),
        fc.constantFrom('coil', 'holding_register'),
        fc.nat(12),
        fc.integer({ min: 1, max: 2 }),
        fc.oneof(fc.constant(run(16, Number)), fc.uniqueArray(fc.nat(15))),
      )
      .map(([direction, table, address, unit, bits]) =>
        (isRegister(table) ? bits : [undefined]).map((bit) => point(direction, table, address, { unit, bit })),
      );
    const property = fc.property(fc.array(group, { maxLength: 40, size: 'max' }), (groups) => {
      const points = [...new Map(groups.flat().map((each) => [key(each), each])).values()];
      const touched = planWrites(points).flatMap(({ unit, table, address, count, mask = 0xffff }) => {
        const bits = isRegister(table) ? run(16, Number).filter((bit) => mask & (1 << bit)) : [0];
        return run(count, (at) => bits.map((bit) => key({ unit, table, address: address + at, bit }))).flat();
      });
      const owned = points.filter(({ direction }) => direction === 'output').map(key);
      expect(touched.sort()).to.deep.equal(owned.sort());
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
