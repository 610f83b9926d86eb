/** Passes a camera's Motion JPEG stream to the page, which so needs neither its password nor a route to it. */
import { once } from 'node:events';
import { get as getPlain, type IncomingMessage } from 'node:http';
import { get as getTls } from 'node:https';
import { pipeline } from 'node:stream/promises';
import { messageOf } from '../../../runtime/problem.ts';
import { HttpError, type Route } from '../http-exchange.ts';
import type { CrossingConfig } from './config.ts';

const SILENCE_MS = 3000;

export function cameraRelay(crossings: readonly Pick<CrossingConfig, 'name' | 'camera'>[]): Route {
  return async ({ response, url }) => {
    const camera = crossings.find(({ name }) => name === url.searchParams.get('crossing'))?.camera;
    if (camera === undefined) throw new HttpError(404, 'No camera is configured for that crossing');
    const request = (camera.startsWith('https:') ? getTls : getPlain)(camera, { timeout: SILENCE_MS, agent: false });
    request.on('timeout', () => request.destroy(new Error('it has gone quiet')));
    response.on('close', () => request.destroy());
    const [stream] = (await once(request, 'response').catch((error: unknown) => {
      throw new HttpError(502, `The camera cannot be reached: ${messageOf(error)}`);
    })) as [IncomingMessage];
    request.on('error', () => response.destroy());
    const boundary = /^multipart\/x-mixed-replace.*boundary="?([^";\s]+)/i.exec(stream.headers['content-type'] ?? '');
    if (stream.statusCode !== 200 || boundary?.[1] === undefined) {
      throw new HttpError(502, `The camera did not answer with a Motion JPEG stream (status ${stream.statusCode})`);
    }
    // As plain bytes, because a browser would take the frames apart itself and not say when they stopped coming.
    response.writeHead(200, { 'Content-Type': 'application/octet-stream', 'Frame-Boundary': boundary[1] });
    await pipeline(stream, response).catch(() => response.destroy());
  };
}
