import { expect } from 'chai';
import { parseEndpoint } from '../../../io/modbus/url.ts';
import { Problem } from '../../../runtime/problem.ts';

describe('a device URL', () => {
  const serial = { kind: 'rtu', path: '/dev/ttyS0', baud: 19200, parity: 'even', stopBits: 1 };
  const good = {
    'tcp://127.0.0.1:5020': { kind: 'tcp', host: '127.0.0.1', port: 5020 },
    'TCP://Localhost/': { kind: 'tcp', host: 'localhost', port: 502 },
    'tcp://[::1]:502': { kind: 'tcp', host: '::1', port: 502 },
    'rtu:///dev/ttyS0': serial,
    'rtu:///dev/ttyS0?baud=9600&parity=None&stop_bits=2': { ...serial, baud: 9600, parity: 'none', stopBits: 2 },
    'rtu://COM3?parity=odd': { ...serial, path: 'COM3', parity: 'odd' },
  };
  for (const [url, endpoint] of Object.entries(good)) {
    it(`may be ${url}`, () => expect(parseEndpoint(url)).to.deep.equal(endpoint));
  }

  const bad = {
    '127.0.0.1:502': 'must start with tcp:// or rtu://',
    'udp://127.0.0.1': 'must start with tcp:// or rtu://',
    'tcp://:502': 'names no host',
    'tcp://127.0.0.1:0': 'port must be 1 to 65535',
    'tcp://127.0.0.1:70000': 'port must be 1 to 65535',
    'tcp://127.0.0.1:502?unit=2': '"?unit=2" may not follow',
    'rtu://dev/ttyS0': 'full path',
    'rtu:///dev/ttyS0?baudrate=9600': '"baudrate" is not baud',
    'rtu:///dev/ttyS0?baud=fast': 'baud must be a whole number',
    'rtu:///dev/ttyS0?baud=9600&baud=19200': 'baud is given twice',
    'rtu:///dev/ttyS0?parity=E': 'parity must be none, even or odd',
    'rtu:///dev/ttyS0?stop_bits=3': 'stop_bits must be 1 or 2',
  };
  for (const [url, why] of Object.entries(bad)) {
    it(`may not be ${url}`, () => expect(() => parseEndpoint(url)).to.throw(Problem, why));
  }
});
