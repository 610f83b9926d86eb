import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { freePort, until } from '../../support/cli.ts';
import { serialModule, tcpModule } from '../../support/fake-module.ts';
import { moreRequests, stall, startRig, stopAfterEach } from '../../support/field.ts';
import { describeWith } from '../../support/peers.ts';
import { follower, twoDevices } from './crossings.ts';

const OK = 'device.io.ok';

function behavesOnAnyLink(startModule) {
  const own = stopAfterEach();
  async function startFollowing(stale) {
    const module = own(await startModule());
    module.unit().discrete[0] = 1;
    const rig = own(startRig(follower(module.url, stale)));
    await until('the lamp is lit', () => module.unit().coil[0] === 1);
    return { module, rig };
  }

  it('reads and writes every table, on several units, with inverted points', async () => {
    const module = own(await startModule());
    const rig = own(
      startRig(`
        device io "${module.url}" stale_after 3 s
        input one at io discrete 9
        input two at io coil 100 inverted
        input three at io input_register 7 bit 15 unit 2
        input four at io holding_register 8 bit 0 inverted
        output first at io coil 3 unit 2
        output second at io coil 5 inverted
        output third at io holding_register 20 bit 9
        first = one and two
        second = three
        third = four`),
    );
    const wires = () => `${module.unit(2).coil[3]} ${module.unit().coil[5]} ${module.unit().holding[20]}`;
    await until('the resting outputs are written', () => wires() === '0 1 512');
    module.unit().discrete[9] = 1;
    module.unit(2).input[7] = 0x8000;
    module.unit().holding[8] = 1;
    await until('the outputs follow', () => wires() === '1 0 0');
    expect(await rig.stop()).to.deep.equal([]);
    expect(wires()).to.equal('0 1 0');
  });

  it('leaves alone the coils and bits that others are changing', async () => {
    const module = own(await startModule());
    const { coil, holding } = module.unit();
    let count = 0;
    const disturbed = [];
    module.handle = (request) => {
      count++;
      [coil[1], holding[0]] = [count & 1, (holding[0] & 0x10) | (count & 0xffef)];
      request.answer();
      if (coil[1] !== (count & 1) || (holding[0] & 0xffef) !== (count & 0xffef)) disturbed.push(request.code);
    };
    own(
      startRig(`
        device io "${module.url}" stale_after 3 s
        output left at io coil 0
        output right at io coil 2
        output packed at io holding_register 0 bit 4
        left = true
        right = true
        packed = true`),
    );
    await until('the outputs are on', () => coil[0] && coil[2] && holding[0] & 0x10);
    await moreRequests(module, 20);
    expect(disturbed).to.deep.equal([]);
  });

  for (const kind of ['isRead', 'isWrite']) {
    it(`is not disturbed by one lost reply to a ${kind.slice(2).toLowerCase()}`, async () => {
      const { module, rig } = await startFollowing('1500 ms');
      await module.next(
        (request) => request[kind],
        () => {},
      );
      await moreRequests(module);
      expect(rig.changesOf(OK).slice(-2)).to.deep.equal([1]);
      expect(rig.changesOf('lamp')).to.deep.equal([1]);
      expect(rig.health().problem).to.equal('no reply came within 500 ms');
    });
  }

  it('takes stale inputs as false, and comes back by way of the safe outputs', async () => {
    const { module, rig } = await startFollowing('300 ms');
    module.handle = () => {};
    await rig.until(OK, false);
    expect(rig.isOn('key')).to.equal(false);
    await moreRequests(module, 2);
    const before = module.writes.length;
    module.behave();
    await rig.until('lamp');
    expect(module.writes[before].body[7]).to.equal(0);
    expect(rig.log.lines.join('\n')).to.match(/is lost[^]*is back/);
  });

  for (const [how, fail] of Object.entries({ refuses: (request) => request.refuse(4), ignores: () => {} })) {
    it(`still drops the outputs of a module that ${how} reads`, async () => {
      const { module } = await startFollowing('300 ms');
      module.handle = (request) => (request.isRead ? fail(request) : request.answer());
      await until('the lamp is out', () => module.unit().coil[0] === 0);
    });
  }

  it('counts a module that refuses writes as lost, however well it reads', async () => {
    const { module, rig } = await startFollowing('300 ms');
    module.handle = (request) => (request.isWrite ? request.refuse(2) : request.answer());
    await rig.until(OK, false);
    const changes = rig.changesOf(OK).length;
    await moreRequests(module, 8);
    expect(rig.changesOf(OK)).to.have.length(changes);
    expect(rig.health().problem).to.contain('refused to write coils 0 to 1 of unit 1: Modbus exception 2');
    module.behave();
    await rig.until(OK);
  });

  it('never has two requests in flight', async () => {
    const module = own(await startModule());
    let [inFlight, most] = [0, 0];
    module.handle = (request) => {
      most = Math.max(most, ++inFlight);
      setTimeout(() => (inFlight--, request.answer()), 6);
    };
    own(startRig(twoDevices(module.url, module.url, '3 s')));
    await moreRequests(module, 20);
    expect(most).to.equal(1);
  });

  it('keeps serving one unit while another on the same link is dead', async () => {
    const module = own(await startModule());
    module.handle = (request) => request.unit === 1 && request.answer();
    const rig = own(startRig(twoDevices(module.url, module.url, '1 s')));
    await until('the dead unit is tried again', () => module.requests.filter(({ unit }) => unit === 2).length >= 2);
    module.behave();
    await rig.until('device.far.ok');
    expect(rig.changesOf(OK)).to.deep.equal([1]);
  });

  const wrongReplies = {
    'a wrong byte count': ['isRead', (body) => void (body[2] += 1), 'wrong byte count'],
    'another unit': ['isRead', (body) => void (body[0] = 9), 'from unit 9'],
    'another function': ['isRead', (body) => void (body[1] = 1), 'to a different request'],
    'a wrong address in its echo': ['isWrite', (body) => void (body[3] = 7), 'did not echo'],
    'a wrong count in its echo': ['isWrite', (body) => void (body[5] = 1), 'did not echo'],
  };
  for (const [what, [kind, spoil, problem]] of Object.entries(wrongReplies)) {
    it(`rejects a reply with ${what}`, async () => {
      const { module, rig } = await startFollowing();
      await module.next(
        (request) => request[kind],
        (request) => {
          const body = request.obey();
          if (request.isRead) body[3] = 0;
          spoil(body);
          request.answer(body);
        },
      );
      await moreRequests(module);
      expect(rig.health()).to.include({ errors: 1, reconnects: 1 });
      expect(rig.health().problem).to.contain(problem);
      expect(rig.changesOf('key')).to.deep.equal([1]);
    });
  }

  it('ignores the bits that pad a reply', async () => {
    const { module, rig } = await startFollowing();
    module.handle = (request) => request.answer(request.isRead ? Buffer.of(1, 2, 1, 0xfe) : request.obey());
    await rig.until('key', false);
    expect(rig.health()).to.include({ ok: true, errors: 0 });
  });

  it('puts together a reply that comes a byte at a time', async () => {
    const { module, rig } = await startFollowing();
    module.handle = async (request) => {
      for (const byte of request.frame(request.obey())) await sleep(1).then(() => request.send(Buffer.of(byte)));
    };
    module.unit().discrete[0] = 0;
    await until('the lamp is out', () => module.unit().coil[0] === 0);
    expect(rig.health().errors).to.equal(0);
  });

  it('gets over a truncated reply', async () => {
    const { module, rig } = await startFollowing('900 ms');
    await module.next(Boolean, (request) => request.send(request.frame(request.obey()).subarray(0, -2)));
    module.unit().discrete[0] = 0;
    await until('the lamp is out', () => module.unit().coil[0] === 0 && rig.isOn(OK));
    expect(rig.health().reconnects).to.be.above(0);
  });

  it('keeps the connection after an exception reply', async () => {
    const { module, rig } = await startFollowing();
    await module.next(Boolean, (request) => request.refuse(6));
    await moreRequests(module);
    expect(rig.health()).to.include({ ok: true, errors: 1, reconnects: 0 });
  });

  it('loses the I/O for a scan after a stall of its own, and writes nothing from before it', async () => {
    const { module, rig } = await startFollowing('200 ms');
    module.unit().discrete[0] = 0;
    stall(250);
    const before = module.writes.length;
    await until('the I/O has gone and come back', () => rig.changesOf(OK).slice(-2).join() === '0,1');
    await moreRequests(module);
    // One write may have been on the wire when the stall began.
    expect(module.writes.slice(before + 1).filter(({ body }) => body[7] & 1)).to.have.length(0);
  });

  it('stops writing when scans stop', async () => {
    const { module, rig } = await startFollowing();
    rig.controller.halt();
    const before = module.writes.length;
    await sleep(150);
    expect(module.writes.length - before).to.be.at.most(2);
  });

  it('closes even though the module has stopped answering, and says so', async () => {
    const { module, rig } = await startFollowing('300 ms');
    module.handle = () => {};
    expect(await rig.stop()).to.deep.equal(['io']);
  });
}

describe('the Modbus driver on TCP', () => {
  behavesOnAnyLink(tcpModule);
  const own = stopAfterEach();

  it('waits for a module that is not there, and reads it before it writes', async () => {
    const port = await freePort();
    const rig = own(startRig(follower(`tcp://127.0.0.1:${port}`)));
    await until('scans run without it', () => rig.controller.health().scans > 20);
    expect(rig.log.lines).to.deep.equal([
      `Device io at tcp://127.0.0.1:${port}: the connection was refused. Waiting for it`,
    ]);
    const module = own(await tcpModule(port));
    module.handle = (request) => request.refuse(6);
    await moreRequests(module, 3);
    expect(module.writes).to.have.length(0);
    module.behave();
    await until('it is written to', () => module.unit().coil[1] === 1);
  });

  it('does not let a silent device hold up one on another link', async () => {
    const [near, far] = [own(await tcpModule()), own(await tcpModule())];
    far.handle = () => {};
    own(startRig(twoDevices(near.url, far.url, '3 s')));
    await until('the first is written to', () => near.writes.length > 0);
    await moreRequests(far, 1);
    const waiting = far.requests.length;
    await moreRequests(near, 10);
    expect(far.requests).to.have.length(waiting);
  });

  it('takes no reply for a request 256 later', async () => {
    const module = own(await tcpModule());
    const rig = own(startRig(follower(module.url), 1));
    const old = await module.next(
      ({ isRead }) => isRead,
      (request) => (request.answer(), request),
    );
    const age = () => module.requests.length - 1 - module.requests.indexOf(old);
    await module.next(
      () => age() === 256,
      (request) => request.send(old.frame(Buffer.of(1, 2, 1, 1))),
    );
    await moreRequests(module);
    expect(rig.changesOf('key')).to.deep.equal([]);
    expect(rig.health().problem).to.equal('a reply was to a different request');
  });

  it('takes no reply that was meant for an earlier connection', async () => {
    const module = own(await tcpModule());
    const rig = own(startRig(follower(module.url)));
    const old = await module.next(Boolean, (request) => (request.socket.destroy(), request));
    await module.next(
      ({ isRead }) => isRead,
      (request) => request.send(old.frame(Buffer.of(1, 2, 1, 1))),
    );
    await moreRequests(module);
    expect(rig.changesOf('key')).to.deep.equal([]);
  });

  it('notices a reset at once, and keeps no old socket', async () => {
    const module = own(await tcpModule());
    const rig = own(startRig(follower(module.url)));
    await module.next(Boolean, ({ socket }) => socket.resetAndDestroy());
    await until('it has noticed', () => rig.health().errors === 1);
    expect(rig.health().problem).to.equal('the connection was reset');
    await module.next(Boolean, (request) => request.send(Buffer.from('HTTP/1.1 400 Bad Request')));
    await moreRequests(module);
    expect([module.connections, module.openSockets()]).to.deep.equal([3, 1]);
  });

  it('reads only its own addresses from a module with a hole between them', async () => {
    const module = own(await tcpModule());
    module.handle = (request) => (request.isRead && request.count > 1 ? request.refuse(2) : request.answer());
    module.unit().discrete[9] = 1;
    const rig = own(startRig(`${follower(module.url)} and other\ninput other at io discrete 9`));
    await rig.until('other');
    expect(rig.health().errors).to.equal(1);
  });

  it('breaks before it makes when outputs span several requests', async () => {
    const module = own(await tcpModule());
    const { coil, discrete } = module.unit();
    let both = false;
    module.handle = (request) => (request.answer(), (both ||= coil[0] + coil[10] === 2));
    own(startRig(`${follower(module.url)}\noutput opposite at io coil 10\nopposite = not key`));
    for (const key of [0, 1, 0, 1]) {
      discrete[0] = key;
      await until('the outputs change over', () => coil[0] === key && coil[10] === 1 - key);
    }
    expect(both).to.equal(false);
  });

  it('makes nothing while a break is refused, and drops the blocks that it still can', async () => {
    const module = own(await tcpModule());
    const { coil, discrete } = module.unit();
    const more = 'output opposite at io coil 10\noutput last at io coil 20\nopposite = not key\nlast = true';
    discrete[0] = 1;
    own(startRig(`${follower(module.url, '300 ms')}\n${more}`));
    await until('the outputs are on', () => coil[0] === 1 && coil[20] === 1);
    let made = false;
    module.handle = (request) => {
      if (request.isWrite && request.address === 0) return request.refuse(4);
      request.answer();
      made ||= coil[10] === 1;
    };
    discrete[0] = 0;
    await until('the last block is dropped', () => coil[20] === 0);
    expect(made).to.equal(false);
  });

  it('says what to do about a module with no masked write, and writes no whole register', async () => {
    const module = own(await tcpModule());
    module.handle = (request) => (request.code === 22 ? request.refuse(1) : request.answer());
    const rig = own(startRig(`${follower(module.url)}\noutput packed at io holding_register 4 bit 1\npacked = true`));
    await until('it has tried again', () => rig.health().errors > 1);
    expect(rig.health().ok).to.equal(false);
    expect(rig.health().problem).to.contain('no masked write (function 22) for holding register 4');
    expect(module.writes.filter(({ code }) => code === 6 || code === 16)).to.have.length(0);
  });
});

describeWith(['socat'], 'the Modbus driver on a serial line', () => {
  behavesOnAnyLink(serialModule);
  const own = stopAfterEach();

  it('does not take a doubled reply for the next one, though the two look alike', async () => {
    const module = own(await serialModule());
    module.unit().discrete[0] = 1;
    const rig = own(startRig(`${follower(module.url)} or other\ninput other at io discrete 500`));
    await rig.until('key');
    await module.next(
      ({ address }) => address === 500,
      (request) => {
        request.answer(Buffer.of(1, 2, 1, 1));
        // From here every reply is one behind, until the driver starts afresh.
        let owed = request.obey();
        module.handle = (next) => {
          next.answer(owed);
          owed = next.obey();
          if (next.isWrite) module.behave();
        };
      },
    );
    await moreRequests(module, 20);
    expect(rig.changesOf('other')).to.deep.equal([]);
    expect(rig.changesOf('key')).to.deep.equal([1]);
  });

  it('sends nothing until a noisy line has gone quiet', async () => {
    const module = own(await serialModule());
    const rig = own(startRig(follower(module.url)));
    await rig.until(OK);
    const { send } = await module.next(Boolean, (request) => request);
    const noise = setInterval(() => send(Buffer.of(1, 2, 1, 1, 0x60, 0x48, 0)), 2);
    own({ stop: () => clearInterval(noise) });
    await until('it gives up on the line', () => rig.health().problem === 'the line never fell quiet');
    clearInterval(noise);
    await moreRequests(module);
    expect(rig.changesOf('key')).to.deep.equal([]);
  });

  it('survives the port being unplugged, and takes it up again', async () => {
    const first = own(await serialModule());
    const rig = own(startRig(follower(first.url, '300 ms')));
    await rig.until(OK);
    await first.stop();
    await rig.until(OK, false);
    const second = own(await serialModule(first.folder));
    await until('the new one is written to', () => second.unit().coil[1] === 1);
  });
});
