import { messageOf, Problem } from '../../../runtime/problem.ts';

export function isWrongPassword(error: unknown): boolean {
  return /BadUserAccessDenied|BadIdentityTokenRejected/.test(messageOf(error));
}

/** Why a connection failed, in words that a signaller can pass on to a maintainer. */
export function explain(error: unknown): string {
  const message = messageOf(error);
  if (error instanceof Problem) return message;
  if (isWrongPassword(error)) return "The crossing does not accept this box's user name and password";
  if (/Cannot decrypt OPN|BadCertificateInvalid/.test(message)) {
    return "The crossing's certificate is not the one that this box has pinned";
  }
  if (/BadCertificateUntrusted|BadSecurityChecksFailed|BadCertificateTimeInvalid/.test(message)) {
    return "The crossing does not trust this box's certificate";
  }
  if (/ECONNREFUSED/.test(message)) return "Nothing is listening at the crossing's address";
  if (/ENOTFOUND|EAI_AGAIN/.test(message)) return "The crossing's host name is not known";
  if (/timed? ?out|EHOSTUNREACH|ENETUNREACH/i.test(message)) return 'The crossing does not answer';
  return `The connection failed: ${message.replace(/\s+/g, ' ').slice(0, 200)}`;
}
