import { createHmac, randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Log } from '../../../runtime/ports.ts';
import { messageOf } from '../../../runtime/problem.ts';
import { listUsers, passwordMatches, type User } from './users.ts';

const FREE_FAILURES = 3;
const FIRST_DELAY_MS = 500;
/** Short of a client's usual time-out, so that the right password still gets a signaller in. */
const LONGEST_DELAY_MS = 8000;
const MAX_WAITING = 64;

/** The attempts from one client at one name, which are taken in turn. */
interface Queue {
  failures: number;
  waiting: number;
  last: Promise<unknown>;
}

/** Checks passwords against the users file, and slows guessing without ever locking anyone out. */
export class Logins {
  readonly #stateDir: string;
  readonly #log: Log;
  readonly #pause: (ms: number) => Promise<unknown>;
  readonly #queues = new Map<string, Queue>();
  /** Each user's last good password, keyed with a secret, so that a storm of reconnections costs one slow hash. */
  readonly #proved = new Map<string, string>();
  readonly #secret = randomBytes(32);
  #users: readonly User[] = [];
  #problem = '';

  constructor(stateDir: string, log: Log, pause: (ms: number) => Promise<unknown> = sleep) {
    this.#stateDir = stateDir;
    this.#log = log;
    this.#pause = pause;
    this.reload();
  }

  get users(): readonly User[] {
    return this.#users;
  }

  /** A damaged file leaves the users as they were: a slip in an editor must not blind the signal box. */
  reload(): void {
    try {
      this.#users = listUsers(this.#stateDir);
      this.#problem = '';
    } catch (error) {
      if (this.#problem !== messageOf(error)) this.#log.error(messageOf(error));
      this.#problem = messageOf(error);
    }
  }

  find(name: string): User | undefined {
    return this.#users.find((user) => user.name === name);
  }

  /** `client` names a trusted certificate, so one client's failures never slow another's logins. */
  async check(client: string, name: string, password: string): Promise<User | undefined> {
    this.reload();
    const key = `${client} ${this.find(name)?.name ?? ''}`;
    const queue = this.#queues.get(key) ?? { failures: 0, waiting: 0, last: Promise.resolve() };
    this.#queues.set(key, queue);
    if (queue.waiting >= MAX_WAITING) return undefined;
    queue.waiting++;
    const attempt = queue.last.then(() => this.#attempt(queue, name, password));
    queue.last = attempt.catch(() => undefined).finally(() => queue.waiting--);
    const user = await attempt;
    if (user === undefined) this.#log.warn(`A login as ${JSON.stringify(name.slice(0, 64))} from ${client} failed.`);
    return user;
  }

  async #attempt(queue: Queue, name: string, password: string): Promise<User | undefined> {
    if (queue.failures >= FREE_FAILURES) {
      await this.#pause(Math.min(FIRST_DELAY_MS * 2 ** (queue.failures - FREE_FAILURES), LONGEST_DELAY_MS));
    }
    const user = this.find(name);
    const proof = createHmac('sha256', this.#secret).update(`${user?.password.key} ${password}`).digest('hex');
    const good = this.#proved.get(name) === proof || (await passwordMatches(password, user?.password));
    queue.failures = good ? 0 : queue.failures + 1;
    if (good) this.#proved.set(name, proof);
    return good ? user : undefined;
  }
}
