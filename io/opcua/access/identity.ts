/** The server's own key and certificate. */
import { randomUUID } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { isIP } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { messageOf, Problem } from '../../../runtime/problem.ts';
import { inheritOwner, makeFolder, opcuaPath, writePrivate } from './files.ts';
import { type CertificateInfo, describeCertificate } from './trust.ts';

const CERTIFICATE = 'certificate.pem';
const KEY = 'private_key.pem';
const VALID_DAYS = 3650;
const DAY_MS = 86_400_000;

export interface Identity extends CertificateInfo {
  readonly keyFile: string;
}

/** This machine's names and IPv4 addresses. */
export function machineNames(): string[] {
  const addresses = Object.values(networkInterfaces()).flatMap((list = []) => list.map(({ address }) => address));
  return [...new Set([hostname(), 'localhost', '127.0.0.1', ...addresses.filter((address) => isIP(address) === 4)])];
}

/**
 * Gives the server's certificate, and makes it if there is none, so that clients can be given it before the first
 * start. A new one names this machine and `hosts`.
 */
export async function serverIdentity(stateDir: string, hosts: readonly string[] = []): Promise<Identity> {
  const folder = opcuaPath(stateDir, 'own');
  try {
    if (!existsSync(folder)) await makeIdentity(stateDir, [...new Set([...machineNames(), ...hosts])]);
  } catch (error) {
    // Another process may have made it meanwhile; theirs stands.
    if (!existsSync(folder)) throw new Problem(`Cannot make the certificate in ${folder}: ${messageOf(error)}`);
  }
  return { ...describeCertificate(join(folder, CERTIFICATE)), keyFile: join(folder, KEY) };
}

/** The pair is made aside and moved in whole, so a kill at any moment leaves no half-made identity and no lock. */
async function makeIdentity(stateDir: string, names: readonly string[]): Promise<void> {
  makeFolder(opcuaPath(stateDir));
  const { OPCUACertificateManager } = await import('node-opcua');
  const draft = mkdtempSync(opcuaPath(stateDir, 'draft-'));
  const maker = new OPCUACertificateManager({ rootFolder: join(draft, 'pki'), disableFileWatchers: true });
  try {
    inheritOwner(draft);
    await maker.initialize();
    await maker.createSelfSignedCertificate({
      applicationUri: `urn:wigwag:server:${randomUUID()}`,
      subject: '/CN=Wigwag crossing controller',
      dns: names.filter((name) => isIP(name) === 0),
      ip: names.filter((name) => isIP(name) === 4),
      // A client's clock may be behind ours.
      startDate: new Date(Date.now() - DAY_MS),
      validity: VALID_DAYS,
      outputFile: join(draft, CERTIFICATE),
    });
    writePrivate(join(draft, 'own', CERTIFICATE), readFileSync(join(draft, CERTIFICATE), 'utf8'));
    writePrivate(join(draft, 'own', KEY), readFileSync(maker.privateKey, 'utf8'));
    renameSync(join(draft, 'own'), opcuaPath(stateDir, 'own'));
  } finally {
    await maker.dispose();
    rmSync(draft, { recursive: true, force: true });
  }
}
