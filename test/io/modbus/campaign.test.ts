import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import * as fc from 'fast-check';
import { until } from '../../support/cli.ts';
import { serialModule, tcpModule } from '../../support/fake-module.ts';
import { signalOf, startRig, stopAfterEach } from '../../support/field.ts';
import { describeWith } from '../../support/peers.ts';

const SEED = Number(process.env.WIGWAG_SEED ?? 1);
const ROUNDS = Number(process.env.WIGWAG_ROUNDS ?? 4);
const STALE_MS = 240;
const BITS = [0, 1, 2, 3, 4, 5, 6, 7];
/** Two blocks whose replies look alike. One carries a count and the other its complement, so no mix-up can hide. */
const BLOCKS = { low: 0, high: 500 };

const crossing = (url) => `
  device io "${url}" stale_after ${STALE_MS} ms
  ${BITS.map(
    (bit) => `
    input low.b${bit} at io discrete ${BLOCKS.low + bit}
    input high.b${bit} at io discrete ${BLOCKS.high + bit}
    output copy.b${bit} at io coil ${bit}
    copy.b${bit} = low.b${bit} and not high.b${bit}`,
  ).join('')}`;

const good = (request) => request.frame(request.obey());
/** A reply whose data is wrong as well, so that accepting it would show. */
const spoilt = (request, spoil) => {
  const body = request.obey();
  if (request.isRead) body[3] ^= 0xff;
  request.answer(spoil(body) ?? body);
};

/** Each takes the request, a random number from 0 to 1, and what the campaign remembers. */
const faults = {
  lost: () => {},
  slow: (request, chance) => ((bytes) => sleep(chance * 70).then(() => request.send(bytes)))(good(request)),
  late: (request, chance) => ((bytes) => sleep(80 + chance * 160).then(() => request.send(bytes)))(good(request)),
  doubled: (request) => request.send(Buffer.concat([good(request), good(request)])),
  echoed: (request, chance) => {
    const bytes = good(request);
    request.send(bytes);
    return sleep(chance * 12).then(() => request.send(bytes));
  },
  replayed: (request, chance, { oldReply }) => (
    request.send(oldReply),
    sleep(chance * 10).then(() => request.answer())
  ),
  split: async (request, chance) => {
    const bytes = good(request);
    const cut = 1 + Math.floor(chance * (bytes.length - 1));
    request.send(bytes.subarray(0, cut));
    await sleep(5);
    request.send(bytes.subarray(cut));
  },
  truncated: (request, chance) => request.send(good(request).subarray(0, -1 - Math.floor(chance * 4))),
  prefixed: (request, chance) => request.send(Buffer.concat([Buffer.of(chance * 255), good(request)])),
  wrongUnit: (request) => spoilt(request, (body) => void (body[0] = 2)),
  wrongFunction: (request) => spoilt(request, (body) => void (body[1] ^= 3)),
  wrongCount: (request) => spoilt(request, (body) => void (body[2] += 1)),
  tooLong: (request) => spoilt(request, (body) => Buffer.concat([body, Buffer.of(0)])),
  exception: (request, chance) => request.refuse(1 + Math.floor(chance * 11)),
  silence: async (_, chance, { module }) => {
    module.handle = () => {};
    await sleep(chance * 2 * STALE_MS);
    module.behave();
  },
};
const tcpFaults = {
  reset: ({ socket }) => void socket.resetAndDestroy(),
  closed: ({ socket }) => void socket.end(),
  wrongHeader: (request, chance) => {
    const bytes = good(request);
    bytes[Math.floor(chance * 6)] ^= 1;
    bytes[9] ^= 0xff;
    request.send(bytes);
  },
};
const serialFaults = {
  garbled: (request, chance) => {
    const bytes = good(request);
    bytes[3] ^= 1 << Math.floor(chance * 8);
    request.send(bytes);
  },
};

function campaign(startModule, kinds) {
  const own = stopAfterEach();

  it(`never accepts a wrong input, and always recovers (seed ${SEED})`, async function () {
    this.timeout(30_000 * ROUNDS);
    const module = own(await startModule());
    const { discrete, coil } = module.unit();
    const rig = own(startRig(crossing(module.url)));
    const byteOf = (bitAt) => BITS.reduce((byte, bit) => byte | (bitAt(bit) << bit), 0);
    const signals = Object.keys(BLOCKS).map((block) => BITS.map((bit) => signalOf(rig.program, `${block}.b${bit}`)));
    let [count, previous] = [0, 0];
    const wrong = [];
    let fault = 'none';
    rig.controller.scans$.subscribe(({ values }) => {
      const [low, high] = signals.map((block) => byteOf((bit) => values[block[bit]]));
      const allowed = rig.isOn('device.io.ok')
        ? [low, high ^ 0xff].every((seen) => seen === count || seen === previous)
        : low === 0 && high === 0;
      if (!allowed) wrong.push({ fault, count, low, high });
    });
    const moveOn = () => {
      [previous, count] = [count, (count % 100) + 1];
      for (const bit of BITS) {
        discrete[BLOCKS.low + bit] = (count >> bit) & 1;
        discrete[BLOCKS.high + bit] = (~count >> bit) & 1;
      }
    };
    const recover = async () => {
      await until(
        `it has recovered from ${fault}`,
        () => byteOf((bit) => coil[bit]) === count && rig.isOn('device.io.ok'),
      );
      previous = count;
    };

    moveOn();
    await recover();
    const oldReply = await module.next(
      ({ isRead }) => isRead,
      (request) => (request.answer(), good(request)),
    );
    const names = Object.keys(kinds);
    const order = fc.shuffledSubarray(names, { minLength: names.length });
    const plan = (await fc.sample(order, { seed: SEED, numRuns: ROUNDS })).flat();
    const draws = await fc.sample(fc.noBias(fc.tuple(fc.nat(999), fc.nat(2))), { seed: SEED, numRuns: plan.length });
    const targets = [
      ({ address }) => address === BLOCKS.high,
      ({ isRead, address }) => isRead && address === 0,
      ({ isWrite }) => isWrite,
    ];
    for (const [step, [chance, target]] of draws.entries()) {
      fault = plan[step];
      await module.next(targets[target], (request) => {
        const over = kinds[fault](request, chance / 1000, { module, oldReply });
        moveOn();
        return over;
      });
      await recover();
    }
    expect(wrong).to.deep.equal([]);
    expect(rig.health().errors).to.be.above(plan.length / 2);
  });
}

describe('a seeded campaign of faults on TCP', () => campaign(tcpModule, { ...faults, ...tcpFaults }));
describeWith(['socat'], 'a seeded campaign of faults on a serial line', () =>
  campaign(serialModule, { ...faults, ...serialFaults }),
);
