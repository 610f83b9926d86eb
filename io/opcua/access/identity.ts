/** An application's own key and certificate: the server's, or the signal box's. */
import { randomUUID } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { isIP } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';
import { dirname, join } from 'node:path';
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

/** What a new certificate says of its holder. */
interface Holder {
  readonly kind: 'server' | 'box';
  readonly commonName: string;
  readonly names: readonly string[];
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
export function serverIdentity(stateDir: string, hosts: readonly string[] = []): Promise<Identity> {
  const names = [...new Set([...machineNames(), ...hosts])];
  return identityIn(opcuaPath(stateDir, 'own'), { kind: 'server', commonName: 'Wigwag crossing controller', names });
}

/** Gives the signal box's certificate, which each crossing must be told to trust, and makes it if there is none. */
export function clientIdentity(stateDir: string, boxName: string): Promise<Identity> {
  const commonName = `Wigwag signal box ${boxName.replace(/[^\w ]/g, '').slice(0, 40)}`.trim();
  return identityIn(join(stateDir, 'identity'), { kind: 'box', commonName, names: [hostname()] });
}

async function identityIn(folder: string, holder: Holder): Promise<Identity> {
  try {
    if (!existsSync(folder)) await makeIdentity(folder, holder);
  } catch (error) {
    // Another process may have made it meanwhile; theirs stands.
    if (!existsSync(folder)) throw new Problem(`Cannot make the certificate in ${folder}: ${messageOf(error)}`);
  }
  const keyFile = join(folder, KEY);
  if (!existsSync(keyFile)) throw new Problem(`${keyFile} is missing. Restore it, or remove ${folder} for a new one.`);
  return { ...describeCertificate(join(folder, CERTIFICATE)), keyFile };
}

/** The pair is made aside and moved in whole, so a kill at any moment leaves no half-made identity and no lock. */
async function makeIdentity(folder: string, { kind, commonName, names }: Holder): Promise<void> {
  makeFolder(dirname(folder));
  const { OPCUACertificateManager } = await import('node-opcua');
  const draft = mkdtempSync(join(dirname(folder), 'draft-'));
  const maker = new OPCUACertificateManager({ rootFolder: join(draft, 'pki'), disableFileWatchers: true });
  try {
    inheritOwner(draft);
    await maker.initialize();
    await maker.createSelfSignedCertificate({
      applicationUri: `urn:wigwag:${kind}:${randomUUID()}`,
      subject: `/CN=${commonName}`,
      dns: names.filter((name) => isIP(name) === 0),
      ip: names.filter((name) => isIP(name) === 4),
      // A peer's clock may be behind ours.
      startDate: new Date(Date.now() - DAY_MS),
      validity: VALID_DAYS,
      outputFile: join(draft, CERTIFICATE),
    });
    writePrivate(join(draft, 'own', CERTIFICATE), readFileSync(join(draft, CERTIFICATE), 'utf8'));
    writePrivate(join(draft, 'own', KEY), readFileSync(maker.privateKey, 'utf8'));
    renameSync(join(draft, 'own'), folder);
  } finally {
    await maker.dispose();
    rmSync(draft, { recursive: true, force: true });
  }
}
