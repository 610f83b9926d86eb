/**
 * Which of two boxes watches a crossing that they share. A box watches unless it has just heard, from the other, that
 * the other does. So every doubt leaves the crossing with both, and never with neither.
 */
import { z } from 'zod';
import type { TakeOver } from './alarm-book.ts';
import type { Duty } from './protocol.ts';

/** What a box tells its neighbours, at `GET /duty`. */
export const dutyReportSchema = z.object({
  version: z.literal(1),
  box: z.string(),
  /** Present while it is closed or closing, and different each time. */
  closure: z.string().optional(),
  /** A signaller is logged in at a panel whose sound is on. */
  attended: z.boolean(),
  /** The crossings that it is in contact with. */
  sees: z.array(z.string()),
  /** The crossings that it has taken from a closed neighbour, and which closure it took them for. */
  covers: z.array(z.object({ crossing: z.string(), closure: z.string() })),
});

export type DutyReport = z.infer<typeof dutyReportSchema>;

export interface Sharing {
  readonly crossing: string;
  /** Which of the two this box is. */
  readonly part: 'first' | 'standby';
  readonly otherBox: string;
  /** Undefined unless it came just now. */
  readonly report: DutyReport | undefined;
}

export interface Verdict extends Duty {
  readonly takeOver?: TakeOver;
  /** The other box's closure, which this box answers for. */
  readonly covers?: string;
}

/** Why the other box cannot be left with the crossing; empty if it can. */
export function whyNotThere({ crossing, otherBox, report }: Sharing): string {
  if (report === undefined) return `${otherBox} is not answering`;
  if (report.closure !== undefined) return `${otherBox} is closed`;
  if (!report.attended) return `${otherBox} has no signaller logged in with the sound on`;
  if (!report.sees.includes(crossing)) return `${otherBox} has no contact with ${crossing}`;
  return '';
}

/** `closure` is this box's own, while it is closed. */
export function decideDuty(sharing: Sharing, closure: string | undefined): Verdict {
  const { crossing, part, otherBox, report } = sharing;
  const absence = whyNotThere(sharing);
  if (closure !== undefined) {
    if (absence !== '') return takenOver(`Taken back: ${absence}`, false);
    // Word that it was covered during an earlier closure may still be on its way, and is no promise about this one.
    const covered = report?.covers.some((cover) => cover.crossing === crossing && cover.closure === closure) === true;
    return covered
      ? { here: false, note: `Monitored by ${otherBox}` }
      : { here: true, note: `Handing over to ${otherBox}` };
  }
  const covers = report?.closure;
  if (part === 'first') return { here: true, note: absence === '' ? `${otherBox} is standing by` : absence, covers };
  if (absence === '') return { here: false, note: `Monitored by ${otherBox}` };
  return { ...takenOver(`Taken over: ${absence}`, covers !== undefined), covers };
}

function takenOver(label: string, orderly: boolean): Verdict {
  return { here: true, note: label, takeOver: { label, orderly } };
}
