import { expect } from 'chai';
import { resumeScanner } from '../../../runtime/recorder/resume.ts';
import { Scanner } from '../../../runtime/scanner.ts';
import { NOON, recordedSiding, replay, seeded, siding } from './support.ts';

const HOUR_MS = 3_600_000;

describe('replay', () => {
  let stateDir;
  before(async () => {
    const random = seeded(1);
    const jitter = () => random() * 4;
    const first = await recordedSiding({ jitter }).train().command('mute', 'sam').run(500).train(HOUR_MS).stop();
    stateDir = first.stateDir;
    const retained = new Map([['train.seen', true]]);
    const evening = recordedSiding({ stateDir, jitter, retained, wallMs: NOON + 11 * HOUR_MS });
    await evening.command('forget', 'sam').run(600_000).train().run(HOUR_MS).train().stop();
  });

  it('confirms the program that ran, across restarts, with uneven scans', () => {
    const result = replay(stateDir, siding());
    expect(result).to.deep.include({ difference: undefined, starts: 2, resumes: 0, notes: [] });
    expect(result.changes).to.be.above(9000);
  });

  it('begins in the middle of a run, while timers are counting', () => {
    for (let minute = 10; minute < 60; minute += 10) {
      const result = replay(stateDir, siding(), { fromMs: NOON + minute * 60_000, toMs: NOON + 2 * HOUR_MS });
      expect(result).to.include({ difference: undefined, starts: 0, resumes: 1 });
    }
  });

  it('finds no difference in a changed file that behaves the same, and says what it left out', () => {
    const program = siding('  night =', '  alarm quick "Quick" = lamp for 123 ms\n  night =');
    const { difference, notes } = replay(stateDir, program);
    expect(difference).to.equal(undefined);
    expect(notes.join()).to.include('not the program that ran').and.include('not compared: alarm.quick');
    expect(replay(stateDir, program, { fromMs: NOON + HOUR_MS / 2 }).difference).to.equal(undefined);
  });

  it('runs the scan that a shorter timer would have needed', () => {
    const { wallMs, signals } = replay(stateDir, siding('for 3 s', 'for 2.9 s')).difference;
    expect(wallMs - NOON).to.be.within(3900, 3905);
    expect(signals).to.have.length(1);
    expect(signals[0]).to.include({ name: 'gate', recorded: false, changedIn: 'replay' });
    expect(signals[0].agreedAfterMs).to.be.within(90, 110);
  });

  it('shows a longer timer where the record moved and it did not', () => {
    const { wallMs, signals } = replay(stateDir, siding('for 3 s', 'for 3.1 s')).difference;
    expect(wallMs - NOON).to.be.within(4000, 4009);
    expect(signals[0]).to.include({ name: 'gate', recorded: true, changedIn: 'record' });
    expect(signals[0].agreedAfterMs).to.be.within(90, 110);
  });

  it('runs a new timer that ends when nothing at all was recorded', () => {
    const program = siding('= gate for 60 s', '= (gate for 60 s) or (track.clear for 5 min)');
    const { wallMs, signals } = replay(stateDir, program).difference;
    expect(wallMs - NOON - 11 * HOUR_MS).to.be.within(300_000, 300_005);
    expect(signals[0].name).to.equal('alarm.long');
  });

  it('works out a changed time of day from the wall clock', () => {
    expect(replay(stateDir, siding('23:30', '23:45')).difference).to.equal(undefined);
    const { wallMs, signals } = replay(stateDir, siding('23:30', '23:05')).difference;
    expect(wallMs - NOON).to.equal(11 * HOUR_MS + 601_000);
    expect(signals).to.eql([{ ...signals[0], name: 'bell', recorded: true }]);
  });

  it('shows an output that the logic cannot have given', async () => {
    const bench = recordedSiding();
    bench.scanner.values[bench.signal('gate')] = 1;
    bench.scans$.next({ nowMs: bench.timeMs, changed: [bench.signal('gate')], values: bench.values, commands: [] });
    await bench.stop();
    expect(replay(bench.stateDir, bench.program).difference.signals[0]).to.include({ name: 'gate', recorded: true });
  });
});

describe('a resumed scanner', () => {
  const INPUTS = 3;

  function randomProgram(random) {
    const below = (count) => Math.floor(random() * count);
    const count = 20;
    const expr = (own, depth) => {
      const op = ['now', 'now', 'previous', 'starts', 'ends', 'not', 'and', 'or', 'or'][below(depth > 0 ? 9 : 5)];
      if (op === 'not') return { op, arg: expr(own, depth - 1) };
      if (op === 'and' || op === 'or') return { op, args: [expr(own, depth - 1), expr(own, depth - 1)] };
      return { op, signal: below(op === 'previous' ? count : own) };
    };
    const rule = (own) => {
      if (own < INPUTS) return { kind: 'input', source: 'point' };
      const kind = ['rung', 'latch', 'on_delay', 'off_delay', 'flasher'][below(5)];
      if (kind === 'latch')
        return { kind, set: expr(own, 2), reset: expr(own, 2), priority: below(2) ? 'set' : 'reset' };
      return { kind, when: expr(own, 1), ...(kind !== 'rung' && { presetMs: 10 + below(100) }) };
    };
    const signals = Array.from({ length: count }, (_, own) => ({ name: `s${own}`, rule: rule(own) }));
    signals.push({ name: 'tripped', rule: { kind: 'rung', when: { op: 'const', value: false } } });
    return { signals, points: [], commands: [], system: { tripped: count } };
  }

  it('agrees on every signal with one that ran from the start, for random programs', () => {
    for (let seed = 1; seed <= 500; seed += 1) {
      const random = seeded(seed * 7919);
      const program = randomProgram(random);
      const scanners = [new Scanner(program)];
      const [whole] = scanners;
      let nowMs = 0;
      for (let scan = 0; scan < 120; scan += 1) {
        nowMs += Math.floor(random() * 20);
        if (scan === 60) {
          const since = new Map(whole.runningTimers(nowMs).map(({ signal, elapsedMs }) => [signal, nowMs - elapsedMs]));
          const states = program.signals.map((_, at) => ({ value: whole.values[at] === 1, sinceMs: since.get(at) }));
          scanners.push(resumeScanner(program, states, nowMs));
        }
        const [input, value] = [Math.floor(random() * INPUTS * 3), random() < 0.5];
        for (const scanner of scanners) {
          if (input < INPUTS) scanner.setInput(input, value);
          scanner.scan(nowMs);
        }
        const resumed = scanners.at(-1).values.slice(0, whole.values.length);
        expect(resumed.join(''), `seed ${seed}, scan ${scan}`).to.equal(whole.values.join(''));
      }
    }
  });
});
