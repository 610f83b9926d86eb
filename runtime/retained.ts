/**
 * Retained latches: loaded before the first scan, then kept on disk as they change.
 *
 *     const retained = await loadRetained(program, stateDir);     // before the recorder is started
 *     const scanner = new Scanner(program, retained.values);
 *     const keeper = keepRetained(view, retained, { log, onFault });
 */
import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Subscription } from 'rxjs';
import type { Program, SignalId } from '../dsl/program.ts';
import type { RetainedValues } from './graph.ts';
import type { ControlView, Log } from './ports.ts';
import { messageOf } from './problem.ts';
import { decodeState, discardState, type Doubt, draftOf, saveState, type StoredState } from './retained-file.ts';
import { recordFile, retainedFile, setAside, usedMarker } from './state-folder.ts';

const MAX_FILE_BYTES = 1 << 22;
/** The logic may reset every latch in its first scan, and the alarm must still be seen. */
const LEAST_DOUBT_MS = 60_000;
const SLOW_SAVE_MS = 2000;
const CHECK_EVERY_MS = 250;

interface Latch {
  readonly name: string;
  readonly restrictive: boolean;
  readonly signal: SignalId;
}

export interface Retained {
  readonly stateDir: string;
  /** For `new Scanner(program, values)`. */
  readonly values: RetainedValues;
  /** Present when the stored state could not be trusted, at this start or at one whose fault has yet to end. */
  readonly doubt: Doubt | undefined;
}

export interface KeepOptions {
  readonly log: Log;
  /** The value for `system.retainedFault`, on each change; at once if the state was in doubt. The cause is logged. */
  readonly onFault: (faulty: boolean) => void;
}

export interface RetainedKeeper {
  /** Waits, for a short time at most, until the last values are on disk. It never rejects. */
  stop(): Promise<void>;
}

function latchesOf({ signals }: Program): Latch[] {
  return signals.flatMap(({ name, rule }, signal) =>
    rule.kind === 'latch' && rule.retained ? [{ name, restrictive: rule.retained.restrictive, signal }] : [],
  );
}

function stateOf(program: Program, latches: readonly Latch[], isSet: (latch: Latch) => boolean): StoredState {
  return {
    crossing: program.name,
    latches: latches.map((latch) => ({ name: latch.name, restrictive: latch.restrictive, value: isSet(latch) })),
  };
}

function restrictiveState(program: Program, reason: string): StoredState {
  const latches = latchesOf(program);
  const forced = latches.filter(({ restrictive }) => restrictive).map(({ name }) => name);
  return { ...stateOf(program, latches, ({ restrictive }) => restrictive), doubt: { reason, latches: forced } };
}

/** Only the crossing's name and its retained latches must match, so a change of timing keeps the state. */
function readFitting(file: string, program: Program): StoredState {
  const stats = statSync(file);
  if (!stats.isFile() || stats.size > MAX_FILE_BYTES) throw new Error('is damaged: it holds no retained state');
  const state = decodeState(readFileSync(file, 'utf8'));
  if (state.crossing !== program.name) throw new Error(`belongs to the crossing ${state.crossing}`);
  const stored = new Map(state.latches.map(({ name, restrictive }) => [name, restrictive]));
  for (const { name, restrictive } of latchesOf(program)) {
    if (!stored.has(name)) throw new Error(`does not fit the program: it lacks the latch ${name}`);
    if (stored.get(name) !== restrictive) throw new Error(`does not fit the program: ${name} has a new safe value`);
    stored.delete(name);
  }
  for (const name of stored.keys()) throw new Error(`does not fit the program, which no longer retains ${name}`);
  return state;
}

function findState(program: Program, stateDir: string): StoredState {
  const file = retainedFile(stateDir);
  if (!existsSync(file)) {
    const used = existsSync(usedMarker(stateDir)) || existsSync(recordFile(stateDir));
    if (used) return restrictiveState(program, `${file} is missing from a state folder that has been used`);
    return stateOf(program, latchesOf(program), () => false);
  }
  let state: StoredState;
  try {
    state = readFitting(file, program);
  } catch (error) {
    return restrictiveState(program, `${file} ${messageOf(error)}; it is kept as ${setAside(file)}`);
  }
  try {
    // A whole draft is newer than the file: the controller died while it was being flushed.
    state = readFitting(draftOf(file), program);
  } catch {
    return state;
  }
  renameSync(draftOf(file), file);
  return state;
}

/** Reads the latches' values, which are the restrictive ones if there is any doubt. It never rejects. */
export async function loadRetained(program: Program, stateDir: string): Promise<Retained> {
  let state: StoredState;
  try {
    mkdirSync(stateDir, { recursive: true });
    state = findState(program, stateDir);
    // If it cannot be written now, the last run may not have been able to either, and it may be out of date.
    await saveState(retainedFile(stateDir), state);
    writeFileSync(usedMarker(stateDir), '');
  } catch (error) {
    state = restrictiveState(program, `${retainedFile(stateDir)} cannot be written (${messageOf(error)})`);
  }
  return { stateDir, values: new Map(state.latches.map(({ name, value }) => [name, value])), doubt: state.doubt };
}

/**
 * Saves the latches whenever they change, through Node's file threads. The fault stands while saving fails or hangs.
 * After doubtful state it stands until the logic has reset each latch that was forced set, and for a minute at least.
 */
export function keepRetained(view: ControlView, retained: Retained, options: KeepOptions): RetainedKeeper {
  return new Keeper(view, retained, options);
}

class Keeper implements RetainedKeeper {
  readonly #view: ControlView;
  readonly #options: KeepOptions;
  readonly #file: string;
  readonly #latches: readonly Latch[];
  readonly #startedMs: number;
  readonly #subscription: Subscription;
  readonly #checker = setInterval(() => this.#check(), CHECK_EVERY_MS).unref();
  #doubt: Doubt | undefined;
  #unsaved: boolean;
  #saving: Promise<void> | undefined;
  #savingSinceMs = 0;
  #failing = false;
  #faulty = false;

  constructor(view: ControlView, { stateDir, doubt }: Retained, options: KeepOptions) {
    this.#view = view;
    this.#options = options;
    this.#file = retainedFile(stateDir);
    this.#latches = latchesOf(view.program);
    this.#startedMs = view.nowMs();
    this.#doubt = doubt;
    this.#unsaved = doubt !== undefined;
    const retained = new Set(this.#latches.map(({ signal }) => signal));
    this.#subscription = view.scans$.subscribe(({ changed }) => {
      if (changed.some((signal) => retained.has(signal))) this.#latchChanged();
    });
    if (doubt) options.log.error(`Retained latches were given their restrictive values: ${doubt.reason}`);
    this.#report();
  }

  async stop(): Promise<void> {
    this.#subscription.unsubscribe();
    clearInterval(this.#checker);
    this.#save();
    await Promise.race([this.#saving, sleep(SLOW_SAVE_MS, undefined, { ref: false })]);
  }

  #latchChanged(): void {
    const doubt = this.#doubt;
    if (doubt) {
      const stillSet = this.#latches.filter((latch) => doubt.latches.includes(latch.name) && this.#isSet(latch));
      this.#doubt = { ...doubt, latches: stillSet.map(({ name }) => name) };
    }
    this.#unsaved = true;
    this.#save();
  }

  readonly #isSet = ({ signal }: Latch): boolean => this.#view.values[signal] === 1;

  #check(): void {
    if (this.#doubt?.latches.length === 0 && this.#view.nowMs() - this.#startedMs >= LEAST_DOUBT_MS) {
      this.#options.log.info('The logic has reset every retained latch that was in doubt');
      this.#doubt = undefined;
      this.#unsaved = true;
    }
    if (this.#saving && performance.now() - this.#savingSinceMs > SLOW_SAVE_MS) this.#fail('the disk is too slow');
    this.#save();
    this.#report();
  }

  #save(): void {
    if (!this.#unsaved || this.#saving) return;
    this.#savingSinceMs = performance.now();
    // Starting from a promise leaves even the encoding until the scan is over.
    this.#saving = Promise.resolve().then(() => this.#drain());
  }

  async #drain(): Promise<void> {
    try {
      while (this.#unsaved) {
        this.#unsaved = false;
        this.#savingSinceMs = performance.now();
        await saveState(this.#file, { ...stateOf(this.#view.program, this.#latches, this.#isSet), doubt: this.#doubt });
      }
      if (this.#failing) this.#options.log.info('Retained latches are being saved again');
      this.#failing = false;
    } catch (error) {
      this.#unsaved = true;
      // If even this fails the disk is read-only or gone, which the next start finds for itself.
      await discardState(this.#file).catch(() => undefined);
      this.#fail(messageOf(error));
    }
    this.#saving = undefined;
    this.#report();
  }

  #fail(reason: string): void {
    if (!this.#failing) this.#options.log.error(`Retained latches cannot be saved in ${this.#file}: ${reason}`);
    this.#failing = true;
  }

  #report(): void {
    const faulty = this.#failing || this.#doubt !== undefined;
    if (faulty === this.#faulty) return;
    this.#faulty = faulty;
    this.#options.onFault(faulty);
  }
}
