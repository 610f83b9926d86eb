/** Reading one request and writing its answer. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ZodType } from 'zod';

const MAX_BODY_BYTES = 16_384;

export interface Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly url: URL;
}

export type Route = (exchange: Exchange) => void | Promise<void>;

/** Keyed by method and exact path, such as `GET /events`. */
export type Routes = Readonly<Record<`${'GET' | 'POST'} /${string}`, Route>>;

/** A refusal that a route throws. The client gets its status, and `{ "error": message }`. */
export class HttpError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export function sendText(response: ServerResponse, type: string, text: string, status = 200): void {
  response.writeHead(status, { 'Content-Type': `${type}; charset=utf-8`, 'Content-Length': Buffer.byteLength(text) });
  response.end(text);
}

export function sendJson(response: ServerResponse, value: unknown, status = 200): void {
  sendText(response, 'application/json', JSON.stringify(value), status);
}

export async function readJson<T>(request: IncomingMessage, schema: ZodType<T>): Promise<T> {
  if (request.headers['content-type']?.split(';')[0] !== 'application/json') throw new HttpError(415, 'Send JSON');
  const length = Number(request.headers['content-length']);
  if (!(length <= MAX_BODY_BYTES)) throw new HttpError(413, `Send a stated length of at most ${MAX_BODY_BYTES} bytes`);
  let value: unknown;
  try {
    value = JSON.parse(Buffer.concat((await request.toArray()) as Buffer[]).toString('utf8'));
  } catch {
    throw new HttpError(400, 'That is not JSON');
  }
  const { data, error } = schema.safeParse(value);
  if (error === undefined) return data;
  throw new HttpError(400, error.issues.map(({ path, message }) => [...path, message].join(': ')).join('; '));
}
