import { BehaviorSubject, type Observable } from 'rxjs';
import type { Program } from '../../dsl/program.ts';
import type { CommandOutcome, LiveCrossing, LiveState } from '../../runtime/ports.ts';
import { type CommandMessage, type Frame, sharedClockMs, type Start, type Update } from './messages.ts';

const TICK_MS = 100;
/** With no new scan for this long, the controller counts as gone. */
const QUIET_MS = 1200;
/**
 * A request may have lain in its socket while this process was stalled. So its age is counted from a few ticks back,
 * when the sockets were last known to be read, and not from when it is seen.
 */
const TICKS_BACK = 3;
const COMMAND_LIFE_MS = 1000 + TICKS_BACK * TICK_MS;
const ANSWER_WAIT_MS = COMMAND_LIFE_MS + 1000;
const MAX_WAITING_COMMANDS = 32;

/** The controller, as the service process sees it through their pipe. */
export class Mirror implements LiveCrossing {
  readonly program: Program;
  readonly #state: BehaviorSubject<LiveState>;
  readonly #send: (message: CommandMessage) => void;
  readonly #waiting = new Map<number, (outcome: CommandOutcome) => void>();
  readonly #ticksMs: number[] = [sharedClockMs()];
  readonly #ticker = setInterval(() => this.#tick(), TICK_MS);
  #scannedMs = -Infinity;
  #nextId = 0;

  constructor({ program, first }: Pick<Start, 'program' | 'first'>, send: (message: CommandMessage) => void) {
    this.program = JSON.parse(new TextDecoder().decode(program)) as Program;
    this.#send = send;
    const { frames, timers, health } = first;
    this.#state = new BehaviorSubject<LiveState>({ alive: false, ...(frames[0] as Frame), timers, health });
  }

  get state$(): Observable<LiveState> {
    return this.#state;
  }

  update({ frames, timers, health }: Update): void {
    if (health.scans !== this.#state.value.health.scans) this.#scannedMs = sharedClockMs();
    const alive = this.#scanning();
    for (const frame of frames) this.#state.next({ alive, ...frame, timers, health });
  }

  /** The controller has stopped. */
  end(): void {
    clearInterval(this.#ticker);
    this.#state.next({ ...this.#state.value, alive: false });
  }

  command(command: string, by: string): Promise<CommandOutcome> {
    const expired = (reason: string): CommandOutcome => ({ command, by, result: 'expired', reason });
    if (!this.#state.value.alive) return Promise.resolve(expired('The controller is not answering'));
    if (this.#waiting.size >= MAX_WAITING_COMMANDS) return Promise.resolve(expired('Too many commands are waiting'));
    return new Promise((resolve) => {
      const id = this.#nextId++;
      const unanswered = expired('The controller did not answer. It will not act now; check whether it already has');
      const timer = setTimeout(() => this.answer(id, unanswered), ANSWER_WAIT_MS);
      this.#waiting.set(id, (outcome) => (clearTimeout(timer), resolve(outcome)));
      this.#send({ kind: 'command', id, command, by, expiresMs: (this.#ticksMs[0] as number) + COMMAND_LIFE_MS });
    });
  }

  answer(id: number, outcome: CommandOutcome): void {
    this.#waiting.get(id)?.(outcome);
    this.#waiting.delete(id);
  }

  #scanning(): boolean {
    return sharedClockMs() - this.#scannedMs < Math.max(QUIET_MS, 2 * this.program.longestScanMs);
  }

  #tick(): void {
    if (this.#ticksMs.push(sharedClockMs()) > TICKS_BACK) this.#ticksMs.shift();
    if (!this.#scanning()) this.#state.next({ ...this.#state.value, alive: false });
  }
}
