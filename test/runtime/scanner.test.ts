import { expect } from 'chai';
import { isInWindow, localMinutes } from '../../runtime/time-of-day.ts';
import { compiled, scanning, small } from '../support/compile.ts';

describe('the scan', () => {
  it('turns every output off in the scan that breaks a logic clause, and keeps it off', () => {
    const { scanner, trace, is } = scanning(compiled(small('out = x\nclause "1" "t" { never out and y }')));
    const published = [];
    scanner
      .signal$(scanner.program.points.find(({ name }) => name === 'out').signal)
      .subscribe((value) => published.push(value));
    expect(trace('out', [0, { x: 1 }], [5, { y: 1 }], [10, { x: 0, y: 0 }], [15, { x: 1 }])).to.equal('1000');
    expect(published).to.deep.equal([true, false]);
    expect([is('alarm.clause.1'), is('alarm.system.logic_breach')]).to.deep.equal([true, true]);
  });

  describe('given commands', () => {
    function commanding() {
      const running = scanning(
        compiled(small('command go "Go" button x { refuse "Blocked" when y }\nout = command.go.accepted')),
      );
      const told = [];
      running.scanner.scans$.subscribe(({ commands }) =>
        told.push(...commands.map(({ by, result, reason }) => `${by} ${result} ${reason}`.trim())),
      );
      const send = (by, expiresMs = Infinity, answer) =>
        running.scanner.submit({ command: 'go', by, expiresMs, answer });
      return { ...running, told, send };
    }

    it('puts them to the logic one at a time, and answers with the reason', () => {
      const { trace, told, send } = commanding();
      send('first');
      send('second');
      send('third');
      expect(trace('out', [0], [5], [10], [15, { y: 1 }], [20])).to.equal('10100');
      expect(told).to.deep.equal(['first accepted', 'second accepted', 'third refused Blocked']);
    });

    it('drops one that is too old', () => {
      const { trace, told, send } = commanding();
      send('late', 99);
      expect(trace('out', [100], [105])).to.equal('00');
      expect(told).to.deep.equal(['late expired It could not be applied promptly']);
    });

    it('refuses more than its queue holds', () => {
      const { send } = commanding();
      const answers = [];
      for (let count = 0; count < 33; count += 1) send('eager', Infinity, ({ reason }) => answers.push(reason));
      expect(answers).to.deep.equal(['Too many commands are waiting']);
    });

    it('takes a press, but not a button that is held, or found down at a start or after lost I/O', () => {
      const { trace, told } = commanding();
      const lost = [[25, { x: 0, 'device.io.ok': 0 }], [30, { x: 1, 'device.io.ok': 1 }], [35]];
      expect(trace('out', [0, { x: 1 }], [5], [10, { x: 0 }], [15, { x: 1 }], [20], ...lost)).to.equal('00010000');
      expect(told).to.deep.equal(['button x accepted']);
    });
  });

  it('follows local time through midnight and summer time', () => {
    const [window] = compiled(small('out = time 23:30 to 07:00')).windows;
    const minutes = localMinutes('Europe/London');
    const times = [
      '01-10T23:29',
      '01-10T23:30',
      '01-11T06:59',
      '01-11T07:00',
      '07-10T22:29',
      '07-10T22:30',
      '07-11T06:00',
    ];
    expect(times.map((time) => Number(isInWindow(window, minutes(Date.parse(`2026-${time}Z`))))).join('')).to.equal(
      '0110010',
    );
  });
});
