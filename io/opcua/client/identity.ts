/** The signal box's own key and certificate, which each crossing must be told to trust. */
import { randomUUID } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { messageOf, Problem } from '../../../runtime/problem.ts';
import { makeFolder, writePrivate } from '../access/files.ts';
import { type CertificateInfo, describeCertificate } from '../access/trust.ts';

const CERTIFICATE = 'certificate.pem';
const KEY = 'private_key.pem';
const VALID_DAYS = 3650;
const DAY_MS = 86_400_000;

export interface ClientIdentity extends CertificateInfo {
  readonly keyFile: string;
}

/** Makes them if there are none. */
export async function clientIdentity(stateDir: string, boxName: string): Promise<ClientIdentity> {
  const folder = join(stateDir, 'identity');
  try {
    if (!existsSync(folder)) await makeIdentity(stateDir, folder, boxName);
  } catch (error) {
    if (!existsSync(folder)) throw new Problem(`Cannot make the box's certificate in ${folder}: ${messageOf(error)}`);
  }
  const keyFile = join(folder, KEY);
  if (!existsSync(keyFile)) throw new Problem(`${keyFile} is missing. Restore it, or remove ${folder} for a new one.`);
  return { ...describeCertificate(join(folder, CERTIFICATE)), keyFile };
}

async function makeIdentity(stateDir: string, folder: string, boxName: string): Promise<void> {
  makeFolder(stateDir);
  const draft = mkdtempSync(join(stateDir, 'draft-'));
  const { OPCUACertificateManager } = await import('node-opcua');
  const maker = new OPCUACertificateManager({ rootFolder: draft, disableFileWatchers: true });
  try {
    await maker.initialize();
    await maker.createSelfSignedCertificate({
      applicationUri: `urn:wigwag:box:${randomUUID()}`,
      subject: `/CN=Wigwag signal box ${boxName.replace(/[^\w ]/g, '').slice(0, 40)}`.trim(),
      dns: [hostname()],
      // A crossing's clock may be behind ours.
      startDate: new Date(Date.now() - DAY_MS),
      validity: VALID_DAYS,
      outputFile: join(draft, CERTIFICATE),
    });
    writePrivate(join(draft, 'pair', CERTIFICATE), readFileSync(join(draft, CERTIFICATE), 'utf8'));
    writePrivate(join(draft, 'pair', KEY), readFileSync(maker.privateKey, 'utf8'));
    renameSync(join(draft, 'pair'), folder);
  } finally {
    await maker.dispose();
    rmSync(draft, { recursive: true, force: true });
  }
}
