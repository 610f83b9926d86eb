/** A Modbus module that misbehaves to order. It shares no code with the product, so that it can judge it. */
import { once } from 'node:events';
import { createServer } from 'node:net';
import { SerialPort } from 'serialport';
import { freePort } from './cli.ts';
import { serialPair } from './peers.ts';

const tableOf = {
  1: 'coil',
  2: 'discrete',
  3: 'holding',
  4: 'input',
  5: 'coil',
  6: 'holding',
  15: 'coil',
  16: 'holding',
  22: 'holding',
};

function crc(bytes) {
  let sum = 0xffff;
  for (const byte of bytes) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = sum & 1 ? (sum >> 1) ^ 0xa001 : sum >> 1;
  }
  return Buffer.of(sum & 0xff, sum >> 8);
}

class FakeModule {
  url;
  /** Every request that has come, oldest first. */
  requests = [];
  connections = 0;
  /** Answers each request. `obey` carries it out and gives the reply's body; `frame` makes a body ready to `send`. */
  handle = (request) => request.answer();
  #units = new Map();

  unit(number = 1) {
    const table = () => new Uint16Array(0x10000);
    if (!this.#units.has(number)) {
      this.#units.set(number, { coil: table(), discrete: table(), holding: table(), input: table() });
    }
    return this.#units.get(number);
  }

  get writes() {
    return this.requests.filter(({ isWrite }) => isWrite);
  }

  behave() {
    this.handle = (request) => request.answer();
  }

  /** Misbehaves once, on the next request that fits. Resolves when it has. */
  next(fits, misbehave) {
    const usual = this.handle;
    return new Promise((resolve) => {
      this.handle = (request) => {
        if (!fits(request)) return usual(request);
        this.handle = usual;
        resolve(misbehave(request));
      };
    });
  }

  take(body, line) {
    const [unit, code] = body;
    const [address, count] = [body.readUInt16BE(2), body.readUInt16BE(4)];
    const request = { unit, code, address, count, body, isWrite: code > 4, isRead: code <= 4, ...line };
    request.obey = () => this.#obey(request);
    request.answer = (reply = request.obey()) => line.send(line.frame(reply));
    request.refuse = (exception) => request.answer(Buffer.of(unit, code | 0x80, exception));
    this.requests.push(request);
    this.handle(request);
  }

  #obey({ unit, code, address, count, body }) {
    const table = this.unit(unit)[tableOf[code]];
    if (code <= 4) {
      const data = Buffer.alloc(code <= 2 ? Math.ceil(count / 8) : count * 2);
      table.subarray(address, address + count).forEach((word, at) => {
        if (code <= 2) data[at >> 3] |= word << (at & 7);
        else data.writeUInt16BE(word, at * 2);
      });
      return Buffer.concat([Buffer.of(unit, code, data.length), data]);
    }
    if (code === 6) table[address] = count;
    if (code === 22) table[address] = (table[address] & count) | (body.readUInt16BE(6) & ~count);
    for (let at = 0; code === 15 && at < count; at++) table[address + at] = (body[7 + (at >> 3)] >> (at & 7)) & 1;
    for (let at = 0; code === 16 && at < count; at++) table[address + at] = body.readUInt16BE(7 + at * 2);
    return Buffer.from(code === 22 ? body : body.subarray(0, 6));
  }
}

export async function tcpModule(port) {
  port ??= await freePort();
  const module = new FakeModule();
  const sockets = new Set();
  const server = createServer({ noDelay: true }, (socket) => {
    module.connections++;
    sockets.add(socket);
    socket.on('error', () => {}).on('close', () => sockets.delete(socket));
    socket.on('data', (packet) => {
      const frame = (body) => Buffer.concat([packet.subarray(0, 4), Buffer.of(0, body.length), body]);
      const send = (bytes) => void (socket.writable && socket.write(bytes));
      module.take(packet.subarray(6), { frame, send, socket });
    });
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  module.url = `tcp://127.0.0.1:${port}`;
  module.openSockets = () => sockets.size;
  module.stop = async () => {
    for (const socket of sockets) socket.destroy();
    if (server.listening) await once(server.close(), 'close');
  };
  return module;
}

/** `folder` puts a new cable where an old one was. */
export async function serialModule(folder) {
  const pair = await serialPair(folder);
  const module = new FakeModule();
  const port = new SerialPort({ path: pair.far, baudRate: 115200 }).on('error', () => {});
  await once(port, 'open');
  const line = {
    frame: (body) => Buffer.concat([body, crc(body)]),
    send: (bytes) => void (port.isOpen && port.write(bytes)),
  };
  let pending = Buffer.alloc(0);
  port.on('data', (chunk) => {
    pending = Buffer.concat([pending, chunk]);
    while (pending.length >= 8) {
      const length = pending[1] === 22 ? 10 : pending[1] >= 15 ? 9 + pending[6] : 8;
      if (pending.length < length) return;
      const [body, check] = [pending.subarray(0, length - 2), pending.subarray(length - 2, length)];
      pending = pending.subarray(length);
      if (crc(body).equals(check)) module.take(body, line);
    }
  });
  module.folder = pair.folder;
  module.url = `rtu://${pair.near}?baud=115200&parity=none`;
  module.stop = async () => {
    if (port.isOpen) await new Promise((resolve) => port.close(resolve));
    await pair.stop();
  };
  return module;
}
