/** The users who may log in over OPC UA. A running server notices every change. */
import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { messageOf, Problem } from '../../../runtime/problem.ts';
import { type Role, ROLES } from '../model.ts';
import { isMissing, makeFolder, opcuaPath, writePrivate } from './files.ts';

const VERSION = 1;
const NAME = /^[\p{L}\p{N}][\p{L}\p{N}._@-]{0,63}$/u;
export const SHORTEST_PASSWORD = 8;
const LONGEST_PASSWORD = 200;
/** scrypt with 32 MB and three passes. Each hash carries its own figures, so these can be raised. */
const COST = { N: 2 ** 15, r: 8, p: 3 };
const KEY_BYTES = 32;
const STALE_LOCK_MS = 3000;

const hashSchema = z.object({
  scheme: z.literal('scrypt'),
  N: z.literal([14, 15, 16, 17].map((power) => 2 ** power)),
  r: z.int().min(8).max(16),
  p: z.int().min(1).max(16),
  salt: z.base64(),
  key: z.base64().length(44),
});
const userSchema = z.object({ name: z.string().regex(NAME), role: z.enum(ROLES), password: hashSchema });
const fileSchema = z.object({
  version: z.literal(VERSION, { error: `this release reads only version ${VERSION}` }),
  users: z.array(userSchema),
});

export type PasswordHash = z.infer<typeof hashSchema>;
export type User = z.infer<typeof userSchema>;

export function usersFile(stateDir: string): string {
  return opcuaPath(stateDir, 'users.json');
}

export function listUsers(stateDir: string): User[] {
  const file = usersFile(stateDir);
  try {
    return fileSchema.parse(JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''))).users;
  } catch (error) {
    if (isMissing(error)) return [];
    const issue = error instanceof z.ZodError ? error.issues[0] : undefined;
    const cause = issue === undefined ? messageOf(error) : `${issue.path.join('.')}: ${issue.message}`;
    throw new Problem(`Cannot read the users in ${file}: ${cause}`);
  }
}

export async function addUser(stateDir: string, name: string, role: Role, password: string): Promise<void> {
  if (!NAME.test(name)) {
    throw new Problem(`${JSON.stringify(name)} cannot be a user's name. Use up to 64 letters, digits and . _ @ -`);
  }
  const user: User = { name, role, password: await hashPassword(password) };
  await change(stateDir, (users) => {
    if (users.some((other) => other.name === name)) throw new Problem(`There is already a user "${name}".`);
    return [...users, user];
  });
}

export function removeUser(stateDir: string, name: string): Promise<void> {
  return changeUser(stateDir, name, () => []);
}

export function setRole(stateDir: string, name: string, role: Role): Promise<void> {
  return changeUser(stateDir, name, (user) => [{ ...user, role }]);
}

export async function setPassword(stateDir: string, name: string, password: string): Promise<void> {
  const hash = await hashPassword(password);
  await changeUser(stateDir, name, (user) => [{ ...user, password: hash }]);
}

/** With no hash it does the same work and says no, so that the time taken does not tell which names exist. */
export async function passwordMatches(password: string, hash: PasswordHash | undefined): Promise<boolean> {
  const key = await derive(password, hash ?? { ...COST, salt: '' });
  return hash !== undefined && timingSafeEqual(key, Buffer.from(hash.key, 'base64'));
}

async function hashPassword(password: string): Promise<PasswordHash> {
  if (password.length < SHORTEST_PASSWORD || password.length > LONGEST_PASSWORD) {
    throw new Problem(`A password needs from ${SHORTEST_PASSWORD} to ${LONGEST_PASSWORD} characters.`);
  }
  const recipe = { ...COST, salt: randomBytes(16).toString('base64') };
  return { scheme: 'scrypt', ...recipe, key: (await derive(password, recipe)).toString('base64') };
}

function derive(password: string, { N, r, p, salt }: Omit<PasswordHash, 'scheme' | 'key'>): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { N, r, p, maxmem: 256 * N * r };
    scrypt(password.normalize('NFC'), Buffer.from(salt, 'base64'), KEY_BYTES, options, (error, key) =>
      error === null ? resolve(key) : reject(error),
    );
  });
}

async function changeUser(stateDir: string, name: string, edit: (user: User) => User[]): Promise<void> {
  if (!listUsers(stateDir).some((user) => user.name === name)) {
    throw new Problem(`There is no user ${JSON.stringify(name)} in ${usersFile(stateDir)}.`);
  }
  await change(stateDir, (users) => users.flatMap((user) => (user.name === name ? edit(user) : [user])));
}

/** The lock keeps two commands that run at once from losing one's change. */
async function change(stateDir: string, edit: (users: User[]) => User[]): Promise<void> {
  const file = usersFile(stateDir);
  const lock = `${file}.lock`;
  while (!takeLock(lock)) await sleep(20);
  try {
    writePrivate(file, `${JSON.stringify({ version: VERSION, users: edit(listUsers(stateDir)) }, undefined, 2)}\n`);
  } finally {
    rmSync(lock, { recursive: true, force: true });
  }
}

function takeLock(lock: string): boolean {
  try {
    makeFolder(dirname(lock));
    const held = statSync(lock, { throwIfNoEntry: false });
    if (held !== undefined && Math.abs(Date.now() - held.mtimeMs) > STALE_LOCK_MS) rmSync(lock, { recursive: true });
    mkdirSync(lock);
    return true;
  } catch (error) {
    const { code, path } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST' && path === lock) return false;
    throw new Problem(`Cannot write in ${dirname(lock)}: ${messageOf(error)}`);
  }
}
