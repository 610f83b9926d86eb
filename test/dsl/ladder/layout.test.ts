import { expect } from 'chai';
import * as fc from 'fast-check';
import { CONTACT_WIDTH, layOut, MARK_WIDTH, marker } from '../../../dsl/ladder/layout.ts';
import { networkOf } from '../../../dsl/ladder/network.ts';
import { compileCondition } from '../../../runtime/evaluate.ts';

const SIGNALS = 5;
const bits = fc.uint8Array({ minLength: SIGNALS, maxLength: SIGNALS, max: 1 });
const { expr } = fc.letrec((tie) => ({
  expr: fc.oneof(
    { maxDepth: 5, depthSize: 'large' },
    fc.record({ op: fc.constantFrom('now', 'previous', 'starts', 'ends'), signal: fc.nat(SIGNALS - 1) }),
    fc.record({ op: fc.constant('const'), value: fc.boolean() }),
    fc.record({ op: fc.constant('not'), arg: tie('expr') }),
    fc.record({ op: fc.constantFrom('and', 'or'), args: fc.array(tie('expr'), { minLength: 2, maxLength: 7 }) }),
  ),
}));

const widthOf = (item) => ({ leaf: CONTACT_WIDTH, wire: item.width, drop: 0 })[item.kind] ?? MARK_WIDTH;

/** Treats the drawing as copper: whatever touches is joined, and current may go either way. */
function conducts({ items, width, exitRow }, isMade) {
  const neighbours = new Map();
  const join = (a, b) => {
    neighbours.set(a, [...(neighbours.get(a) ?? []), b]);
    neighbours.set(b, [...(neighbours.get(b) ?? []), a]);
  };
  for (const item of items) {
    const [left, right] = [`${item.x},${item.row}`, `${item.x + widthOf(item)},${item.row}`];
    if (item.kind === 'drop') join(left, `${item.x},${item.row + 1}`);
    else if (item.kind === 'out') join(left, item.mark);
    else if (item.kind === 'in') join(item.mark, right);
    else if (item.kind === 'wire' || isMade(item.leaf)) join(left, right);
  }
  const live = new Set(['0,0']);
  for (const node of live) for (const next of neighbours.get(node) ?? []) live.add(next);
  return live.has(`${width},${exitRow}`);
}

describe('the layout of a rung', () => {
  const rooms = fc.constantFrom(2.5 * CONTACT_WIDTH, 6 * CONTACT_WIDTH);

  it('conducts from rail to coil exactly when the condition is true, however it is wrapped', () => {
    const property = fc.property(expr, rooms, bits, bits, (condition, room, now, previous) => {
      const isMade = (leaf) =>
        leaf.kind === 'constant' ? leaf.conducts : compileCondition(leaf, now, previous)() !== leaf.closed;
      const layout = layOut(networkOf(condition), room, marker());
      expect(conducts(layout, isMade)).to.equal(compileCondition(condition, now, previous)());
    });
    fc.assert(property, { seed: 1, numRuns: 600 });
  });

  it('keeps within its room, with nothing on top of anything else and no wire crossed', () => {
    const property = fc.property(expr, rooms, (condition, room) => {
      const { items } = layOut(networkOf(condition), room, marker());
      const feet = items.filter(({ kind }) => kind === 'drop').map((drop) => ({ ...drop, row: drop.row + 1 }));
      for (const row of Map.groupBy([...items, ...feet], (item) => item.row).values()) {
        let end = 0;
        for (const item of row.sort((a, b) => a.x - b.x || widthOf(a) - widthOf(b))) {
          if (item.x < end) throw new Error(`${item.kind} at ${item.x} is on top of what ends at ${end}`);
          end = item.x + widthOf(item);
        }
        expect(end).to.be.at.most(room);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });

  it('draws a negated group as closed contacts the other way about', () => {
    const contacts = [0, 1].map((signal) => ({ op: 'now', signal }));
    expect(networkOf({ op: 'not', arg: { op: 'and', args: contacts } })).to.deep.equal({
      kind: 'parallel',
      parts: contacts.map((contact) => ({ kind: 'contact', ...contact, closed: true })),
    });
  });
});
