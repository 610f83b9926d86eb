import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect } from 'chai';
import { freePort, until } from '../../support/cli.ts';
import { startRig, stopAfterEach } from '../../support/field.ts';
import { describeWith, PYTHON, serialPair, startPeer } from '../../support/peers.ts';

const [COILS, DISCRETES, HOLDING, INPUT] = [1, 2, 3, 4];
const BITS = Array.from({ length: 16 }, (_, bit) => bit);

const crossing = (url) => `
  device io "${url}" stale_after 2 s {
    watchdog_setup 15 value 500
  }
  input one at io discrete 0
  input two at io discrete 2100 inverted
  input three at io input_register 3 bit 12 unit 2
  output first at io coil 0
  output second at io coil 2 unit 2 inverted
  output third at io holding_register 1 bit 3
  first = one and two
  second = one
  third = three
  ${BITS.map((bit) => `output word.b${bit} at io holding_register 2 bit ${bit}\nword.b${bit} = ${bit % 5 === 0 && 'one'}`).join('\n')}`;

function startPymodbus(where) {
  const peer = startPeer(PYTHON, [join(import.meta.dirname, '../../support/pymodbus-module.py'), where]);
  const lines = createInterface(peer.child.stdout)[Symbol.asyncIterator]();
  const table = async (unit, code, address = 0, values = []) => {
    peer.child.stdin.write(`${JSON.stringify([unit, code, address, values])}\n`);
    return JSON.parse((await lines.next()).value);
  };
  return { table, stop: peer.stop };
}

function worksWithPymodbus(makeLink) {
  const own = stopAfterEach();

  it('reads and writes every table, spares what is not its own, and outlives a restart of the server', async () => {
    const { url, where } = await makeLink(own);
    const { table, stop } = own(startPymodbus(where));
    await table(1, COILS, 1, [1]);
    await table(1, HOLDING, 1, [0xa5a5]);
    await table(1, DISCRETES, 0, [1]);
    await table(2, INPUT, 3, [0x1000]);
    const rig = own(startRig(crossing(url), 5));
    await until('the last output is written', async () => (await table(1, HOLDING))[1] === 0xa5ad);
    await until('the whole register is written', async () => (await table(1, HOLDING))[2] === 0x8421);
    expect((await table(1, COILS)).slice(0, 3)).to.deep.equal([1, 1, 0]);
    expect((await table(2, COILS))[2]).to.equal(0);
    expect((await table(1, HOLDING))[15]).to.equal(500);
    await table(1, DISCRETES, 2100, [1]);
    await until('the inverted input acts', async () => (await table(1, COILS))[0] === 0);

    await stop();
    await rig.until('device.io.ok', false);
    const again = own(startPymodbus(where));
    await again.table(1, DISCRETES, 0, [1]);
    await until('the new server is written to', async () => (await again.table(1, COILS))[0] === 1);
    expect((await again.table(1, HOLDING))[15]).to.equal(500);
    expect(await rig.stop()).to.deep.equal([]);
    expect([(await again.table(1, COILS))[0], (await again.table(2, COILS))[2]]).to.deep.equal([0, 1]);
  });
}

describeWith(['pymodbus'], 'the Modbus driver, against pymodbus on TCP,', () =>
  worksWithPymodbus(async () => {
    const port = await freePort();
    return { url: `tcp://127.0.0.1:${port}`, where: String(port) };
  }),
);

describeWith(['pymodbus', 'socat'], 'the Modbus driver, against pymodbus on a serial line,', () =>
  worksWithPymodbus(async (own) => {
    const { near, far } = own(await serialPair());
    return { url: `rtu://${near}?baud=19200&parity=even`, where: far };
  }),
);
