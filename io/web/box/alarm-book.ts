/** One crossing's alarms at the box: those that the crossing raises, and those that only the box can. */
import type { AlarmReading, Reading } from '../../opcua/client/ports.ts';
import type { CrossingDescription } from '../../opcua/model.ts';
import type { AlarmRow } from './protocol.ts';

/** A break shorter than this shows as "unknown" but does not ring. */
const LOST_ALARM_MS = 1000;
/** The Orders' usual figure, for a crossing that has never been reached and so has not stated its own. */
const NEVER_HEARD_MS = 180_000;

type Definition = Pick<AlarmRow, 'name' | 'label' | 'severity' | 'requiredBy'>;

const LOST: Definition = { name: 'box:lost', label: 'No contact with the crossing', severity: 850 };
const NEVER_HEARD: Definition = { name: 'box:never_heard', label: 'No indication for 3 minutes', severity: 900 };

/** Why this box has a crossing that it would not otherwise have. */
export interface TakeOver {
  readonly label: string;
  /** The other box closed in the proper way, so there is news to acknowledge but nothing wrong. */
  readonly orderly: boolean;
}

export interface Observation {
  /** Monotonic. */
  readonly nowMs: number;
  readonly wallMs: number;
  readonly description: CrossingDescription | undefined;
  readonly reading: Reading | undefined;
  readonly takeOver: TakeOver | undefined;
}

interface Entry {
  definition: Definition;
  serial: number;
  raisedMs: number;
  state: AlarmRow['state'];
  /** The box's own reason for it holds. */
  heldHere: boolean;
  waitingHere: boolean;
  waitingThere: boolean;
}

export class AlarmBook {
  readonly #entries = new Map<string, Entry>();
  /** When each indication was last seen true. */
  readonly #seenMs = new Map<string, number>();
  readonly #startedMs: number;
  #lostAlarmDueMs: number;

  /** `graceMs` is how long the first contact may take before its absence rings. */
  constructor(nowMs: number, graceMs: number) {
    this.#startedMs = nowMs;
    this.#lostAlarmDueMs = nowMs + graceMs;
  }

  update({ nowMs, wallMs, description, reading, takeOver }: Observation): void {
    if (reading !== undefined) this.#lostAlarmDueMs = nowMs + LOST_ALARM_MS;
    this.#updateOwn(LOST, nowMs >= this.#lostAlarmDueMs, wallMs);
    this.#updateOwn(NEVER_HEARD, description === undefined && nowMs - this.#startedMs >= NEVER_HEARD_MS, wallMs);
    this.#updateTakeOver(takeOver, wallMs);
    for (const { name, label, severity, requiredBy, missing } of description?.alarms ?? []) {
      const overdue = missing !== undefined && this.#missingMs(missing.indication, reading, nowMs) >= missing.afterMs;
      const entry = this.#entry({ name, label, severity, requiredBy });
      this.#updateShared(entry, reading?.alarms.get(name), overdue, wallMs);
    }
  }

  /** After the crossing's program has changed: an alarm that it no longer has cannot stand. */
  retire({ alarms }: CrossingDescription): void {
    for (const [name, entry] of this.#entries) {
      if (name.startsWith('box:') || alarms.some((alarm) => alarm.name === name)) continue;
      Object.assign(entry, { state: 'cleared', waitingThere: false });
    }
  }

  rows(): AlarmRow[] {
    return [...this.#entries.values()]
      .filter(({ state, waitingHere, waitingThere }) => state !== 'cleared' || waitingHere || waitingThere)
      .map(({ definition, serial, raisedMs, state, waitingHere, waitingThere }) => {
        return { ...definition, serial, raisedMs, state, acknowledged: !waitingHere && !waitingThere };
      });
  }

  /** Who is waiting for that rise to be acknowledged. Undefined if it is not the latest. */
  waiting(name: string, serial: number): 'crossing' | 'box' | undefined {
    const entry = this.#entries.get(name);
    if (entry?.serial !== serial) return undefined;
    return entry.waitingThere ? 'crossing' : 'box';
  }

  acknowledge(name: string, serial: number): void {
    const entry = this.#entries.get(name);
    if (entry?.serial === serial) entry.waitingHere = false;
  }

  /** Silence counts as no indication. */
  #missingMs(indication: string, reading: Reading | undefined, nowMs: number): number {
    if (reading?.indications[indication] === true) this.#seenMs.set(indication, nowMs);
    return nowMs - (this.#seenMs.get(indication) ?? this.#startedMs);
  }

  #entry(definition: Definition): Entry {
    let entry = this.#entries.get(definition.name);
    if (entry === undefined) {
      const calm = { heldHere: false, waitingHere: false, waitingThere: false };
      entry = { definition, serial: 0, raisedMs: 0, state: 'cleared', ...calm };
      this.#entries.set(definition.name, entry);
    }
    entry.definition = definition;
    return entry;
  }

  #updateOwn(definition: Definition, holds: boolean, wallMs: number): Entry {
    const entry = this.#entry(definition);
    if (holds && !entry.heldHere) rise(entry, wallMs).waitingHere = true;
    entry.heldHere = holds;
    entry.state = holds ? 'active' : 'cleared';
    return entry;
  }

  #updateTakeOver(takeOver: TakeOver | undefined, wallMs: number): void {
    for (const [name, orderly] of [['box:handed_over', true] as const, ['box:taken_over', false] as const]) {
      const holds = takeOver?.orderly === orderly;
      const label = holds ? takeOver.label : (this.#entries.get(name)?.definition.label ?? '');
      const entry = this.#updateOwn({ name, label, severity: orderly ? 500 : 850 }, holds, wallMs);
      if (orderly && !entry.waitingHere) entry.state = 'cleared';
    }
  }

  #updateShared(entry: Entry, there: AlarmReading | undefined, overdue: boolean, wallMs: number): void {
    const stood = entry.state !== 'cleared';
    const waitingThere = there?.acknowledged === false;
    if (overdue && !entry.heldHere && there?.active !== true) rise(entry, wallMs).waitingHere = true;
    else if (there !== undefined && ((there.active && !stood) || (waitingThere && !entry.waitingThere))) {
      rise(entry, there.changedMs);
    }
    // An alarm does not stop ringing because the crossing has gone quiet.
    if (there === undefined && entry.waitingThere) entry.waitingHere = true;
    entry.waitingThere = waitingThere;
    entry.heldHere = overdue;
    if (overdue || there?.active === true) entry.state = 'active';
    else entry.state = there === undefined && stood ? 'unknown' : 'cleared';
  }
}

function rise(entry: Entry, wallMs: number): Entry {
  entry.serial += 1;
  entry.raisedMs = wallMs;
  return entry;
}
