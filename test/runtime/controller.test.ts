import { expect } from 'chai';
import { logEvents } from '../../runtime/controller-log.ts';
import { Controller } from '../../runtime/controller.ts';
import { memoryLog, programOf, signalOf } from '../support/field.ts';

class VirtualClock {
  now = 1000.25;
  wallOffset = Date.parse('2026-01-15T12:00:00Z');
  timers = new Set();
  pending = [];
  nowMs = () => this.now;
  wallMs = () => this.now + this.wallOffset;
  after = (delayMs, action) => this.#add({ dueMs: this.now + delayMs, action });
  every = (periodMs, action) => this.#add({ dueMs: this.now + periodMs, periodMs, action });
  soon = (action) => void this.pending.push(action);

  setWall(iso) {
    this.wallOffset = Date.parse(iso) - this.now;
  }

  run(forMs) {
    const endMs = this.now + forMs;
    for (;;) {
      const [timer] = [...this.timers].sort((a, b) => a.dueMs - b.dueMs);
      if (timer === undefined || timer.dueMs > endMs) break;
      this.now = Math.max(this.now, timer.dueMs);
      if (timer.periodMs === undefined) this.timers.delete(timer);
      else timer.dueMs = this.now + timer.periodMs;
      timer.action();
      while (this.pending.length > 0) this.pending.shift()();
    }
    this.now = endMs;
  }

  #add(timer) {
    this.timers.add(timer);
    return () => this.timers.delete(timer);
  }
}

const CROSSING = `
  device io "tcp://127.0.0.1:1"
  device far "tcp://127.0.0.1:2" stale_after 2 s
  input key at io discrete 0
  input far_key at far discrete 0
  output lamp at io coil 0
  output slow at io coil 1
  output quiet at io coil 2
  lamp = key or far_key
  slow = key for 10 s
  quiet = time 23:30 to 07:00
  command hush "Hush" { refuse "The key is on" when key }
  alarm keyed "The key is on" = key
  system.stopped = (system.stopping and not key) for 3 s`;

/** A controller in virtual time, on devices that answer in half a millisecond until a test says otherwise. */
function start({ body = CROSSING, periodMs = 5, answering = true } = {}) {
  const program = programOf(body);
  const clock = new VirtualClock();
  const image = new Uint8Array(program.signals.length);
  const field = { answering, good: program.devices.map(() => answering), writes: [], events: [] };
  let onInputs;
  const io = {
    listen: (listener) => (onInputs = listener),
    poll: () => field.answering && clock.after(0.5, onInputs),
    sample: (device) => (field.good[device] ? image : undefined),
    write: (values) => (field.writes.push({ atMs: clock.now, values: values.slice() }), field.events.push('write')),
    health: () => field.good.map((ok) => ({ ok })),
  };
  const controller = new Controller(program, { io, clock, periodMs });
  const scans = [];
  controller.scans$.subscribe(({ nowMs, values }) => {
    scans.push({ nowMs, values: values.slice() });
    field.events.push('told');
  });
  const log = memoryLog();
  logEvents(controller, log);
  controller.start();
  const id = (name) => signalOf(program, name);
  return {
    ...{ program, clock, field, controller, scans, log, id },
    set: (name, value) => (image[id(name)] = Number(value)),
    isOn: (name) => controller.values[id(name)] === 1,
    gaps: () => field.writes.slice(1).map(({ atMs }, at) => atMs - field.writes[at].atMs),
    stop() {
      const stop = {};
      controller.stop().then((reason) => (stop.reason = reason));
      return async (afterMs) => (clock.run(afterMs), await null, stop.reason);
    },
  };
}

describe('the controller', () => {
  it('scans as the inputs arrive, once a period, and writes before it tells anyone', () => {
    const { clock, field, set, id, gaps, scans } = start();
    set('key', true);
    clock.run(50);
    expect(field.writes[0].atMs).to.equal(1000.75);
    expect(field.writes[0].values[id('lamp')]).to.equal(1);
    expect(field.events.slice(0, 2)).to.deep.equal(['write', 'told']);
    expect(gaps()).to.deep.equal(Array(9).fill(5));
    expect(scans[0].nowMs).to.equal(1000);
  });

  for (const periodMs of [1, 5, 50]) {
    it(`keeps scanning at ${periodMs} ms, with no overrun, when no inputs come`, () => {
      const { clock, field, controller, gaps } = start({ periodMs });
      clock.run(200);
      field.answering = false;
      clock.run(1000);
      expect(Math.max(...gaps())).to.be.at.most(periodMs + Math.min(periodMs, 10));
      expect(controller.health()).to.include({ overruns: 0, periodMs });
      expect(controller.health().scans).to.be.closeTo(1200 / periodMs, 2);
    });
  }

  it('waits a quarter of a second for its devices, and then scans without them', () => {
    const { clock, scans, program } = start({ answering: false });
    clock.run(245);
    expect(scans).to.have.length(0);
    clock.run(5);
    expect(scans[0].values[program.system.ioOk]).to.equal(0);
  });

  it("makes a lost device's inputs false in the same scan as its ok, and no other's", () => {
    const { clock, field, set, id, scans } = start();
    set('key', true);
    set('far_key', true);
    clock.run(20);
    field.good[0] = false;
    clock.run(20);
    const seen = scans.map(({ values }) => ['device.io.ok', 'key', 'far_key'].map((name) => values[id(name)]).join(''));
    expect([...new Set(seen)]).to.deep.equal(['111', '001']);
  });

  it('marks exactly the scans that begin more than the longest scan after the last, and counts them', () => {
    const { clock, field, controller, program, log } = start();
    for (const gapMs of [100, 101]) {
      clock.run(21);
      clock.now = field.writes.at(-1).atMs + gapMs - 0.5;
      clock.run(0.5);
    }
    clock.run(20);
    const late = field.writes.flatMap(({ values }, at) => (values[program.system.late] ? [at] : []));
    expect(late).to.have.length(1);
    expect(field.writes[late[0]].atMs - field.writes[late[0] - 1].atMs).to.equal(101);
    expect(controller.health()).to.include({ overruns: 1, longestGapMs: 101 });
    expect(log.lines.join('\n')).to.contain('A scan began over 100 ms after the last');
  });

  it('loses a device for one scan after a gap of its own longer than that stale limit', () => {
    const { clock, field, set, id } = start();
    set('key', true);
    clock.run(21);
    const before = field.writes.length;
    clock.now += 600;
    clock.run(6);
    const seen = field.writes
      .slice(before)
      .map(({ values }) => ['device.io.ok', 'key', 'device.far.ok'].map((name) => values[id(name)]).join(''));
    expect(seen).to.deep.equal(['001', '111']);
  });

  for (const [what, from, to] of [
    ['the wall clock is set forward', '2026-01-15T12:00:00Z', '2027-01-15T12:00:00Z'],
    ['the wall clock is set back', '2026-01-15T12:00:00Z', '1999-01-15T12:00:00Z'],
    ['summer time begins', '2026-03-29T00:59:55Z', '2026-03-29T00:59:59Z'],
  ]) {
    it(`moves no timer when ${what}`, () => {
      const { clock, set, isOn, controller } = start();
      clock.setWall(from);
      set('key', true);
      clock.run(4000);
      clock.setWall(to);
      clock.run(5999);
      expect(isOn('slow')).to.equal(false);
      clock.run(2);
      expect(isOn('slow')).to.equal(true);
      expect(controller.health().overruns).to.equal(0);
    });
  }

  it('follows local time, winter and summer, for a time-of-day window', () => {
    const { clock, isOn } = start();
    const quietAt = (iso) => (clock.setWall(iso), clock.run(10), isOn('quiet'));
    expect(['23:29', '23:30', '06:59', '07:00'].map((time) => quietAt(`2026-01-15T${time}:00Z`))).to.deep.equal([
      false,
      true,
      true,
      false,
    ]);
    expect(['22:29', '22:30', '05:59', '06:00'].map((time) => quietAt(`2026-07-15T${time}:00Z`))).to.deep.equal([
      false,
      true,
      true,
      false,
    ]);
  });

  it('raises an alarm for a fault of the recorder or of the retained state', () => {
    const { clock, controller, program } = start();
    const raised = () => program.alarms.filter(({ signal }) => controller.values[signal] === 1).length;
    for (const [count, fault] of ['recorderFault', 'retainedFault'].entries()) {
      controller.setFault(fault, true);
      clock.run(10);
      expect(controller.values[program.system[fault]]).to.equal(1);
      expect(raised()).to.equal(count + 1);
    }
  });

  it('answers and logs a command, and logs each change of an alarm', () => {
    const { clock, controller, set, log } = start();
    const outcomes = [];
    set('key', true);
    controller.submit({ command: 'hush', by: 'box', expiresMs: Infinity, answer: (outcome) => outcomes.push(outcome) });
    clock.run(20);
    set('key', false);
    clock.run(20);
    expect(outcomes).to.deep.equal([{ command: 'hush', by: 'box', result: 'refused', reason: 'The key is on' }]);
    expect(log.lines).to.deep.equal([
      'Alarm raised: The key is on (keyed)',
      'Command hush from box: refused (The key is on)',
      'Alarm cleared: The key is on (keyed)',
    ]);
  });

  it('names a broken logic clause, writes every output off, and then stops at once', async () => {
    const body = `${CROSSING}\nclause "Rule 9" "The lamp is never lit" { never lamp }`;
    const { clock, field, set, id, log, stop } = start({ body });
    set('key', true);
    clock.run(20);
    expect(field.writes.filter(({ values }) => values[id('lamp')] === 1)).to.have.length(0);
    expect(log.lines.join('\n')).to.contain('Logic clause "Rule 9" is broken: The lamp is never lit');
    expect(await stop()(5)).to.equal('tripped');
  });

  describe('asked to stop', () => {
    it('scans until the logic has finished, and no more', async () => {
      const { clock, field, stop } = start();
      const after = stop();
      expect(await after(2990)).to.equal(undefined);
      expect(await after(20)).to.equal('complete');
      const writes = field.writes.length;
      clock.run(100);
      expect(field.writes).to.have.length(writes);
    });

    it('gives up after 40 s', async () => {
      const { set, stop } = start();
      set('key', true);
      const after = stop();
      expect(await after(39_990)).to.equal(undefined);
      expect(await after(20)).to.equal('too_long');
    });

    it('ends at once when the I/O is lost', async () => {
      const { field, stop } = start();
      const after = stop();
      expect(await after(100)).to.equal(undefined);
      field.good[1] = false;
      expect(await after(5)).to.equal('io_lost');
    });
  });
});
