import { expect } from 'chai';
import { until } from '../../support/cli.ts';
import { tcpModule } from '../../support/fake-module.ts';
import { moreRequests, startRig, stopAfterEach } from '../../support/field.ts';

const [TIME, STATUS] = [0x1000, 0x1006];
const [RUNNING, TRIPPED] = [1, 2];
const statusLine = 'watchdog_status holding_register 0x1006 mask 0xFFFF tripped 2';
const crossing = (url, status = statusLine, stale = '3 s') => `
  device io "${url}" stale_after ${stale} {
    watchdog_setup 0x1000 value 5
    ${status}
    watchdog_reset 0x1007 value 1
  }
  input key at io discrete 0
  output lamp at io coil 0
  lamp = key`;

/** Its time is locked while the watchdog runs, and once tripped it refuses all but the watchdog's registers. */
async function strictModule() {
  const module = await tcpModule();
  const { coil, discrete, holding } = module.unit();
  discrete[0] = 1;
  module.handle = (request) => {
    const { address, isWrite } = request;
    if (holding[STATUS] === TRIPPED && address < TIME) return request.refuse(4);
    if (isWrite && address === TIME && holding[STATUS] !== 0) return request.refuse(3);
    if (isWrite && address >= TIME && !module.jammed) holding[STATUS] = RUNNING;
    request.answer();
  };
  module.trip = () => ((holding[STATUS] = TRIPPED), coil.fill(0));
  module.lit = () => until('the lamp is lit', () => coil[0] === 1);
  return module;
}

describe("a module's own watchdog", () => {
  const own = stopAfterEach();

  it('is set up once, before the first output', async () => {
    const module = own(await strictModule());
    own(startRig(crossing(module.url)));
    await module.lit();
    await moreRequests(module);
    expect(module.writes[0]).to.include({ code: 6, address: TIME, count: 5 });
    expect(module.writes.filter(({ address }) => address >= TIME)).to.have.length(1);
  });

  it('is set up again when the module has restarted', async () => {
    const module = own(await strictModule());
    own(startRig(crossing(module.url)));
    await module.lit();
    await module.next(Boolean, ({ socket }) => (module.unit().holding.fill(0), socket.destroy()));
    await until('it is set up', () => module.unit().holding[TIME] === 5);
  });

  it('loses the I/O for a scan when it has tripped, and is reset', async () => {
    const module = own(await strictModule());
    const rig = own(startRig(crossing(module.url)));
    await module.lit();
    await module.next(
      ({ address }) => address === STATUS,
      (request) => (module.trip(), request.answer()),
    );
    await module.lit();
    expect(rig.changesOf('device.io.ok')).to.deep.equal([1, 0, 1]);
    expect(rig.changesOf('key')).to.deep.equal([1, 0, 1]);
    expect(rig.health().problem).to.equal('its watchdog has tripped');
  });

  for (const [title, status] of [
    ['with a status', statusLine],
    ['with no status', ''],
  ]) {
    it(`is reset ${title}, both at start-up and later`, async () => {
      const module = own(await strictModule());
      module.unit().holding[TIME] = 5;
      module.trip();
      const rig = own(startRig(crossing(module.url, status, '300 ms')));
      await module.lit();
      module.trip();
      await module.lit();
      expect(rig.changesOf('device.io.ok').slice(0, 3)).to.deep.equal([1, 0, 1]);
    });
  }

  it('keeps the device lost while it will not reset', async () => {
    const module = own(await strictModule());
    module.jammed = true;
    module.trip();
    const rig = own(startRig(crossing(module.url)));
    await until('it has been tried for a while', () => rig.health().errors >= 4);
    expect(rig.changesOf('device.io.ok')).to.deep.equal([]);
    expect(rig.health().problem).to.equal('its watchdog will not reset');
  });

  it('gets no output while it is locked at the wrong time', async () => {
    const module = own(await strictModule());
    Object.assign(module.unit().holding, { [TIME]: 600, [STATUS]: RUNNING });
    const rig = own(startRig(crossing(module.url)));
    await until('it has been tried for a while', () => rig.health().errors >= 3);
    expect(rig.health().ok).to.equal(false);
    expect(rig.health().problem).to.contain('refused to write holding register 4096');
    expect(module.writes.filter(({ address }) => address < TIME)).to.have.length(0);
  });
});
