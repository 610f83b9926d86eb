import { X509Certificate } from 'node:crypto';
import type { ISessionBase, OPCUAServer, ServerSession, UserManagerOptions } from 'node-opcua';
import type { Log } from '../../../runtime/ports.ts';
import { messageOf } from '../../../runtime/problem.ts';
import type { Role } from '../model.ts';
import { Logins } from './logins.ts';
import { roleIds } from './permissions.ts';
import { isTrusted, thumbprintOf } from './trust.ts';
import type { User } from './users.ts';

/** A session outlives its connection until it times out, so a client that keeps crashing could use them all up. */
const MAX_ABANDONED = 20;

interface Admission {
  /** As the user was when the password was checked. */
  readonly user: User;
  readonly certificate: X509Certificate;
}

/** Lets sessions in, and ends those whose user, password or certificate has since been withdrawn. */
export class Sessions {
  readonly #stateDir: string;
  readonly #log: Log;
  readonly #logins: Logins;
  readonly #admitted = new Map<ServerSession, Admission>();

  constructor(stateDir: string, log: Log) {
    this.#stateDir = stateDir;
    this.#log = log;
    this.#logins = new Logins(stateDir, log);
    if (this.#logins.users.length === 0) {
      log.info(`OPC UA has no users yet. Add one with: wigwag users add NAME --role observer --state-dir ${stateDir}`);
    }
  }

  get userManager(): UserManagerOptions {
    const admit = this.#admit.bind(this);
    return {
      getUserRoles: (name) => {
        const role = this.#logins.find(name)?.role;
        return role === undefined ? [] : [roleIds[role]];
      },
      isValidUserAsync(this: ServerSession, name, password, answer): void {
        admit(this, name, password).then((good) => answer(null, good), answer);
      },
    };
  }

  roleOf(session: ISessionBase | undefined): Role | undefined {
    const admission = this.#admitted.get(session as ServerSession);
    return admission && this.#logins.find(admission.user.name)?.role;
  }

  sweep(server: OPCUAServer): void {
    this.#logins.reload();
    for (const [session, { user, certificate }] of this.#admitted) {
      const open = session.status === 'active' || session.status === 'new';
      const samePassword = this.#logins.find(user.name)?.password.key === user.password.key;
      if (open && samePassword && isTrusted(this.#stateDir, certificate)) continue;
      this.#admitted.delete(session);
      if (!open) continue;
      this.#log.info(`An OPC UA session of ${user.name} was ended: its user, password or certificate was withdrawn.`);
      this.#end(server, session);
    }
    const abandoned = [...this.#admitted.keys()].filter(({ aborted }) => aborted);
    for (const session of abandoned.slice(0, -MAX_ABANDONED)) this.#end(server, session);
  }

  #end(server: OPCUAServer, session: ServerSession): void {
    this.#admitted.delete(session);
    server.engine
      .closeSession(session.authenticationToken, true, 'Terminated')
      .catch((error: unknown) => this.#log.warn(`An OPC UA session did not close cleanly: ${messageOf(error)}`));
  }

  async #admit(session: ServerSession, name: string, password: string): Promise<boolean> {
    const presented = session.channelSecurity?.clientCertificate;
    if (!presented) return false;
    const certificate = new X509Certificate(presented);
    // The channel may be older than the certificate's removal.
    if (!isTrusted(this.#stateDir, certificate)) return false;
    const user = await this.#logins.check(`certificate ${thumbprintOf(certificate)}`, name, password);
    if (user !== undefined) this.#admitted.set(session, { user, certificate });
    return user !== undefined;
  }
}
