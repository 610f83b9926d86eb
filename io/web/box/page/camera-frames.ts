const MAX_FRAME_BYTES = 2 ** 23;
const CARRIAGE_RETURN = 13;

function find(bytes: Uint8Array, wanted: Uint8Array, from: number): number {
  const first = wanted[0] ?? CARRIAGE_RETURN;
  for (let at = bytes.indexOf(first, from); at >= 0; at = bytes.indexOf(first, at + 1)) {
    if (wanted.every((byte, offset) => bytes[at + offset] === byte)) return at;
  }
  return -1;
}

/** Gives the newest whole picture of a Motion JPEG stream, dropping older ones so that it never falls behind. */
export async function* cameraFrames(body: ReadableStream<Uint8Array>, boundary: string): AsyncGenerator<Blob> {
  // Cameras differ on whether the boundary that they announce includes its two dashes.
  const divider = new TextEncoder().encode(`--${boundary.replace(/^--/, '')}`);
  const blankLine = new TextEncoder().encode('\r\n\r\n');
  const reader = body.getReader();
  let pending = new Uint8Array(0);
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    if (pending.length > MAX_FRAME_BYTES) throw new Error('The camera sent a picture that is too large');
    const joined = new Uint8Array(pending.length + read.value.length);
    joined.set(pending);
    joined.set(read.value, pending.length);
    let end = find(joined, divider, Math.max(0, pending.length - divider.length + 1));
    pending = joined;
    let newest: Blob | undefined;
    for (; end >= 0; end = find(pending, divider, 0)) {
      const part = pending.subarray(0, end);
      const headersEnd = find(part, blankLine, 0);
      if (headersEnd >= 0) newest = new Blob([part.subarray(headersEnd + blankLine.length)]);
      pending = pending.subarray(end + divider.length);
    }
    if (newest !== undefined) yield newest;
  }
}
