import { type Observable, Subject } from 'rxjs';
import type { Program, SignalId } from '../../dsl/program.ts';
import { LONGEST_STOP_MS } from '../../runtime/controller.ts';
import type { RetainedValues } from '../../runtime/graph.ts';
import type { CommandOutcome, ScanResult } from '../../runtime/ports.ts';
import { Scanner } from '../../runtime/scanner.ts';
import { isInWindow } from '../../runtime/time-of-day.ts';
import { Cabinet } from './cabinet.ts';
import { VirtualLink } from './virtual-link.ts';

export const SCAN_MS = 5;
export const MIDDAY_MIN = 12 * 60;
const CONNECT_MS = 4 * SCAN_MS;
const MINUTE_MS = 60_000;
const DAY_MS = 24 * 60 * MINUTE_MS;

export interface StartOptions {
  /** The stored state is lost. */
  readonly damaged?: boolean;
  /** The I/O answers in time for the first scan. */
  readonly connected?: boolean;
}

export type ControllerFault = 'recorderFault' | 'retainedFault';

interface Process {
  readonly scanner: Scanner;
  readonly links: readonly VirtualLink[];
  readonly damaged: boolean;
  stopByMs: number;
  scanned: boolean;
}

/**
 * A controller and its cabinet in virtual time. Scans fall on a 5 ms grid, and those in which nothing can happen are
 * skipped. The controller is not running until `start`.
 */
export class Rig {
  readonly program: Program;
  readonly cabinet: Cabinet;
  /** Every signal as the last scan left it. While no controller runs, points follow the cabinet. */
  readonly values: Uint8Array;
  readonly #scans = new Subject<ScanResult>();
  readonly #faults = new Set<ControllerFault>();
  #process: Process | undefined;
  #stored: RetainedValues;
  #awaitsPower = false;
  #scanOwed = false;
  #seenRevision = -1;
  #midnightMs = 0;
  #windowsDueMs = 0;

  constructor(program: Program, stored: RetainedValues = new Map()) {
    this.program = program;
    this.cabinet = new Cabinet(program);
    this.values = new Uint8Array(program.signals.length);
    this.#stored = stored;
    this.cabinet.signaller.send = (command) => this.send(command, 'the signaller');
    this.setClock(MIDDAY_MIN);
  }

  get nowMs(): number {
    return this.cabinet.nowMs;
  }

  get running(): boolean {
    return this.#process !== undefined;
  }

  /** Each change to `values`, across restarts. */
  get scans$(): Observable<ScanResult> {
    return this.#scans;
  }

  /** Nothing will happen until somebody acts or the time of day tells. */
  get atRest(): boolean {
    this.#takeStock();
    return this.#nextWorkMs() === Infinity;
  }

  start({ damaged = false, connected = false }: StartOptions = {}): void {
    this.crash();
    if (damaged) this.#stored = this.#retained((_signal, restrictive) => restrictive);
    this.#awaitsPower = !this.cabinet.powered;
    if (this.#awaitsPower) return;
    const scanner = new Scanner(this.program, this.#stored);
    const connectsAtMs = this.nowMs + (connected ? 0 : CONNECT_MS);
    const links = this.program.devices.map((device) => new VirtualLink(this.cabinet, device, connectsAtMs));
    const process: Process = { scanner, links, damaged, stopByMs: Infinity, scanned: false };
    scanner.scans$.subscribe((result) => this.#publish(process, result));
    this.#process = process;
    this.#windowsDueMs = this.nowMs;
    this.#say(damaged ? 'The controller starts, with its retained state lost' : 'The controller starts');
  }

  crash(): void {
    if (this.running) this.#end('The controller dies');
  }

  stop(): void {
    const process = this.#process;
    if (process === undefined || process.stopByMs !== Infinity) return;
    process.scanner.setInput(this.program.system.stopping, true);
    process.stopByMs = this.nowMs + LONGEST_STOP_MS;
    this.#say('The controller is asked to stop');
  }

  /** Queues a command. It goes unanswered if no controller runs to take it. */
  send(command: string, by: string, answer?: (outcome: CommandOutcome) => void): void {
    this.#process?.scanner.submit({ command, by, expiresMs: Infinity, answer });
  }

  setFault(fault: ControllerFault, present: boolean): void {
    if (present) this.#faults.add(fault);
    else this.#faults.delete(fault);
    this.#scanOwed = true;
  }

  setClock(minutes: number): void {
    this.#midnightMs = this.nowMs - minutes * MINUTE_MS;
    this.#windowsDueMs = this.nowMs;
  }

  /** Runs the next scan that can do anything, if it falls by `limitMs`. If not, time runs to the limit and it says so. */
  step(limitMs: number): boolean {
    this.#takeStock();
    const dueMs = Math.min(this.#nextWorkMs(), this.running ? this.#windowsDueMs : Infinity);
    const atMs = Math.max(this.nowMs + SCAN_MS, upToGrid(dueMs));
    if (atMs > limitMs) {
      this.cabinet.advance(Math.floor(limitMs / SCAN_MS) * SCAN_MS);
      return false;
    }
    this.#scanAt(atMs, SCAN_MS);
    return true;
  }

  /** Runs the next scan that much later, with no reads or writes in between. */
  stall(gapMs: number): void {
    this.#takeStock();
    this.#say(`The controller stalls for ${gapMs} ms`);
    for (const link of this.#process?.links ?? []) link.cut();
    this.#scanAt(this.nowMs + Math.max(SCAN_MS, upToGrid(gapMs)), gapMs);
    this.#scanOwed = true;
  }

  #say(text: string): void {
    this.cabinet.tell(text);
  }

  /** Takes in what has been done to the cabinet since time last passed. */
  #takeStock(): void {
    const { powered } = this.cabinet;
    if (this.running && !powered) {
      this.#end('The controller loses its power');
      this.#awaitsPower = true;
    } else if (this.#awaitsPower && powered) {
      this.start();
    }
    if (this.#process !== undefined) for (const link of this.#process.links) link.noticeLoss();
  }

  #nextWorkMs(): number {
    if (this.#scanOwed || this.cabinet.revision !== this.#seenRevision) return this.nowMs;
    let dueMs = this.cabinet.nextEventMs;
    if (this.#process === undefined) return dueMs;
    for (const link of this.#process.links) dueMs = Math.min(dueMs, link.nextDueMs);
    return Math.min(dueMs, this.#process.scanner.nextDueMs, this.#process.stopByMs);
  }

  #scanAt(nowMs: number, gapMs: number): void {
    const process = this.#process;
    this.cabinet.advance(nowMs);
    this.#scanOwed = false;
    this.#seenRevision = this.cabinet.revision;
    if (process === undefined) return this.#followCabinet();
    const { scanner, links } = process;
    const { late, recorderFault, retainedFault } = this.program.system;
    scanner.setInput(late, process.scanned && gapMs > this.program.longestScanMs);
    scanner.setInput(recorderFault, this.#faults.has('recorderFault'));
    scanner.setInput(retainedFault, process.damaged || this.#faults.has('retainedFault'));
    if (nowMs >= this.#windowsDueMs) this.#setWindows(scanner);
    for (const link of links) link.read(scanner, gapMs);
    scanner.scan(nowMs);
    for (const link of links) link.write(scanner.values);
    if (process.stopByMs !== Infinity) this.#stopIfDone(process);
  }

  #setWindows(scanner: Scanner): void {
    const ofDayMs = (this.nowMs - this.#midnightMs) % DAY_MS;
    this.#windowsDueMs = Infinity;
    for (const window of this.program.windows) {
      scanner.setInput(window.signal, isInWindow(window, Math.floor(ofDayMs / MINUTE_MS)));
      for (const edgeMin of [window.fromMin, window.toMin]) {
        const untilMs = (edgeMin * MINUTE_MS - ofDayMs + DAY_MS) % DAY_MS || DAY_MS;
        this.#windowsDueMs = Math.min(this.#windowsDueMs, this.nowMs + untilMs);
      }
    }
  }

  /** A stop ends for the same reasons as the real controller's. */
  #stopIfDone({ links, stopByMs }: Process): void {
    const { ioOk, tripped, stopped } = this.program.system;
    const { values } = this;
    if (values[stopped] === 0 && values[tripped] === 0 && values[ioOk] === 1 && this.nowMs < stopByMs) return;
    for (const link of links) link.write(new Uint8Array(values.length));
    this.#end('The controller turns its outputs off and exits');
  }

  #end(text: string): void {
    const process = this.#process as Process;
    this.#say(text);
    for (const link of process.links) link.cut();
    this.#stored = this.#retained((signal) => process.scanner.values[signal] === 1);
    this.#process = undefined;
    this.#scanOwed = true;
  }

  #retained(valueOf: (signal: SignalId, restrictive: boolean) => boolean): RetainedValues {
    const stored = new Map<string, boolean>();
    this.program.signals.forEach(({ name, rule }, signal) => {
      if (rule.kind === 'latch' && rule.retained) stored.set(name, valueOf(signal, rule.retained.restrictive));
    });
    return stored;
  }

  #publish(process: Process, { nowMs, changed, values, commands }: ScanResult): void {
    // A new controller counts its changes from nothing, but watchers saw what the last one left.
    const differing = process.scanned ? changed : [...values.keys()].filter((at) => values[at] !== this.values[at]);
    process.scanned = true;
    for (const signal of differing) this.values[signal] = values[signal] as number;
    this.#scans.next({ nowMs, changed: differing, values: this.values, commands });
  }

  #followCabinet(): void {
    const { cabinet, values } = this;
    const changed = this.program.points
      .filter((point) => cabinet.read(point) !== (values[point.signal] === 1))
      .map(({ signal }) => signal);
    for (const signal of changed) values[signal] = 1 - (values[signal] as number);
    if (changed.length > 0) this.#scans.next({ nowMs: this.nowMs, changed, values, commands: [] });
  }
}

export function upToGrid(ms: number): number {
  return Math.ceil(ms / SCAN_MS) * SCAN_MS;
}
