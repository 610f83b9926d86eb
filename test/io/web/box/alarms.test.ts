import { expect } from 'chai';
import { boxOf, GRACE_MS, ScriptedLink, STEP_MS } from './support.ts';

describe('alarms at the box', () => {
  let link, box, watch, login, clock;
  const rows = () => watch.state.alarms.map((it) => `${it.name} ${it.state}${it.acknowledged ? '' : ' ringing'}`);
  const serialOf = (name) => watch.state.alarms.find((row) => row.name === name).serial;
  const acknowledge = async (name, serial = serialOf(name)) => {
    const answer = await box.acknowledge(login, 'Halt', name, serial);
    pass(STEP_MS);
    return answer;
  };
  function pass(ms) {
    for (const endMs = clock.ms + ms; clock.ms < endMs;) {
      clock.ms += STEP_MS;
      box.logins.notePresence(login, true);
      box.tick();
    }
  }

  beforeEach(async () => {
    clock = { ms: 0 };
    link = new ScriptedLink('Halt');
    ({
      box,
      watches: [watch],
    } = boxOf('Town', [link], clock));
    login = await box.logIn({ user: 'early', password: '' });
  });

  it('times three minutes without the raised indication by itself', () => {
    pass(1000);
    link.change({ indications: { raised: false } });
    pass(180_000 - STEP_MS);
    expect(rows()).to.eql([]);
    pass(STEP_MS);
    expect(rows()).to.eql(['not_raised active ringing']);
  });

  it('counts silence as no indication, from when the indication was last seen', () => {
    pass(1000);
    link.change({ indications: { raised: false } });
    pass(100_000);
    link.heard = false;
    pass(80_000 - STEP_MS);
    expect(rows()).to.eql(['box:lost active ringing']);
    pass(STEP_MS);
    expect(rows()).to.include('not_raised active ringing');
  });

  it('starts the three minutes again each time the barriers are seen raised', () => {
    for (const raised of [false, true, false]) {
      link.change({ indications: { raised } });
      pass(raised ? STEP_MS : 170_000);
    }
    expect(rows()).to.eql([]);
  });

  it('rings for a crossing that has never been reached, and again after three minutes', async () => {
    Object.assign(link, { heard: false, description: undefined });
    pass(GRACE_MS - STEP_MS);
    expect(watch.state).to.deep.include({ alarms: [], problem: '', reading: undefined });
    pass(STEP_MS);
    expect(watch.state.problem).to.equal('The crossing does not answer');
    await acknowledge('box:lost');
    pass(180_000 - GRACE_MS);
    expect(rows()).to.eql(['box:lost active', 'box:never_heard active ringing']);
  });

  it('shows one row when both ends time the same alarm, and one acknowledgement does for both', async () => {
    link.change({ indications: { raised: false } });
    pass(180_000);
    link.alarm('not_raised', { active: true, acknowledged: false });
    pass(STEP_MS);
    await acknowledge('not_raised');
    expect(rows()).to.eql(['not_raised active']);
    expect(link.sent).to.eql(['early acknowledge not_raised']);
  });

  it('keeps an alarm that has cleared until it is acknowledged', async () => {
    link.alarm('mains', { active: false, acknowledged: false });
    pass(STEP_MS);
    expect(rows()).to.eql(['mains cleared ringing']);
    await acknowledge('mains');
    expect(rows()).to.eql([]);
  });

  it('keeps an alarm ringing, as unknown, when its crossing goes quiet, and lets it be acknowledged', async () => {
    link.alarm('mains', { active: true, acknowledged: false });
    pass(STEP_MS);
    link.heard = false;
    pass(STEP_MS);
    expect(watch.state.reading).to.equal(undefined);
    expect(rows()).to.eql(['mains unknown ringing']);
    await acknowledge('mains');
    expect(rows()).to.eql(['mains unknown']);
    expect(link.sent).to.eql([]);
  });

  it('will not acknowledge a rise that the signaller has not seen', async () => {
    link.alarm('mains', { active: true, acknowledged: false });
    pass(STEP_MS);
    const seen = serialOf('mains');
    for (const active of [false, true]) {
      link.alarm('mains', { active });
      pass(STEP_MS);
    }
    expect((await acknowledge('mains', seen)).result).to.equal('refused');
    expect(rows()).to.eql(['mains active ringing']);
  });

  it("lets go of an alarm that the crossing's new program does not have", () => {
    link.alarm('mains', { active: true });
    pass(STEP_MS);
    link.description = { ...link.description, alarms: [] };
    pass(STEP_MS);
    expect(rows()).to.eql([]);
  });

  it('ends the sessions of a login whose page has gone', () => {
    clock.ms += 31_000;
    box.tick();
    expect(box.logins.find(login.token)).to.equal(undefined);
    expect(link.sent).to.eql(['early close']);
  });
});

describe('a box of many crossings', () => {
  it('sends its pages only the crossing that changed, however many there are', () => {
    const links = Array.from({ length: 50 }, (_, index) => new ScriptedLink(`Halt${index}`));
    const { box } = boxOf('Town', links, { ms: 0 });
    box.tick();
    const messages = [];
    box.messages$.subscribe(({ sheets, states }) => messages.push([sheets.length, states.map(({ name }) => name)]));
    box.tick();
    links[7].change({ points: { amber: true } });
    box.tick();
    expect(messages).to.eql([
      [50, links.map(({ description }) => description.name)],
      [0, ['Halt7']],
    ]);
  });
});
