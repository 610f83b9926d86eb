/** Server-sent events. The browser's end is `event-feed.ts`. */
import type { ServerResponse } from 'node:http';
import type { Observable } from 'rxjs';

const MAX_UNSENT_BYTES = 2 ** 21;

/**
 * Sends each message as JSON until the browser goes away. A browser that falls behind is cut off, so that it costs
 * bounded memory and starts again from the present: the stream should therefore begin with the whole state.
 */
export function sendEvents(response: ServerResponse, messages$: Observable<unknown>): void {
  if (response.destroyed) return;
  response.writeHead(200, { 'Content-Type': 'text/event-stream; charset=utf-8' }).flushHeaders();
  const subscription = messages$.subscribe({
    next: (message) => {
      if (response.writableLength > MAX_UNSENT_BYTES) response.destroy();
      else response.write(`data: ${JSON.stringify(message)}\n\n`);
    },
    error: () => response.destroy(),
    complete: () => response.end(),
  });
  response.on('close', () => subscription.unsubscribe());
}
