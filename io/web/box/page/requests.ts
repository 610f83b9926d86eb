const ANSWER_WITHIN_MS = 12_000;

/** The box's refusal of a request. `status` is 0 if it did not answer. */
export class RequestFailure extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export async function post<Reply>(path: string, body: object, token?: string): Promise<Reply> {
  const headers = { 'Content-Type': 'application/json', ...(token && { Authorization: `Bearer ${token}` }) };
  const signal = AbortSignal.timeout(ANSWER_WITHIN_MS);
  let status = 0;
  let message = 'The box did not answer.';
  try {
    const response = await fetch(path, { method: 'POST', headers, body: JSON.stringify(body), signal });
    const reply = (await response.json()) as Reply & { error: string };
    if (response.ok) return reply;
    [status, message] = [response.status, reply.error];
  } catch {
    // Reported below, as no answer.
  }
  throw new RequestFailure(status, message);
}
