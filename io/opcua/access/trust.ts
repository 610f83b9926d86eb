/**
 * The client certificates that may connect. Each is trusted by itself, never through its issuer. The folders are read
 * at every connection, so a change needs no restart.
 */
import { X509Certificate } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, Problem } from '../../../runtime/problem.ts';
import { isMissing, opcuaPath, writePrivate } from './files.ts';

/** Anyone who can reach the port can add to the rejected ones, so only the latest are kept. */
export const MAX_REJECTED = 50;
const LARGEST_FILE_BYTES = 1 << 16;
const SHORTEST_THUMBPRINT = 8;

type Standing = 'trusted' | 'rejected';

export interface CertificateInfo {
  /** SHA-1 in lower-case hexadecimal, as OPC UA clients show it. */
  readonly thumbprint: string;
  readonly subject: string;
  readonly applicationUri: string;
  readonly validFrom: Date;
  readonly validTo: Date;
  readonly file: string;
}

export interface ClientCertificate extends CertificateInfo {
  readonly standing: Standing;
}

export function thumbprintOf(certificate: X509Certificate): string {
  return certificate.fingerprint.replaceAll(':', '').toLowerCase();
}

/** Reads PEM or DER. Of a chain, it takes the first. */
function readCertificate(file: string): X509Certificate {
  let bytes: Buffer | undefined;
  try {
    const stats = statSync(file);
    if (stats.isFile() && stats.size <= LARGEST_FILE_BYTES) bytes = readFileSync(file);
  } catch (error) {
    throw new Problem(`Cannot read ${file}: ${isMissing(error) ? 'there is no such file' : messageOf(error)}`);
  }
  try {
    return new X509Certificate(bytes ?? '');
  } catch {
    throw new Problem(`${file} is not a certificate. Give an X.509 certificate in PEM or DER form, not its key.`);
  }
}

export function describeCertificate(file: string): CertificateInfo {
  const certificate = readCertificate(file);
  // A stranger chose these words, and they are printed on a terminal.
  const printable = (text = ''): string => text.replaceAll('\n', ', ').replace(/\p{C}/gu, '?');
  return {
    thumbprint: thumbprintOf(certificate),
    subject: printable(certificate.subject),
    applicationUri: printable(/(?:^|, )URI:(.*?)(?:, |$)/.exec(certificate.subjectAltName ?? '')?.[1]),
    validFrom: certificate.validFromDate,
    validTo: certificate.validToDate,
    file,
  };
}

function fileOf(stateDir: string, standing: Standing, thumbprint: string): string {
  return opcuaPath(stateDir, standing, `${thumbprint}.pem`);
}

function filesOf(stateDir: string, standing: Standing): string[] {
  const folder = opcuaPath(stateDir, standing);
  try {
    const names = readdirSync(folder).filter((name) => /^[0-9a-f]{40}\.pem$/.test(name));
    return names.map((name) => join(folder, name));
  } catch (error) {
    if (isMissing(error)) return [];
    throw new Problem(`Cannot read ${folder}: ${messageOf(error)}`);
  }
}

export function listCertificates(stateDir: string): ClientCertificate[] {
  return (['trusted', 'rejected'] as const).flatMap((standing) =>
    filesOf(stateDir, standing).map((file) => ({ ...describeCertificate(file), standing })),
  );
}

/** Trusts the certificate in a PEM or DER file. Trusting it again changes nothing. */
export function trustCertificate(stateDir: string, file: string): CertificateInfo {
  const certificate = readCertificate(file);
  const thumbprint = thumbprintOf(certificate);
  const trusted = fileOf(stateDir, 'trusted', thumbprint);
  writePrivate(trusted, certificate.toString());
  rmSync(fileOf(stateDir, 'rejected', thumbprint), { force: true });
  return describeCertificate(trusted);
}

/** Trusts a certificate that has been turned away, named by its thumbprint or the start of it. */
export function acceptCertificate(stateDir: string, thumbprint: string): CertificateInfo {
  return trustCertificate(stateDir, find(stateDir, thumbprint).file);
}

export function removeCertificate(stateDir: string, thumbprint: string): CertificateInfo {
  const found = find(stateDir, thumbprint);
  try {
    rmSync(fileOf(stateDir, 'trusted', found.thumbprint), { force: true });
    rmSync(fileOf(stateDir, 'rejected', found.thumbprint), { force: true });
  } catch (error) {
    throw new Problem(`Cannot remove ${found.file}: ${messageOf(error)}`);
  }
  return found;
}

function find(stateDir: string, text: string): CertificateInfo {
  const start = text.replace(/[:\s]/g, '').toLowerCase();
  if (start.length < SHORTEST_THUMBPRINT) {
    throw new Problem(`Give at least the first ${SHORTEST_THUMBPRINT} digits of the thumbprint.`);
  }
  const [found, ...others] = listCertificates(stateDir).filter(({ thumbprint }) => thumbprint.startsWith(start));
  if (found === undefined) throw new Problem(`No thumbprint starts with ${start}. "wigwag trust list" shows them all.`);
  if (others.some(({ thumbprint }) => thumbprint !== found.thumbprint)) {
    throw new Problem(`More than one thumbprint starts with ${start}. Give all of it.`);
  }
  return found;
}

/** The whole certificate is compared, because SHA-1 alone can be made to collide. */
export function isTrusted(stateDir: string, certificate: X509Certificate): boolean {
  try {
    return readCertificate(fileOf(stateDir, 'trusted', thumbprintOf(certificate))).raw.equals(certificate.raw);
  } catch {
    return false;
  }
}

/** Keeps a stranger's certificate for `trust accept`. Returns false if it was already there. */
export function keepRejected(stateDir: string, certificate: X509Certificate): boolean {
  const file = fileOf(stateDir, 'rejected', thumbprintOf(certificate));
  if (existsSync(file)) return false;
  const newestFirst = filesOf(stateDir, 'rejected').sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
  for (const old of newestFirst.slice(MAX_REJECTED - 1)) rmSync(old, { force: true });
  writePrivate(file, certificate.toString());
  return true;
}
