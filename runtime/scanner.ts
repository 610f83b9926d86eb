import { filter, map, type Observable, Subject } from 'rxjs';
import type { Command, Program, SignalId } from '../dsl/program.ts';
import { Graph, type RetainedValues } from './graph.ts';
import type { CommandOutcome, CommandRequest, RunningTimer, ScanResult } from './ports.ts';

const MAX_QUEUED_COMMANDS = 32;
const NO_COMMANDS: readonly CommandOutcome[] = [];

/**
 * The scan: one input image and one time go in, and one settled result comes out. It owns no clock, so the controller,
 * the simulator and replay all run this same code. Whoever calls `scan` sets every input first, the `system` ones and
 * the time-of-day windows included; commands go through `submit`.
 */
export class Scanner {
  readonly program: Program;
  readonly #graph: Graph;
  readonly #values: Uint8Array;
  readonly #results = new Subject<ScanResult>();
  readonly #outputs: readonly SignalId[];
  readonly #queue: CommandRequest[] = [];
  #requested: Command | undefined;
  #scanned = false;

  constructor(program: Program, retained?: RetainedValues) {
    this.program = program;
    this.#graph = new Graph(program.signals, retained);
    this.#values = this.#graph.values.slice();
    this.#outputs = program.points.filter((point) => point.direction === 'output').map((point) => point.signal);
  }

  /** Every signal as the last scan left it. After a logic breach the outputs here are false, whatever the logic says. */
  get values(): Readonly<Uint8Array> {
    return this.#values;
  }

  /** The first scan, and each later one in which a rule ran or a command was answered. */
  get scans$(): Observable<ScanResult> {
    return this.#results;
  }

  /** One signal's changes, each after its scan has settled. */
  signal$(signal: SignalId): Observable<boolean> {
    return this.#results.pipe(
      filter(({ changed }) => changed.includes(signal)),
      map(({ values }) => values[signal] === 1),
    );
  }

  /** The earliest time at which a scan could do anything, with the inputs as they are. Virtual time skips to it. */
  get nextDueMs(): number {
    return this.#queue.length > 0 || this.#requested !== undefined ? -Infinity : this.#graph.nextDueMs;
  }

  runningTimers(nowMs: number): RunningTimer[] {
    return this.#graph.timers.list(nowMs);
  }

  setInput(signal: SignalId, value: boolean): void {
    this.#graph.setInput(signal, value);
  }

  /** Queues a command. They reach the logic in order, one at a time, with a scan between each and the next. */
  submit(request: CommandRequest): void {
    const { command, by, answer } = request;
    if (!this.program.commands.some(({ name }) => name === command)) {
      answer?.({ command, by, result: 'refused', reason: `This crossing has no command "${command}"` });
    } else if (this.#queue.length >= MAX_QUEUED_COMMANDS) {
      answer?.({ command, by, result: 'refused', reason: 'Too many commands are waiting' });
    } else {
      this.#queue.push(request);
    }
  }

  /** Runs one scan. `nowMs` is monotonic: it never goes back. */
  scan(nowMs: number): void {
    if (this.#scanned && nowMs < this.nextDueMs) return;
    this.#scanned = true;
    const request = this.#takeRequest(nowMs);
    const changed = this.#publish(this.#graph.settle(nowMs));
    const answered = request === undefined ? undefined : this.#answer(request);
    const pressed = this.#presses(changed);
    const commands = answered === undefined ? pressed : [answered, ...pressed];
    this.#results.next({ nowMs, changed, values: this.#values, commands });
    if (answered !== undefined) request?.answer?.(answered);
  }

  #takeRequest(nowMs: number): CommandRequest | undefined {
    if (this.#requested !== undefined) {
      this.#graph.setInput(this.#requested.request, false);
      this.#requested = undefined;
      return undefined;
    }
    const request = this.#queue.shift();
    if (request === undefined || nowMs > request.expiresMs) return request;
    this.#requested = this.program.commands.find(({ name }) => name === request.command);
    if (this.#requested !== undefined) this.#graph.setInput(this.#requested.request, true);
    return request;
  }

  #answer({ command, by }: CommandRequest): CommandOutcome {
    if (this.#requested !== undefined) return this.#outcome(this.#requested, by);
    return { command, by, result: 'expired', reason: 'It could not be applied promptly' };
  }

  #presses(changed: readonly SignalId[]): readonly CommandOutcome[] {
    let outcomes = NO_COMMANDS;
    for (const command of this.program.commands) {
      const { button, given } = command;
      if (button === undefined || this.#values[given] === 0 || this.#values[button] === 0) continue;
      if (!changed.includes(button)) continue;
      outcomes = [...outcomes, this.#outcome(command, `button ${this.program.signals[button]?.name}`)];
    }
    return outcomes;
  }

  #outcome({ name: command, refusals }: Command, by: string): CommandOutcome {
    const refusal = refusals.find(({ signal }) => this.#values[signal] === 1);
    if (refusal === undefined) return { command, by, result: 'accepted', reason: '' };
    return { command, by, result: 'refused', reason: refusal.reason };
  }

  /** Copies the graph's changes out, holding every output false once a logic clause has been broken. */
  #publish(changed: SignalId[]): SignalId[] {
    const settled = this.#graph.values;
    if (settled[this.program.system.tripped] === 0) {
      for (const signal of changed) this.#values[signal] = settled[signal] as number;
      return changed;
    }
    const published = changed.filter((signal) => !this.#outputs.includes(signal));
    for (const signal of published) this.#values[signal] = settled[signal] as number;
    for (const output of this.#outputs) {
      if (this.#values[output] === 1) published.push(output);
      this.#values[output] = 0;
    }
    return published;
  }
}
