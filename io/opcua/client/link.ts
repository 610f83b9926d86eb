import { setTimeout as sleep } from 'node:timers/promises';
import type { Log } from '../../../runtime/ports.ts';
import { Problem } from '../../../runtime/problem.ts';
import { type CrossingDescription, nodeIds } from '../model.ts';
import type { Connection } from './connection.ts';
import { within } from './deadline.ts';
import { parseDescription } from './description.ts';
import { explain, isWrongPassword } from './failures.ts';
import type { Follower } from './follower.ts';
import type { Identity } from '../access/identity.ts';
import { SessionOperator } from './operator.ts';
import type { Credentials, CrossingLink, Operator, Reading } from './ports.ts';

const CONNECT_WITHIN_MS = 20_000;
const DROP_AFTER_MS = 4000;
const LOOK_EVERY_MS = 250;
const RETRY_MS = 1000;
/** Each wrong password costs the crossing a slow hash and a line of its log. */
const RETRY_PASSWORD_MS = 5000;

export interface LinkSettings extends Credentials {
  /** The crossing must give this as its own name. */
  readonly name: string;
  readonly url: string;
  /** Holds the one server certificate that is accepted. It is read at each connection. */
  readonly certificateFile: string;
}

export class OpcuaLink implements CrossingLink {
  description: CrossingDescription | undefined;
  readonly #settings: LinkSettings;
  readonly #log: Log;
  #dial: (() => Connection) | undefined;
  #connection: Connection | undefined;
  #follower: Follower | undefined;
  #failure = '';
  #closed = false;

  constructor(settings: LinkSettings, log: Log) {
    this.#settings = settings;
    this.#log = log;
  }

  get problem(): string {
    if (this.#follower === undefined) return this.#failure;
    return 'The controller has gone quiet';
  }

  reading(): Reading | undefined {
    return this.#follower?.reading();
  }

  operator(credentials: Credentials): Operator {
    return new SessionOperator(credentials, () => {
      if (this.#follower === undefined || this.#dial === undefined) throw new Error('The crossing is out of contact');
      return this.#dial();
    });
  }

  /** Keeps in contact until it is closed. It never rejects. */
  async follow(identity: Identity): Promise<void> {
    while (!this.#closed) {
      const error: unknown = await this.#attempt(identity).catch((thrown: unknown) => thrown);
      this.#follower = undefined;
      this.#connection?.drop();
      this.#connection = undefined;
      if (this.#closed) return;
      const failure = explain(error);
      if (failure !== this.#failure) this.#log.warn(`${this.#settings.name} (${this.#settings.url}): ${failure}`);
      this.#failure = failure;
      await sleep(isWrongPassword(error) ? RETRY_PASSWORD_MS : RETRY_MS, undefined, { ref: false });
    }
  }

  close(): void {
    this.#closed = true;
    this.#connection?.drop();
  }

  /** One connection, from its opening to its failure. */
  async #attempt(identity: Identity): Promise<never> {
    // Loaded only now, so that the panel is up, and says "unknown", during the seconds that node-opcua takes.
    const { Connection } = await import('./connection.ts');
    if (this.#closed) throw new Problem('The box is stopping');
    this.#dial = () => new Connection(this.#settings.url, identity, this.#settings.certificateFile);
    const connection = this.#dial();
    this.#connection = connection;
    const { description, follower } = await within(CONNECT_WITHIN_MS, this.#open(connection));
    if (JSON.stringify(description) !== JSON.stringify(this.description)) this.description = description;
    this.#follower = follower;
    this.#failure = '';
    this.#log.info(`${this.#settings.name} is in contact`);
    const watchdog = setInterval(() => {
      if (performance.now() - follower.heardMs > DROP_AFTER_MS) connection.drop();
    }, LOOK_EVERY_MS);
    await connection.closed;
    clearInterval(watchdog);
    throw new Problem('The connection to the crossing was lost');
  }

  async #open(connection: Connection): Promise<{ description: CrossingDescription; follower: Follower }> {
    const { Follower } = await import('./follower.ts');
    const { name } = this.#settings;
    const session = await connection.open(this.#settings);
    try {
      const description = parseDescription(await session.read(nodeIds.description));
      if (description.name !== name) throw new Problem(`That address is ${description.name}, not ${name}`);
      const follower = new Follower(description);
      await follower.subscribe(session);
      return { description, follower };
    } catch (error) {
      await session.raw.close();
      throw error;
    }
  }
}
