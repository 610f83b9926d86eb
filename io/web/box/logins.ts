/**
 * Who is logged in. The box keeps no users of its own: a name and password are good if a crossing says so, and each
 * command travels in that person's own session with the crossing.
 */
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Credentials, Operator } from '../../opcua/client/ports.ts';
import type { Role } from '../../opcua/model.ts';
import { HttpError } from '../http-exchange.ts';
import type { Watch } from './watch.ts';

const MAX_LOGINS = 8;
const FAILURE_DELAY_MS = 1000;
/** A login ends this long after its page was last heard from, which frees whatever it controlled. */
const LAPSE_MS = 30_000;
const ATTENDED_MS = 4000;

export interface Login {
  readonly token: string;
  readonly user: string;
  readonly role: Role;
  /** By crossing. */
  readonly operators: ReadonlyMap<string, Operator>;
  seenMs: number;
  soundOn: boolean;
}

export class Logins {
  readonly #logins = new Map<string, Login>();
  readonly #now: () => number;
  #checking = false;

  constructor(now: () => number) {
    this.#now = now;
  }

  /** One attempt at a time, and a slow answer to a wrong one, so that the panel is no help in guessing passwords. */
  async logIn(credentials: Credentials, watches: readonly Watch[]): Promise<Login> {
    if (this.#checking) throw new HttpError(429, 'Another login is being checked. Try again in a moment.');
    if (this.#logins.size >= MAX_LOGINS) throw new HttpError(429, 'Too many people are logged in.');
    this.#checking = true;
    const operators = new Map(watches.map(({ name, link }) => [name, link.operator(credentials)]));
    try {
      const role = await bestRole([...operators.values()]);
      const token = randomBytes(32).toString('base64url');
      const login = { token, user: credentials.user, role, operators, seenMs: this.#now(), soundOn: false };
      this.#logins.set(token, login);
      return login;
    } catch (error) {
      await Promise.all([closeAll(operators), sleep(FAILURE_DELAY_MS)]);
      throw error;
    } finally {
      this.#checking = false;
    }
  }

  find(token: string): Login | undefined {
    return this.#logins.get(token);
  }

  all(): Login[] {
    return [...this.#logins.values()];
  }

  notePresence(login: Login, soundOn: boolean): void {
    Object.assign(login, { seenMs: this.#now(), soundOn });
  }

  /** A signaller would hear an alarm. */
  get attended(): boolean {
    const sinceMs = this.#now() - ATTENDED_MS;
    return this.all().some(({ role, soundOn, seenMs }) => role === 'signaller' && soundOn && seenMs > sinceMs);
  }

  /** Those whose page has gone, or whose password no crossing accepts any longer. */
  lapsed(): Login[] {
    return this.all().filter(({ seenMs, operators }) => {
      return this.#now() - seenMs > LAPSE_MS || [...operators.values()].every(({ denied }) => denied);
    });
  }

  async logOut({ token, operators }: Login): Promise<void> {
    this.#logins.delete(token);
    await closeAll(operators);
  }
}

async function bestRole(operators: readonly Operator[]): Promise<Role> {
  const answers = await Promise.allSettled(operators.map((operator) => operator.role()));
  const roles = answers.flatMap((answer) => (answer.status === 'fulfilled' ? [answer.value] : []));
  const role = (['signaller', 'maintainer'] as const).find((wanted) => roles.includes(wanted));
  if (role !== undefined) return role;
  if (roles.length === 0) throw new HttpError(503, 'No crossing can be reached to check the password.');
  if (roles.includes('observer')) throw new HttpError(403, 'That user may only observe, which needs no login.');
  throw new HttpError(403, 'That name and password are not known.');
}

async function closeAll(operators: ReadonlyMap<string, Operator>): Promise<void> {
  await Promise.all([...operators.values()].map((operator) => operator.close()));
}
