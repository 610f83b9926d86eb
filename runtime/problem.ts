/** A failure that the user can mend. Its message names the cause and the place, and is shown with no stack trace. */
export class Problem extends Error {}

/** The message of anything thrown: some libraries throw plain objects. */
export function messageOf(thrown: unknown): string {
  if (typeof thrown === 'object' && thrown !== null && 'message' in thrown) return String(thrown.message);
  return String(thrown);
}
