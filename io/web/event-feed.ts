/** The browser's end of `http-events.ts`, for pages to import. */

const RETRY_MS = 500;

export interface FeedHandlers<Message> {
  /** How long the server may say nothing before it counts as lost. It must speak more often than this. */
  readonly silenceMs: number;
  onMessage(message: Message): void;
  /** The stream has broken or gone quiet. It is opened again until it works, and this is called after each failure. */
  onLost(): void;
}

/** Follows a stream of events for as long as the page is open, or until the function returned is called. */
export function followEvents<Message>(path: string, handlers: FeedHandlers<Message>): () => void {
  let source: EventSource | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function schedule(action: () => void, afterMs: number): void {
    clearTimeout(timer);
    timer = setTimeout(action, afterMs);
  }

  function lose(): void {
    source?.close();
    schedule(open, RETRY_MS);
    handlers.onLost();
  }

  function open(): void {
    source = new EventSource(path);
    source.onerror = lose;
    source.onmessage = ({ data }: MessageEvent<string>): void => {
      schedule(lose, handlers.silenceMs);
      handlers.onMessage(JSON.parse(data) as Message);
    };
    schedule(lose, handlers.silenceMs);
  }

  open();
  return () => {
    clearTimeout(timer);
    source?.close();
  };
}
