import { nodeIds, type Role, ROLES } from '../model.ts';
import type { Connection, CrossingSession } from './connection.ts';
import { within } from './deadline.ts';
import { isWrongPassword } from './failures.ts';
import { type Answer, type Credentials, type Operator, refused } from './ports.ts';

const KEEP_ALIVE_MS = 2000;
const OPEN_WITHIN_MS = 10_000;
/** A press that would have to wait longer than this for its session is dropped, never sent late. */
const SEND_WITHIN_MS = 1000;
const ANSWER_WITHIN_MS = 3000;

interface Line {
  readonly connection: Connection;
  readonly session: Promise<CrossingSession>;
}

/** It has a connection to itself, which it can drop to take back a command without blinding the box. */
export class SessionOperator implements Operator {
  denied = false;
  readonly #credentials: Credentials;
  readonly #dial: () => Connection;
  readonly #keeper = setInterval(() => this.#keepAlive(), KEEP_ALIVE_MS).unref();
  #line: Line | undefined;
  #closed = false;

  /** `dial` makes a new connection, or throws while the crossing is out of contact. */
  constructor(credentials: Credentials, dial: () => Connection) {
    this.#credentials = credentials;
    this.#dial = dial;
  }

  async role(): Promise<Role | undefined> {
    const line = this.#open();
    try {
      const role = await within(ANSWER_WITHIN_MS, (await line.session).read(nodeIds.role));
      return ROLES.find((known) => known === role);
    } catch (error) {
      line.connection.drop();
      if (isWrongPassword(error)) return undefined;
      throw error;
    }
  }

  command(name: string): Promise<Answer> {
    return this.#send((session) => session.call(nodeIds.commands, nodeIds.command(name)));
  }

  acknowledge(alarm: string): Promise<Answer> {
    return this.#send((session) => session.acknowledge(alarm));
  }

  takeControl(): Promise<Answer> {
    return this.#send((session) => session.call(nodeIds.control, nodeIds.takeControl));
  }

  releaseControl(): Promise<Answer> {
    return this.#send((session) => session.call(nodeIds.control, nodeIds.releaseControl));
  }

  async close(): Promise<void> {
    const line = this.#line;
    this.#closed = true;
    clearInterval(this.#keeper);
    if (line === undefined) return;
    const closing = line.session.then(({ raw }) => raw.close());
    await within(SEND_WITHIN_MS, closing).catch(() => undefined);
    line.connection.drop();
  }

  async #send(call: (session: CrossingSession) => Promise<Answer>): Promise<Answer> {
    let line: Line;
    let session: CrossingSession;
    try {
      line = this.#open();
      session = await within(SEND_WITHIN_MS, line.session);
    } catch {
      if (this.denied) return refused('This crossing does not know your name and password');
      return { result: 'expired', reason: 'It was not sent, because the crossing could not be reached in time' };
    }
    try {
      return await within(ANSWER_WITHIN_MS, call(session));
    } catch {
      line.connection.drop();
      return { result: 'unknown', reason: 'The crossing did not answer' };
    }
  }

  #open(): Line {
    if (this.#closed) throw new Error('The login has ended');
    if (this.#line !== undefined) return this.#line;
    const connection = this.#dial();
    const session = within(OPEN_WITHIN_MS, connection.open(this.#credentials));
    session.then(
      () => (this.denied = false),
      (error: unknown) => {
        this.denied ||= isWrongPassword(error);
        connection.drop();
      },
    );
    void connection.closed.then(() => {
      connection.drop();
      this.#line = undefined;
    });
    return (this.#line = { connection, session });
  }

  /** It also opens the session again after a break, so that the next press need not wait for a password check. */
  #keepAlive(): void {
    if (!this.denied) this.role().catch(() => undefined);
  }
}
