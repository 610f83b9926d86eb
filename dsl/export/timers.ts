/**
 * The timers, as function blocks. The standard TON and TOF read the target's clock as each is called; these are all
 * given one time a scan, as the rule graph's are. They add up the time between scans, so no clock wraps round on them.
 */
import type { TimerRule } from '../program.ts';

const DECLARATIONS = `VAR_INPUT
  IN : BOOL;
  PT : TIME;
  ELAPSED : TIME;
END_VAR
VAR_OUTPUT
  Q : BOOL;
END_VAR
VAR
  RUNNING : BOOL;
  TO_GO : TIME;
END_VAR`;

const delay = (follows: string): string => `IF ${follows} THEN
  Q := IN;
  RUNNING := FALSE;
ELSIF NOT RUNNING THEN
  RUNNING := TRUE;
  TO_GO := PT;
ELSIF ELAPSED >= TO_GO THEN
  Q := IN;
  RUNNING := FALSE;
ELSE
  TO_GO := TO_GO - ELAPSED;
END_IF;`;

const FLASHER = `IF NOT IN THEN
  Q := FALSE;
  RUNNING := FALSE;
ELSIF NOT RUNNING OR (ELAPSED >= TO_GO) THEN
  Q := NOT Q;
  RUNNING := TRUE;
  TO_GO := PT;
ELSE
  TO_GO := TO_GO - ELAPSED;
END_IF;`;

const TIMERS: Readonly<Record<TimerRule['kind'], readonly [string, string]>> = {
  on_delay: ['Q is true once PT has passed since the scan in which IN became true.', delay('NOT IN OR Q')],
  off_delay: ['Q is true with IN, and until PT has passed since the scan in which it ended.', delay('IN OR NOT Q')],
  flasher: ['Q starts true with IN, and changes over once PT has passed since it last did.', FLASHER],
};

export function timerBlock(kind: TimerRule['kind'], name: string): string {
  const [purpose, body] = TIMERS[kind];
  return `(* ${purpose} *)\nFUNCTION_BLOCK ${name}\n${DECLARATIONS}\n${body}\nEND_FUNCTION_BLOCK`;
}

/** A clock that counts whole milliseconds reaches a preset between two of them at the later one. */
export function timeLiteral(presetMs: number): string {
  const ms = Math.ceil(presetMs);
  return ms % 1000 === 0 ? `T#${ms / 1000}s` : `T#${ms}ms`;
}
