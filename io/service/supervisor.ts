/** The control process's side of the service process, which hosts OPC UA and the maintainer's page. */
import type { ChildProcess } from 'node:child_process';
import { resolve } from 'node:path';
import type { Subscription } from 'rxjs';
import type { CommandOutcome, ControlView, Log } from '../../runtime/ports.ts';
import { messageOf } from '../../runtime/problem.ts';
import { launchChild } from './launch.ts';
import type { Addresses, CommandMessage, Frame, ToChild, ToParent, Update } from './messages.ts';
import { sharedClockMs } from './messages.ts';

export { checkAddresses } from './addresses.ts';

export interface ServiceOptions extends Addresses {
  readonly stateDir: string;
  readonly log: Log;
  /** Told of each command that was refused before it could reach a scan, so that it can still be recorded. */
  readonly onTurnedAway?: (outcome: CommandOutcome) => void;
}

export interface Service {
  /** Hands over the last state, and resolves when the child has gone. It takes a second at most. */
  stop(): Promise<void>;
}

const TICK_MS = 200;
/** Changes wait this long, so that the scan's outputs are on the wire before any work is done for the child. */
const GATHER_MS = 5;
/** Changes kept for a child that is slow or being restarted: over a minute of a closure. */
const MAX_FRAMES = 256;
const FROZEN_MS = 6000;
/** Loading node-opcua takes seconds, and far longer at low priority on a busy machine. */
const START_MS = 120_000;
const STOP_MS = 1000;
const FIRST_RESTART_MS = 100;
const LONGEST_RESTART_MS = 10_000;
/** A child that served this long was not failing at every start, so the next is started without delay. */
const SETTLED_MS = 2000;
const STDERR_KEPT = 2000;

/**
 * Call `checkAddresses` first: from here on, a port that is taken is only logged and tried again. Starting a process
 * holds this thread for some milliseconds, so this is best called just before the first scan.
 */
export function startService(view: ControlView, options: ServiceOptions): Service {
  if (options.opcua === 'off' && options.http === 'off') return { stop: () => Promise.resolve() };
  return new Supervisor(view, options);
}

/** One life of the child. Its times are counted in ticks, so that a stall of this process is not blamed on it. */
interface Life {
  readonly child: ChildProcess;
  ready: boolean;
  /** It has taken the last update, so that the pipe never holds more than one. */
  hungry: boolean;
  /** The frames of that update, which the next child gets if this one never takes them. */
  sent: readonly Frame[];
  silentMs: number;
  servedMs: number;
  cause?: string;
  stderr: string;
}

class Supervisor implements Service {
  readonly #view: ControlView;
  readonly #options: ServiceOptions;
  readonly #program: Uint8Array;
  readonly #scans: Subscription;
  readonly #ticker: NodeJS.Timeout;
  #frames: Frame[] = [];
  #life: Life | undefined;
  #gather: NodeJS.Timeout | undefined;
  #restart: NodeJS.Timeout | undefined;
  #restartMs = FIRST_RESTART_MS;
  #served = false;
  #stopped: Promise<void> | undefined;

  constructor(view: ControlView, options: ServiceOptions) {
    this.#view = view;
    this.#options = options;
    this.#program = Buffer.from(JSON.stringify(view.program));
    this.#scans = view.scans$.subscribe(({ changed, nowMs }) => {
      if (changed.length > 0) this.#keepFrame(view.nowMs() - nowMs);
    });
    this.#ticker = setInterval(() => this.#tick(), TICK_MS);
    this.#launch();
  }

  stop(): Promise<void> {
    this.#stopped ??= new Promise((done) => {
      this.#scans.unsubscribe();
      for (const timer of [this.#ticker, this.#gather, this.#restart]) clearTimeout(timer);
      const life = this.#life;
      if (life?.child.pid === undefined) return done();
      const impatience = setTimeout(() => life.child.kill('SIGKILL'), life.ready ? STOP_MS : 0);
      life.child.once('exit', () => (clearTimeout(impatience), done()));
      send(life, this.#update(this.#frames));
      send(life, { kind: 'stop' });
    });
    return this.#stopped;
  }

  /** Subscribers hear of a scan only once its outputs have been sent, so it is already `ageMs` old. */
  #frame(ageMs = 0): Frame {
    return { wallMs: Date.now() - ageMs, values: this.#view.values.slice() };
  }

  #keepFrame(ageMs: number): void {
    if (this.#frames.push(this.#frame(ageMs)) > MAX_FRAMES) this.#frames.shift();
    this.#flushSoon();
  }

  #flushSoon(): void {
    if (this.#life?.hungry && this.#frames.length > 0) this.#gather ??= setTimeout(() => this.#flush(), GATHER_MS);
  }

  #update(frames: readonly Frame[]): Update {
    const [timers, health] = [this.#view.runningTimers(), this.#view.health()];
    return { kind: 'update', frames: frames.length > 0 ? frames : [this.#frame()], timers, health };
  }

  #flush(): void {
    clearTimeout(this.#gather);
    this.#gather = undefined;
    const life = this.#life;
    if (!life?.hungry) return;
    life.hungry = false;
    life.sent = this.#frames.splice(0);
    send(life, this.#update(life.sent));
  }

  #tick(): void {
    const life = this.#life;
    if (life === undefined) return;
    this.#flush();
    life.silentMs += TICK_MS;
    if (life.ready) life.servedMs += TICK_MS;
    if (life.silentMs <= (life.ready ? FROZEN_MS : START_MS)) return;
    life.cause ??= 'it stopped answering';
    life.child.kill('SIGKILL');
  }

  #launch(): void {
    let child: ChildProcess;
    try {
      child = launchChild();
    } catch (error) {
      return this.#restartLater(messageOf(error));
    }
    const life: Life = { child, ready: false, hungry: false, sent: [], silentMs: 0, servedMs: 0, stderr: '' };
    this.#life = life;
    child.on('message', (message: ToParent) => this.#receive(life, message));
    child.on('error', (error) => this.#bury(life, error.message));
    child.on('close', (status, signal) => this.#bury(life, signal ?? `status ${status} ${life.stderr}`.trim()));
    child.stderr?.on('data', (text: Buffer) => (life.stderr = (life.stderr + text.toString()).slice(-STDERR_KEPT)));
    const { opcua, http, stateDir } = this.#options;
    const first = this.#update(this.#frames.slice(0, 1));
    send(life, { kind: 'start', program: this.#program, stateDir: resolve(stateDir), opcua, http, first });
  }

  #bury(life: Life, ending: string): void {
    if (this.#life !== life) return;
    this.#life = undefined;
    life.child.kill('SIGKILL');
    if (this.#stopped !== undefined) return;
    this.#frames = [...life.sent, ...this.#frames].slice(-MAX_FRAMES);
    if (life.servedMs >= SETTLED_MS) this.#restartMs = FIRST_RESTART_MS;
    this.#restartLater(life.cause ?? ending);
  }

  #restartLater(cause: string): void {
    this.#options.log.warn(`The service process ended (${cause}). Control goes on, and it will be started again.`);
    this.#restart = setTimeout(() => this.#launch(), this.#restartMs);
    this.#restartMs = Math.min(this.#restartMs * 2, LONGEST_RESTART_MS);
  }

  #receive(life: Life, message: ToParent): void {
    switch (message.kind) {
      case 'ready':
        // What came and went while the controller was starting is in the record, and is no news to announce.
        if (!this.#served) this.#frames = [];
        this.#served = true;
        Object.assign(life, { ready: true, hungry: true, silentMs: 0 });
        return this.#flush();
      case 'received':
        Object.assign(life, { hungry: true, sent: [], silentMs: 0 });
        return this.#flushSoon();
      case 'command':
        return this.#submit(life, message);
      case 'turned_away': {
        const { command, by, reason } = message.outcome;
        this.#options.log.warn(`Command ${command} from ${by} was refused: ${reason}`);
        return this.#options.onTurnedAway?.(message.outcome);
      }
      case 'log':
        return this.#options.log[message.level](message.message);
      case 'failed':
        life.cause = message.message;
    }
  }

  #submit(life: Life, { id, command, by, expiresMs }: CommandMessage): void {
    // The answer comes from inside a scan, so the writing is left until after it.
    const answer = (outcome: CommandOutcome): void => void setImmediate(send, life, { kind: 'answer', id, outcome });
    this.#view.submit({ command, by, expiresMs: this.#view.nowMs() + expiresMs - sharedClockMs(), answer });
  }
}

/** A write that fails needs no handling: the child's end is seen and dealt with. */
function send({ child }: Life, message: ToChild): void {
  if (child.connected) child.send(message, () => undefined);
}
