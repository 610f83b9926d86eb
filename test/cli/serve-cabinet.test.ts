import { once } from 'node:events';
import { connect } from 'node:net';
import { expect } from 'chai';
import { serveCabinet } from '../../cli/serve-cabinet.ts';
import { freePort, until } from '../support/cli.ts';
import { memoryLog, programOf, startRig, stopAfterEach } from '../support/field.ts';
import { describeWith, serialPair } from '../support/peers.ts';

const crossing = (one, other) => `
  device io "${one}" stale_after 1 s {
    watchdog_status input_register 9 mask 3 tripped 2
    watchdog_reset 9 value 1
  }
  device far "${other}" unit 2 stale_after 1 s
  input key at io discrete 3
  input far_key at far input_register 1 bit 4 inverted
  output lamp at io holding_register 2 bit 1
  output far_lamp at far coil 5 inverted
  lamp = far_key
  far_lamp = key`;

describe('a served cabinet', () => {
  const own = stopAfterEach();
  const freeUrl = async () => `tcp://127.0.0.1:${await freePort()}`;

  async function serve(body) {
    const program = programOf(body);
    const served = await serveCabinet(program, { log: memoryLog() });
    own({ stop: served.close });
    const point = (name) => program.points.find((each) => each.name === name);
    return {
      ...served,
      turn: (name, on) => served.act((cabinet) => cabinet.turn(point(name), on)),
      holds: (name, on) => until(`${name} is ${on}`, () => served.cabinet.read(point(name)) === on),
    };
  }

  async function followsTheController(cabinet, rig) {
    cabinet.turn('far_key', true);
    await cabinet.holds('lamp', true);
    await cabinet.holds('far_lamp', false);
    cabinet.turn('key', true);
    cabinet.turn('far_key', false);
    await cabinet.holds('far_lamp', true);
    await cabinet.holds('lamp', false);
    expect(rig.isOn('system.io_ok')).to.equal(true);
  }

  it('serves several devices, and is silent on a link that is lost', async () => {
    const body = crossing(await freeUrl(), await freeUrl());
    const cabinet = await serve(body);
    const rig = own(startRig(body));
    await followsTheController(cabinet, rig);
    cabinet.act((each) => each.fail({ kind: 'link', device: 'far' }));
    await rig.until('device.far.ok', false);
    expect(rig.isOn('device.io.ok')).to.equal(true);
  });

  describeWith(['socat'], 'on a serial line', () => {
    it('serves two units', async () => {
      const { near, far } = own(await serialPair());
      const cabinet = await serve(crossing(`rtu://${far}`, `rtu://${far}`));
      await followsTheController(cabinet, own(startRig(crossing(`rtu://${near}`, `rtu://${near}`))));
    });
  });

  it('answers requests that are split, joined or wrong as the protocol says, and hangs up on noise', async () => {
    const url = await freeUrl();
    await serve(crossing(url, url));
    const socket = connect(Number(new URL(url).port), '127.0.0.1');
    let heard = '';
    socket.on('data', (bytes) => (heard += bytes.toString('hex')));
    const packet = (body) => `00070000${(body.length / 2).toString(16).padStart(4, '0')}${body}`;
    const exchanges = [
      ['020400010001', '0204020010'],
      ['010400090001', '0104020002'],
      ['01160002fff00006', '01160002fff00006'],
      ['010300020001', '0103020006'],
      ['01050001ff00', '01050001ff00'],
      ['010100000002', '01010102'],
      ['0111', '019101'],
      ['0102ffff0002', '018202'],
      ['0102000007d1', '018203'],
      ['010200', '018203'],
      ['010500011234', '018503'],
      ['010f0000000901ff', '018f03'],
      ['090200000001', '09820b'],
    ];
    const requests = Buffer.from(exchanges.map(([request]) => packet(request)).join(''), 'hex');
    const replies = exchanges.map(([, reply]) => packet(reply)).join('');
    socket.write(requests.subarray(0, 17));
    await until('the first is answered', () => heard !== '');
    socket.write(requests.subarray(17));
    await until('all are answered', () => heard.length >= replies.length);
    expect(heard).to.equal(replies);
    socket.write('GET / HTTP/1.1\r\n\r\n');
    await once(socket, 'close');
  });
});
