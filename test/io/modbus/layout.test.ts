import { expect } from 'chai';
import { ModbusDriver } from '../../../io/modbus/driver.ts';
import { Problem } from '../../../runtime/problem.ts';
import { memoryLog, programOf } from '../../support/field.ts';
import { follower, twoDevices } from './crossings.ts';

describe('the Modbus driver, before it opens anything,', () => {
  const make =
    (body, urls, periodMs = 5) =>
    () =>
      new ModbusDriver(programOf(body), { urls: new Map(Object.entries(urls)), periodMs, log: memoryLog() });
  const LOCAL = 'tcp://127.0.0.1:1';

  it('checks the stale limit against the baud rate, and gives one that will do', () => {
    const slow = { io: 'rtu:///nowhere?baud=2400' };
    expect(make(follower(LOCAL, '500 ms'), slow)).to.throw(Problem, /at 2400 baud.*stale_after to 1136 ms/);
    expect(make(follower(LOCAL, '1136 ms'), slow)).not.to.throw();
  });

  it('checks the stale limit against the scan period', () => {
    expect(make(follower(LOCAL, '100 ms'), {}, 50)).to.throw(Problem, 'shorten --scan');
  });

  it('refuses two speeds on one serial line', () => {
    const urls = { io: 'rtu:///nowhere?baud=9600', far: 'rtu:///nowhere' };
    expect(make(twoDevices(LOCAL, LOCAL, '3 s'), urls)).to.throw(Problem, 'shares a serial line with device io');
  });

  it('refuses the broadcast unit on a serial line', () => {
    const body = follower(LOCAL).replace('coil 1', 'coil 1 unit 0');
    expect(make(body, { io: 'rtu:///nowhere' })).to.throw(Problem, 'are 1 to 247, not 0');
  });

  it('refuses two devices that turn out to share a point', () => {
    const body = twoDevices(LOCAL, 'tcp://127.0.0.1:2', '3 s').replace(' unit 2', '');
    expect(make(body, { far: LOCAL })).to.throw(Problem, /are both (discrete input|coil) 0 of unit 1/);
  });
});
