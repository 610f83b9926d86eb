import { randomBytes } from 'node:crypto';
import { cpSync } from 'node:fs';
import { opcuaPath } from '../../io/opcua/access/files.ts';
import { trustCertificate } from '../../io/opcua/access/trust.ts';
import { addUser } from '../../io/opcua/access/users.ts';
import { clientIdentity, type Identity, serverIdentity } from '../../io/opcua/access/identity.ts';
import type { Credentials } from '../../io/opcua/client/ports.ts';
import { tempFolder } from './release.ts';

/** All that a secure client needs. It is plain data, so that a peer can be given it. */
export interface Access {
  /** The client's state folder, which also holds the server's keys, users and trust. */
  readonly folder: string;
  readonly identity: Identity;
  readonly credentials: Credentials;
  readonly serverCertificate: string;
}

let made: Promise<Access> | undefined;

/** Keys are slow to make, so every server in a run has the same. */
export function access(): Promise<Access> {
  return (made ??= makeAccess());
}

async function makeAccess(): Promise<Access> {
  const folder = tempFolder();
  const credentials = { user: 'bench', password: randomBytes(24).toString('base64url') };
  const identity = await clientIdentity(folder, 'Bench');
  await addUser(folder, credentials.user, 'observer', credentials.password);
  trustCertificate(folder, identity.file);
  return { folder, identity, credentials, serverCertificate: (await serverIdentity(folder)).file };
}

/** A new state folder whose server admits that client. */
export async function newStateDir(): Promise<string> {
  const stateDir = tempFolder();
  cpSync(opcuaPath((await access()).folder), opcuaPath(stateDir), { recursive: true });
  return stateDir;
}
