import { z } from 'zod';
import { Problem } from '../../../runtime/problem.ts';
import type { CrossingDescription } from '../model.ts';

const [text, number, end] = [z.string(), z.number(), z.enum(['a', 'b'])];
const annunciation = { name: text, label: text, requiredBy: text.optional() };

const schema: z.ZodType<CrossingDescription> = z.object({
  version: z.literal(1),
  name: text,
  title: text,
  order: text,
  fingerprint: text,
  timeZone: text,
  signalBox: z.object({ name: text, standby: text.optional() }).optional(),
  equipment: z.object({
    lines: z.array(z.object({ name: text, speedMps: number, strikeInM: number, islandM: number })),
    barriers: z.array(
      z.object({
        name: text,
        drive: z.enum(['gravity', 'motor']),
        group: z.enum(['entry', 'exit']),
        side: end,
        lowerMs: number,
        raiseMs: number,
      }),
    ),
    roadSignals: z.array(z.object({ name: text, side: end })),
    railSignals: z.array(z.object({ name: text, label: text, line: text, end, distanceM: number })),
  }),
  points: z.array(
    z.object({ name: text, role: text, description: text, direction: z.enum(['input', 'output']), device: text }),
  ),
  commands: z.array(z.object({ name: text, label: text })),
  indications: z.array(z.object(annunciation)),
  alarms: z.array(
    z.object({
      ...annunciation,
      origin: z.enum(['crossing', 'system', 'clause']),
      missing: z.object({ indication: text, afterMs: number }).optional(),
      severity: number,
    }),
  ),
});

/** A crossing may run another release, and a description that is misread would be drawn as if it were true. */
export function parseDescription(json: unknown): CrossingDescription {
  try {
    return schema.parse(JSON.parse(String(json)));
  } catch {
    throw new Problem('The crossing describes itself in a form that this release of the box does not know');
  }
}
