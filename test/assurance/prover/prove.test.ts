import { expect } from 'chai';
import { proveBody, verdicts } from './support.ts';

const clause = (cite, line) => `clause "${cite}" "Text" {\n${line}\n}`;
const proveLines = (logic, lines, options) =>
  proveBody([logic, ...Object.entries(lines).map(([cite, line]) => clause(cite, line))].join('\n'), options);

const TWO_STAGES = `
  sequence road {
    step open { go warning when a }
    step warning { go red after 3 s }
    step red { go shut after 5 s }
    step shut { go open when not a }
  }
  output early "Early" at cabinet coil 1
  early = road.warning
  lamp = road.shut`;

describe('prove', () => {
  it('finds the exact limits of a delay made of two stages', async () => {
    const proof = await proveLines(TWO_STAGES, {
      'not too soon': 'after early starts expect lamp not before 8 s',
      'too soon': 'after early starts expect lamp not before 8.3 s',
      'in time': 'after early starts expect lamp within 8.5 s',
      'a scan late': 'after early starts expect lamp within 8 s',
      'far too late': 'after early starts expect lamp within 6 s',
    });
    expect(verdicts(proof)).to.deep.equal({
      'not too soon': 'proved',
      'too soon': 'refuted',
      'in time': 'proved',
      'a scan late': 'refuted',
      'far too late': 'refuted',
    });
    expect(proof.allProved).to.equal(false);
  });

  it('refutes a fault that takes thousands of scans to show', async () => {
    const proof = await proveLines('lamp = a for 5 min', { slow: 'when a expect lamp within 4 min' });
    const { timeline, scenario } = proof.clauses[0].checks[0].refutation;
    expect(timeline.at(-1).atMs).to.be.within(240_000, 240_200);
    expect(timeline.at(-1).notes).to.include('the check is broken');
    expect(scenario).not.to.include('system.late');
  });

  it('proves and refutes the rate of a flasher whose preset is no whole number of microseconds', async () => {
    const proof = await proveLines('lamp = a flashing 70 fpm', {
      right: 'after lamp starts expect not lamp within 0.55 s',
      steady: 'when not a expect not lamp',
      wrong: 'after lamp starts expect not lamp within 0.42 s',
    });
    expect(verdicts(proof)).to.deep.equal({ right: 'proved', steady: 'proved', wrong: 'refuted' });
  });

  it('knows the facts of the runtime, and no more', async () => {
    const proof = await proveLines('lamp = a', {
      stale: 'when not device.cabinet.ok expect not lamp',
      stopping: 'never system.stopping ends',
      'lost I/O': 'always system.io_ok',
      late: 'never system.late',
      stop: 'never system.stopping',
    });
    expect(verdicts(proof)).to.deep.equal({
      stale: 'proved',
      stopping: 'proved',
      'lost I/O': 'refuted',
      late: 'refuted',
      stop: 'refuted',
    });
  });

  it('lets a retained latch start with either value', async () => {
    const lines = { cause: 'when lamp starts expect a' };
    const latch = 'latch kept set a reset b set wins';
    expect((await proveLines(`${latch}\nlamp = kept`, lines)).allProved).to.equal(true);
    const proof = await proveLines(`${latch} retained safe set\nlamp = kept`, lines);
    expect(proof.clauses[0].checks[0].refutation.retained).to.deep.equal(['kept']);
  });

  it('shows a refutation with healthy I/O and only the inputs that matter', async () => {
    const proof = await proveLines('lamp = (a for 2 s) or (b and (b for 1 h))', { dark: 'never lamp and not b' });
    const { timeline } = proof.clauses[0].checks[0].refutation;
    expect(timeline.flatMap(({ inputs }) => inputs)).to.have.deep.members([
      { signal: 'device.cabinet.ok', value: true },
      { signal: 'a', value: true },
    ]);
    expect(timeline.at(-1).effects).to.deep.equal([{ signal: 'lamp', value: true }]);
  });

  it('leaves the flashes out of a long timeline', async () => {
    const proof = await proveLines('lamp = a flashing 60 fpm', { brief: 'never lamp and (a for 1 min)' });
    const { timeline } = proof.clauses[0].checks[0].refutation;
    expect(timeline.flatMap(({ notes }) => notes)).to.deep.equal([
      'from here, the flashes of lamp are left out',
      'the check is broken',
    ]);
    expect(timeline).to.have.length.below(5);
  });

  it('copes with a chain of rungs that is deeper than the call stack', async () => {
    const chain = Array.from({ length: 4000 }, (_, n) => `c${n + 1} = (c${n} or b) and a`);
    const logic = ['c0 = a', ...chain, 'lamp = c4000'].join('\n');
    const proof = await proveLines(logic, { follows: 'when lamp expect a', dark: 'never lamp and not b' });
    expect(verdicts(proof)).to.deep.equal({ follows: 'proved', dark: 'refuted' });
  });

  it('flags a clause whose trigger can never happen, even for reasons of time', async () => {
    const proof = await proveLines('lamp = (a for 5 s) and not (a for 3 s)', {
      timed: 'when lamp expect b',
      plain: 'after (a and not a) expect lamp within 1 s',
      real: 'when a expect not lamp',
    });
    expect(verdicts(proof)).to.deep.equal({ timed: 'vacuous', plain: 'vacuous', real: 'proved' });
    expect(proof.allProved).to.equal(false);
  });

  it('calls a true clause undecided when time runs out', async () => {
    const lines = { 'in time': 'after early starts expect lamp within 8.5 s' };
    const proof = await proveLines(TWO_STAGES, lines, { timeLimitMs: 0 });
    expect(proof.clauses[0].checks[0]).to.include({ verdict: 'undecided' });
    expect(proof.clauses[0].checks[0].reason).to.include('Time ran out');
    expect(proof.allProved).to.equal(false);
  });

  it('proves under an assumption, and states it', async () => {
    const lines = { dark: 'never lamp' };
    expect(verdicts(await proveLines('lamp = a and b', lines))).to.deep.equal({ dark: 'refuted' });
    const proof = await proveLines('lamp = a and b\nassume "Never both" not (a and b)', lines);
    expect(proof.allProved).to.equal(true);
    expect(proof.assumptions).to.deep.equal(['Never both']);
  });

  for (const [when, assumptions] of [
    ['at once', 'assume "On" a\nassume "Off" not a'],
    ['in the second scan', 'assume "On" a\nassume "Was off" not previous a'],
    ['after a time', 'assume "On" a\nassume "Not for long" not (a for 2 s)'],
  ]) {
    it(`proves nothing from assumptions that contradict each other ${when}`, async () => {
      const proof = await proveLines(`lamp = a for 5 s\n${assumptions}`, { dark: 'never lamp' });
      expect(proof.clauses[0].checks[0]).to.include({ verdict: 'vacuous' });
      expect(proof.clauses[0].checks[0].reason).to.include('contradictory');
    });
  }

  it('never leans on a false lemma', async () => {
    const proof = await proveLines('inner = a\nlamp = inner\nlemma "wish" "Text" {\nnever inner\n}', {
      dark: 'never lamp',
    });
    expect(verdicts(proof)).to.deep.equal({ wish: 'refuted', dark: 'refuted' });
  });

  it('chooses clauses by whole parts of their citation, and reports progress', async () => {
    const lines = { 'para. 1(a)': 'when a expect lamp', 'para. 1(b)': 'when lamp expect a', 'para. 12': 'never lamp' };
    const progress = [];
    const onProgress = ({ done, total }) => progress.push(`${done}/${total}`);
    const proof = await proveLines('lamp = a', lines, { clause: 'para. 1', onProgress });
    expect(verdicts(proof)).to.deep.equal({ 'para. 1(a)': 'proved', 'para. 1(b)': 'proved' });
    expect(progress).to.deep.equal(['1/2', '2/2']);
  });

  it('does not call a crossing with no clauses proved', async () => {
    expect(await proveBody('lamp = a')).to.deep.include({ allProved: false, clauses: [] });
  });
});
