import { X509Certificate } from 'node:crypto';
import { OPCUACertificateManager, type StatusCode, StatusCodes } from 'node-opcua';
import type { Log } from '../../../runtime/ports.ts';
import { messageOf } from '../../../runtime/problem.ts';
import { opcuaPath } from './files.ts';
import { isTrusted, keepRejected, thumbprintOf } from './trust.ts';

/**
 * Answers the library's questions about client certificates from our own folders. Its own store keeps every stranger's
 * certificate for ever, and learns of a change only when a file watcher tells it.
 */
export class CertificateGate extends OPCUACertificateManager {
  readonly #stateDir: string;
  readonly #log: Log;

  constructor(stateDir: string, log: Log) {
    super({ rootFolder: opcuaPath(stateDir), disableFileWatchers: true });
    this.#stateDir = stateDir;
    this.#log = log;
  }

  override initialize(): Promise<void> {
    return Promise.resolve();
  }

  /** The server asks this about its own certificate, only to print a warning. */
  override verifyCertificate(): ReturnType<OPCUACertificateManager['verifyCertificate']> {
    return Promise.resolve('Good') as ReturnType<OPCUACertificateManager['verifyCertificate']>;
  }

  override checkCertificate(chain: Buffer | Buffer[]): Promise<StatusCode> {
    try {
      return Promise.resolve(this.#judge(new X509Certificate(Buffer.concat([chain].flat()))));
    } catch (error) {
      this.#log.warn(`An OPC UA client's certificate was turned away: ${messageOf(error)}`);
      return Promise.resolve(StatusCodes.BadSecurityChecksFailed);
    }
  }

  #judge(certificate: X509Certificate): StatusCode {
    const thumbprint = thumbprintOf(certificate);
    if (!isTrusted(this.#stateDir, certificate)) {
      if (keepRejected(this.#stateDir, certificate)) {
        const remedy = `wigwag trust accept ${thumbprint} --state-dir ${this.#stateDir}`;
        this.#log.warn(`An unknown OPC UA client was turned away. If that thumbprint is yours, run: ${remedy}`);
      }
      return StatusCodes.BadCertificateUntrusted;
    }
    const now = new Date();
    if (certificate.validFromDate <= now && now < certificate.validToDate) return StatusCodes.Good;
    this.#log.warn(`OPC UA client certificate ${thumbprint} has expired or is not yet valid. Check both clocks.`);
    return StatusCodes.BadCertificateTimeInvalid;
  }
}
