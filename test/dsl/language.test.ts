import { expect } from 'chai';
import { compiled, halfBarriers, scanning, small } from '../support/compile.ts';

const run = (body, retained) => scanning(compiled(small(body)), retained);

describe('the language', () => {
  it('binds not, then and, then or', () => {
    const scans = [
      [0, { x: 0, y: 0 }],
      [1, { y: 1 }],
      [2, { x: 1 }],
      [3, { y: 0 }],
    ];
    expect(run('out = not x and y or x and not y').trace('out', ...scans)).to.equal('0101');
  });

  it('delays a rise with "for", starting again after a break', () => {
    const scans = [[0, { x: 1 }], [999], [1000], [1001, { x: 0 }], [1002, { x: 1 }], [2001], [2002]];
    expect(run('out = x for 1 s').trace('out', ...scans)).to.equal('0010001');
  });

  it('delays a fall with "held"', () => {
    expect(run('out = x held 1 s').trace('out', [0], [5, { x: 1 }], [10, { x: 0 }], [1009], [1010])).to.equal('01110');
  });

  it('flashes at the rate given, starting on', () => {
    const scans = [[0, { x: 1 }], [399], [400], [799], [800], [805, { x: 0 }], [810, { x: 1 }]];
    expect(run('out = x flashing 75 fpm').trace('out', ...scans)).to.equal('1100101');
  });

  it('gives an edge or a previous value for one scan', () => {
    const scans = [[0], [5, { x: 1 }], [10], [15, { x: 0 }], [20]];
    expect(['x starts', 'x ends', 'previous x'].map((x) => run(`out = ${x}`).trace('out', ...scans))).to.deep.equal([
      '01000',
      '00010',
      '00110',
    ]);
  });

  it('lets the stated side of a latch win', () => {
    const scans = [
      [0, { x: 1 }],
      [1, { x: 0 }],
      [2, { x: 1, y: 1 }],
      [3, { x: 0 }],
    ];
    expect(run('latch out set x reset y set wins').trace('out', ...scans)).to.equal('1110');
    expect(run('latch out set x reset y reset wins').trace('out', ...scans)).to.equal('1100');
  });

  it('restores only a retained latch', () => {
    const stored = new Map([['out', true]]);
    expect(run('latch out set x reset y set wins retained safe set', stored).trace('out', [0])).to.equal('1');
    expect(run('latch out set x reset y set wins', stored).trace('out', [0])).to.equal('0');
  });

  it('opens a loop at its timer, and delays nothing else', () => {
    const { trace } = run('done = out for 10 ms\nout = x and not done');
    expect(trace('out', [0, { x: 1 }], [5], [10], [15], [20], [25, { x: 0 }])).to.equal('111010');
  });

  it('takes one step of a sequence a scan, by the first way out that holds', () => {
    const { scan, is } = run(`out = s.one
      sequence s {
        step idle {
          go two when y
          go one when x
        }
        step one { go two after 1 s when not y }
        step two { go idle when not x }
      }`);
    const active = (...step) => (scan(...step), ['idle', 'one', 'two'].filter((name) => is(`s.${name}`)).join());
    const steps = [
      [0],
      [5, { x: 1, y: 1 }],
      [10, { x: 0, y: 0 }],
      [15, { x: 1 }],
      [20],
      [1019],
      [1020, { y: 1 }],
      [1025, { y: 0 }],
    ];
    expect(steps.map((step) => active(...step))).to.deep.equal([
      'idle',
      'two',
      'idle',
      'one',
      'one',
      'one',
      'one',
      'two',
    ]);
  });

  it('writes blocks out over sets, filters and choices', () => {
    const text = `${small(`barrier p side a drive motor group exit
      barrier q side b drive motor
      for b in barriers { logic Lamp(id: b) }
      logic Lamp(id: spare, mode: inverse)
      out = all(b in barriers(group: exit): lamp.<b>) and not any(n in [spare]: lamp.<n>)`)}
      block Lamp(id, mode: plain | inverse, wait: 1 s) {
        if mode is plain { lamp.<id> "Lamp <id>, after <wait>" = x for wait } else { lamp.<id> = not x }
      }`;
    const program = compiled(text);
    expect(program.signals.find(({ name }) => name === 'lamp.q')).to.include({
      description: 'Lamp q, after 1 s',
      block: 'Lamp(q)',
    });
    expect(scanning(program).trace('out', [0, { x: 1 }], [1000])).to.equal('01');
  });

  it("lets logic use a point's standard name when the site has another", () => {
    const program = compiled(small('input TC1 at io discrete 9 inverted as track.clear\nout = track.clear'));
    expect(program.points.find(({ role }) => role === 'track.clear')).to.include({ name: 'TC1', inverted: true });
    expect(scanning(program).trace('out', [0], [5, { TC1: 1 }])).to.equal('01');
  });

  it('lets a name be a word that is a keyword elsewhere', () => {
    expect(run('time = x\nstep "A step" = time and y\nout = step').trace('out', [0, { x: 1 }], [5, { y: 1 }])).to.equal(
      '01',
    );
  });

  it('changes the fingerprint with a timing or an address, but not with a comment', () => {
    const prints = [
      halfBarriers(),
      halfBarriers('AHB() // note'),
      halfBarriers('AHB(red_time: 5.1 s)'),
      small('out = x'),
      small('out = x').replace('coil 0', 'coil 1'),
    ];
    const [first, commented, ...others] = prints.map((text) => compiled(text).fingerprint);
    expect(commented).to.equal(first);
    expect(new Set([first, ...others]).size).to.equal(4);
  });
});

describe('a clause', () => {
  const breaches = (line, ...scans) => run(`out = true\nclause "1" "t" { ${line} }`).trace('clause.1#1', ...scans);
  const window = 'after x starts expect y in 4 s to 6 s';

  it('with "when" is broken at once, or once its time has run', () => {
    expect(breaches('when x expect y', [0], [5, { x: 1, y: 1 }], [10, { y: 0 }])).to.equal('001');
    expect(breaches('when x expect y within 1 s', [0, { x: 1 }], [999], [1000], [1005, { y: 1 }])).to.equal('0010');
    expect(breaches('never x unless y', [0, { x: 1, y: 1 }], [5, { y: 0 }])).to.equal('01');
  });

  it('with "after" holds both ends of its window', () => {
    expect(breaches(window, [0, { x: 1 }], [3999, { y: 1 }])).to.equal('01');
    expect(breaches(window, [0, { x: 1 }], [4000, { y: 1 }], [9000])).to.equal('000');
    expect(breaches(window, [0, { x: 1 }], [5999], [6000])).to.equal('001');
  });

  it('times a second wait from its own start', () => {
    expect(
      breaches(window, [0, { x: 1 }], [4500, { x: 0 }], [5000, { y: 1 }], [5005, { x: 1, y: 0 }], [5010, { y: 1 }]),
    ).to.equal('00001');
  });

  it('gives a wait that follows straight on from another the whole of its time', () => {
    const wait = (fromMs) => [
      [fromMs, { x: 1, y: 0 }],
      [fromMs + 4000, { x: 0, y: 1 }],
    ];
    expect(breaches(window, ...wait(0), ...wait(4005), ...wait(8010))).to.equal('000000');
  });

  it('is not broken by a late scan or lost I/O, but its deadline then runs again', () => {
    const late = [[0, { x: 1 }], [7000, { 'system.late': 1 }], [7005, { 'system.late': 0 }], [13_004], [13_005]];
    expect(breaches(window, ...late)).to.equal('00001');
    expect(
      breaches(window, [0, { x: 1 }], [100, { 'device.io.ok': 0 }], [200, { 'device.io.ok': 1 }], [9000]),
    ).to.equal('0000');
  });

  it('with "keep" holds up to, but not including, its end', () => {
    expect(
      breaches(
        'after x starts keep x until y',
        [0, { x: 1 }],
        [5, { x: 0, y: 1 }],
        [10, { x: 1, y: 0 }],
        [15, { x: 0 }],
      ),
    ).to.equal('0001');
  });

  it('is quoted with the values that it was written out for', () => {
    const line = 'when any(b in barriers(side: e): x) expect <e>_up within wait unless x for 1.5 s';
    const text = small(`out = y\nbarrier p side a drive motor\nterm a_up = x\nclauses C(e: a)`);
    const [{ checks }] = compiled(`${text}block C(e, s: north, wait: 2 s) { clause "1" "t" { ${line} } }`).clauses;
    expect(checks[0].text).to.equal('when any(b in barriers(side: a): x) expect a_up within 2 s unless x for 1.5 s');
  });

  it('about the equipment raises an alarm that names it, and leaves the outputs alone', () => {
    const program = compiled(small('out = true\nequipment clause "Sch. 2 para. 3" "No x" { never x }'));
    const { trace, is } = scanning(program);
    expect(
      trace('alarm.clause.sch_2_para_3_equipment', [0], [5, { x: 1 }], [10, { x: 0 }], [30_009], [30_010]),
    ).to.equal('01110');
    expect(is('out')).to.equal(true);
    expect(program.alarms.at(-1).label).to.equal('Sch. 2 para. 3 broken by the equipment: No x');
  });
});
