import { messageOf } from '../../runtime/problem.ts';

/**
 * A socket or serial port that carries one request at a time. These stand in for modbus-serial's own ports, which
 * take a late or doubled reply for the next one, miss a reset, and cannot frame a masked write on a serial line.
 */
export interface Wire {
  send(request: Buffer): void;
  /** Never fails, and never waits for the other end. */
  close(): Promise<void>;
}

export interface WireListener {
  /** The wire can carry a request. */
  ready(): void;
  reply(frame: Buffer): void;
  /** The wire can no longer be trusted. */
  fault(reason: string): void;
}

const plainWords: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was reset',
  EPIPE: 'the connection was reset',
  EHOSTUNREACH: 'there is no route to it',
  ENETUNREACH: 'there is no route to it',
  ENOTFOUND: 'its host name is not known',
  EAI_AGAIN: 'its host name could not be looked up',
  EADDRINUSE: 'the port is in use',
  EADDRNOTAVAIL: 'this machine has no such address',
  EACCES: 'permission was denied',
};

export function inPlainWords(error: NodeJS.ErrnoException): string {
  return plainWords[error.code ?? ''] ?? messageOf(error).replace(/^Error:? /, '');
}
