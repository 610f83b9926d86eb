import { AlarmBook } from '../../../../io/web/box/alarm-book.ts';
import { SignalBox } from '../../../../io/web/box/signal-box.ts';
import { Watch } from '../../../../io/web/box/watch.ts';

export const quiet = { info() {}, warn() {}, error() {} };
export const STEP_MS = 50;
export const GRACE_MS = 15_000;

/** A crossing whose every reading the test decides, for the box's logic in virtual time. */
export class ScriptedLink {
  problem = 'The crossing does not answer';
  heard = true;
  sent = [];
  description;
  #reading = { points: {}, indications: { raised: true }, refusals: {}, holder: '', alarms: new Map() };

  constructor(name, signalBox = undefined) {
    const missing = { indication: 'raised', afterMs: 180_000 };
    const alarms = [
      { name: 'not_raised', label: 'Not raised', severity: 900, origin: 'crossing', missing },
      { name: 'mains', label: 'Mains failed', severity: 900, origin: 'crossing' },
    ];
    this.description = { name, signalBox, alarms };
    for (const alarm of alarms) this.alarm(alarm.name, { active: false, acknowledged: true });
  }

  reading() {
    return this.heard ? this.#reading : undefined;
  }

  change(fields) {
    this.#reading = { ...this.#reading, ...fields };
  }

  alarm(name, fields) {
    const alarms = new Map(this.#reading.alarms);
    this.change({ alarms: alarms.set(name, { changedMs: 0, ...alarms.get(name), ...fields }) });
  }

  operator({ user }) {
    const note = async (what) => (this.sent.push(`${user} ${what}`), { result: 'accepted', reason: '' });
    return {
      denied: false,
      role: async () => (user === 'fitter' ? 'maintainer' : 'signaller'),
      command: note,
      acknowledge: (name) => (this.alarm(name, { acknowledged: true }), note(`acknowledge ${name}`)),
      releaseControl: () => note('release'),
      close: async () => void (await note('close')),
    };
  }
}

export function boxOf(name, links, clock, neighbours = new Map()) {
  const watches = links.map((link) => new Watch(link.description, link, new AlarmBook(clock.ms, GRACE_MS)));
  const box = new SignalBox({ name, watches, neighbours, now: () => clock.ms, log: quiet });
  return { box, watches };
}
