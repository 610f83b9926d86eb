import { expect } from 'chai';
import { gravity, motor, planned, played } from '../small-crossings.ts';

describe('a scenario', () => {
  const passes = (title, steps, crossing = gravity) =>
    it(title, () => expect(played(crossing, steps).failure?.message).to.equal(undefined));

  passes('begins at rest, at midday', 'expect barrier.a.raised and not showing and not audible_quiet throughout 11 h');
  passes(
    'sees an action in the next scan, and its effect a scan later',
    'train from a; expect red_left and not road.a1.red_left.lit; wait 5 ms; expect road.a1.red_left.lit',
  );
  passes(
    'runs a train at its speed and length',
    'train on main from b at 10 m/s length 30 m; expect not track.main.island.clear in 59.99 s to 60.01 s; expect track.main.island.clear in 4.99 s to 5.01 s',
  );
  passes(
    'stops a train and sends it on',
    'train from a stopping 100 m out; wait for train stopped; expect track.main.island.clear throughout 5 min; train goes on at 10 m/s; expect not track.main.island.clear in 9.99 s to 10.01 s',
  );
  passes(
    'tells named trains apart',
    'train slow from a; train fast from b; wait 10 s; train slow vanishes; expect track.main.a.clear and not track.main.b.clear; train slow reappears; train slow stops; train removed; expect not track.main.a.clear and track.main.b.clear throughout 2 min',
  );
  passes(
    'sticks track circuits and inputs until they are mended',
    'fault track main a clear; fault input power.main off; train from a; expect track.main.a.clear and not treadle.main.a.normal and not power.main; mend all; expect not track.main.a.clear and power.main',
  );
  passes(
    'runs the clock on into a window',
    'clock 23:29; expect audible_quiet in 59.99 s to 60.01 s; expect not audible_quiet in 449 min to 451 min',
  );
  passes(
    'counts two presses as two',
    'press local.reset accepted; press local.reset accepted; expect not local.reset in 0.19 s to 0.21 s',
  );
  passes(
    'gives the reason for a refusal',
    'switch gate.open on; send forget refused "gate is open"; press local.reset refused; switch gate.open off; send forget accepted; expect not alarm.gate',
  );
  passes(
    'keeps inputs until they are stale, then lets the watchdog drop the barrier',
    'lose io; expect not system.io_ok in 0.3 s to 0.3 s; expect not barrier.a.raised; see barrier a raised; see no reds; wait 1 s; see reds; see barrier a between; restore io; expect system.io_ok; expect barrier.a.raised within 2 s',
  );
  passes(
    'marks one scan as late',
    'late scan 100 ms; expect not system.late; late scan 150 ms; expect system.late and system.io_ok; wait 5 ms; expect not system.late; late scan 400 ms; expect not system.io_ok',
  );
  passes(
    'starts without its I/O, and keeps retained latches',
    'press gate.open; wait 1 s; restart; expect alarm.gate and not system.io_ok; expect system.io_ok within 50 ms; send forget; restart connected; expect system.io_ok and not alarm.gate',
  );
  passes('takes safe values from damaged state', 'restart damaged; expect alarm.gate');
  passes(
    'can begin cold, with stored values',
    'cold start; given noted on; expect alarm.gate; see barriers lowered; expect barrier.a.raised within 9 s',
  );
  passes(
    'stops in order, and then drives nothing',
    'stop; expect healthy throughout 12 s; expect system.stopped within 1 s; wait 5 ms; expect not healthy; see reds',
  );
  passes(
    'dies with the power and starts with it',
    'fault power; wait 9 s; see barriers lowered; see no reds; mend mains; expect healthy within 50 ms',
  );
  passes('may expect an equipment clause to break', 'breach "Rule 2"; fault barrier a slow; train from a; wait 20 s');
  passes(
    'has a signaller who takes trains through',
    'signaller on; train from a; train second from a starting 3 km out; expect signal.a.release within 25 s; expect barrier.m.lowered; wait for train 1 past island; wait for train second gone; expect barrier.m.raised and not signal.a.route_set within 30 s',
    motor,
  );
  passes(
    'sets and cancels routes by label',
    'route S1; expect signal.a.route_set; cancel route a; expect not signal.a.route_set',
    motor,
  );
  passes(
    'runs raw scans exactly as told',
    'raw; given noted on; input device.cabinet.ok on; scan after 0 ms; expect alarm.gate and barrier.a.hold_up; scan after 3999.5 ms; expect barrier.a.hold_up; scan after 0.5 ms; expect not barrier.a.hold_up',
  );

  for (const [steps, message, line] of [
    ['expect showing', 'It is not true: showing is off.', 1],
    ['train from a; expect not barrier.a.hold_up within 3.9 s', 'has not come true in 3.9 s', 2],
    ['train from a; expect not barrier.a.hold_up in 4.1 s to 6 s', 'too soon, after 4.005 s', 2],
    ['train from a; expect barrier.a.hold_up throughout 5 s', 'not true after 4.005 s', 2],
    ['wait 1 s; breach "Rule 2"; train from a; wait 1 min', 'never was', 2],
    ['send forget refused', 'Reset was accepted.', 1],
    ['switch gate.open on; press local.reset accepted', 'Reset was refused: The gate is open', 2],
    ['crash; send forget', 'did not reach the logic', 2],
    ['see reds', 'No red is driven', 1],
    ['see barrier a lowered', 'at 85°', 1],
    ['train from a standing; wait for train gone', 'not happened in an hour', 2],
    ['train from a; wait 2 min; train stops', 'Train 1 is not on the line', 3],
    ['raw; scan after 1 ms; expect healthy', 'healthy is off', 3],
  ]) {
    it(`fails at the step that is not met: ${steps}`, () => {
      const { failure } = played(gravity, steps);
      expect(failure.message).to.contain(message);
      expect(failure.place.line).to.equal(gravity.split('\n').length + line);
    });
  }

  it('fails on a breach that it did not expect, with the clause and the story so far', () => {
    const { failure, elapsedMs, timeline } = played(gravity, 'fault barrier a stuck; train from a; wait 1 min');
    expect(failure.breach.clause.cite).to.equal('Rule 2');
    expect(elapsedMs).to.be.within(14_000, 14_020);
    expect(timeline.map(({ text }) => text)).to.include.members(['Fault: barrier a jams', 'The reds flash']);
  });

  it('fails on a logic breach that its last action causes, staged or raw', () => {
    const wrong = gravity.replace('"Gate opened" = noted', '"Gate opened" = noted for 1 s');
    for (const steps of [
      'switch gate.open on',
      'raw; input device.cabinet.ok on; input gate.open on; scan after 5 ms',
    ]) {
      expect(played(wrong, steps).failure.breach.clause.cite).to.equal('Rule 3');
    }
  });

  for (const [steps, message, column] of [
    ['trian from a', 'no action "trian". Did you mean "train"?', 1],
    ['train fom a', 'Did you mean "from"?', 7],
    ['train on man from a', 'no line "man". Did you mean "main"?', 10],
    ['train at 60 mph', 'Say where the train comes from', 10],
    ['train from a at 60', 'Give a speed', 17],
    ['train from a at 0 mph', 'above zero', 17],
    ['train from a starting in a_inner', 'no section "a_inner"', 26],
    ['train stops', 'no train yet', 1],
    ['wait 3', 'Give a time', 6],
    ['wait 3 s please', 'should end before this', 10],
    ['wait 9999 h', 'a week at most', 6],
    ['press barrier.a.raised', 'fault input barrier.a.raised', 7],
    ['press local.rest', 'Did you mean "local.reset"?', 7],
    ['fault barrier a lifted to 90', 'between 0 and 85', 27],
    ['send forget refused "signal"', '"The gate is open"', 21],
    ['breach "Rule 1"', 'Only an equipment clause', 8],
    ['signaller on', 'no protecting signal', 1],
    ['given noted on', 'straight after', 1],
    ['wait 1 s; raw', 'first step', 1],
    ['raw; given near on', 'no retained latch "near"', 7],
    ['raw; input healthy on', 'no input "healthy"', 7],
    ['raw; train from a', 'The actions here are', 1],
    ['raw; expect showing within 1 s', 'only "scan" lets time pass', 1],
    ['constructor', 'no action "constructor"', 1],
  ]) {
    it(`is refused before it runs: ${steps}`, () => {
      const { plans, diagnostics } = planned(gravity, steps);
      expect(plans).to.eql([]);
      expect(diagnostics).to.have.length(1);
      expect(diagnostics[0].message).to.contain(message);
      expect(diagnostics[0].place.column).to.equal(column);
    });
  }
});
