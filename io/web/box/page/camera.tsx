/** The CCTV monitor. It shows the site's own stream or says that there is none, and never keeps an old picture. */
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { cameraFrames } from './camera-frames.ts';
import { hasPoint } from './reading.ts';
import type { Crossing } from './use-feed.ts';

const FROZEN_MS = 2000;
const RETRY_MS = 1000;

export function hasMonitor({ sheet: { hasCamera, description } }: Crossing): boolean {
  return hasCamera || (description !== undefined && hasPoint(description, 'picture'));
}

export function Monitor({ crossing: { sheet, state } }: { crossing: Crossing }): VNode {
  const called = state.reading?.points.picture;
  if (!sheet.hasCamera) {
    return (
      <div class="monitor none">
        <p>
          <strong>No camera on this panel</strong>
          {called ? 'Picture called: see the site’s monitor.' : 'The diagram is not a picture of the road.'}
        </p>
      </div>
    );
  }
  return <div class="monitor">{called === false ? <p>Picture not called</p> : <Picture crossing={sheet.name} />}</div>;
}

function Picture({ crossing }: { crossing: string }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [problem, setProblem] = useState('Waiting for the camera');
  useEffect(() => {
    const gone = new AbortController();
    void (async (): Promise<void> => {
      while (!gone.signal.aborted) {
        setProblem(await showFrames(crossing, canvas.current as HTMLCanvasElement, gone.signal, () => setProblem('')));
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    })();
    return () => gone.abort();
  }, [crossing]);
  return (
    <>
      <canvas ref={canvas} hidden={problem !== ''} role="img" aria-label="Live CCTV picture" />
      {problem !== '' && (
        <p class="no-picture">
          <strong>No picture</strong>
          {problem}
        </p>
      )}
    </>
  );
}

/** Draws until the pictures stop, and says why they did. */
async function showFrames(
  crossing: string,
  canvas: HTMLCanvasElement,
  gone: AbortSignal,
  onFrame: () => void,
): Promise<string> {
  const frozen = new AbortController();
  let timer = setTimeout(() => frozen.abort(), 2 * FROZEN_MS);
  try {
    const signal = AbortSignal.any([gone, frozen.signal]);
    const response = await fetch(`/camera?${new URLSearchParams({ crossing })}`, { signal });
    if (!response.ok || response.body === null) return ((await response.json()) as { error: string }).error;
    for await (const frame of cameraFrames(response.body, response.headers.get('Frame-Boundary') ?? '')) {
      const bitmap = await createImageBitmap(frame);
      canvas.getContext('bitmaprenderer')?.transferFromImageBitmap(bitmap);
      clearTimeout(timer);
      timer = setTimeout(() => frozen.abort(), FROZEN_MS);
      onFrame();
    }
  } catch {
    // However the stream failed, the signaller is told the same.
  } finally {
    clearTimeout(timer);
    frozen.abort();
  }
  return 'The camera has stopped sending pictures';
}
