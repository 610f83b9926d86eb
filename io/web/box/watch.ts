/** All that the box holds about one crossing. */
import type { CrossingLink, Reading } from '../../opcua/client/ports.ts';
import type { AlarmBook } from './alarm-book.ts';
import type { CrossingConfig } from './config.ts';
import type { Verdict } from './duty.ts';
import type { CrossingSheet, CrossingState } from './protocol.ts';

export class Watch {
  readonly name: string;
  readonly link: CrossingLink;
  readonly alarms: AlarmBook;
  /** These two are replaced only when they change. */
  sheet: CrossingSheet;
  state: CrossingState;
  #reading: Reading | undefined;
  #rest = '';

  constructor(config: Pick<CrossingConfig, 'name' | 'camera' | 'maintainerPage'>, link: CrossingLink, book: AlarmBook) {
    const { name, camera, maintainerPage } = config;
    this.name = name;
    this.link = link;
    this.alarms = book;
    this.sheet = { name, hasCamera: camera !== undefined, maintainerPage };
    this.state = { name, problem: '', duty: { here: true, note: '' }, alarms: [] };
  }

  update(nowMs: number, wallMs: number, { here, note, takeOver }: Verdict): void {
    const { description } = this.link;
    const reading = this.link.reading();
    if (description !== undefined && description !== this.sheet.description) {
      this.sheet = { ...this.sheet, description };
      this.alarms.retire(description);
    }
    this.alarms.update({ nowMs, wallMs, description, reading, takeOver });
    const alarms = this.alarms.rows();
    // A crossing that is only slow to start is shown as connecting, until its absence is worth an alarm.
    const starting = description === undefined && alarms.length === 0;
    const problem = reading !== undefined || starting ? '' : this.link.problem;
    const rest = { problem, duty: { here, note }, alarms };
    const restText = JSON.stringify(rest);
    if (reading === this.#reading && restText === this.#rest) return;
    this.#reading = reading;
    this.#rest = restText;
    this.state = { name: this.name, reading: reading && forPage(reading), ...rest };
  }
}

function forPage({ points, indications, refusals, holder }: Reading): CrossingState['reading'] {
  return { points, indications, refusals, holder };
}
