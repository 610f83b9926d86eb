/** Runs the record through a crossing's logic, up to the first difference. */
import type { Program } from '../../dsl/program.ts';
import { Problem } from '../problem.ts';
import { type Archive, type Block, follows, type TimeRange } from './archive.ts';
import { retainedIn } from './events.ts';
import { pair, type Pairing } from './pairing.ts';
import { type Difference, Rerun } from './rerun.ts';
import type { BlockHead } from './schema.ts';

export interface Replay {
  /** What agreed, before any difference. */
  readonly scans: number;
  readonly changes: number;
  readonly starts: number;
  /** How often it took up the recorded state in the middle of a run: after a gap or pruning, or to begin the range. */
  readonly resumes: number;
  readonly fromMs: number | undefined;
  readonly toMs: number | undefined;
  readonly notes: readonly string[];
  readonly difference: Difference | undefined;
}

function notesOn(program: Program, block: Block, { same, partners, notes }: Pairing): string[] {
  if (same) return [];
  const [ours, theirs] = [program, block.program].map(({ fingerprint }) => fingerprint.slice(0, 12));
  const found = [`The file (${ours}) is not the program that ran (${block.program.name}, ${theirs}).`, ...notes];
  const stored = retainedIn(block.program, block.snapshot.values);
  const unstored = [...retainedIn(program, new Uint8Array()).keys()].filter((name) => !stored.has(name));
  if (block.head.seq === 0 && unstored.length > 0)
    found.push(`Not retained in the record, so started reset: ${unstored.join(', ')}.`);
  if (
    block.head.seq > 0 &&
    program.signals.some(({ rule }, at) => rule.kind !== 'input' && partners[at] === undefined)
  ) {
    found.push('It began in the middle of a run, where the state of new latches and timers could only be estimated.');
  }
  return found;
}

/** It begins at the snapshot before the range, since that is where the logic's state is known. */
export function replayRecord(archive: Archive, program: Program, range: TimeRange = {}): Replay {
  const { toMs = Infinity } = range;
  const totals = { scans: 0, changes: 0, starts: 0, resumes: 0 };
  const pairings = new Map<number, Pairing>();
  const notes = new Set<string>();
  let rerun: Rerun | undefined;
  let first: BlockHead | undefined;
  let earlier: BlockHead | undefined;
  const count = (): void => {
    totals.scans += rerun?.scans ?? 0;
    totals.changes += rerun?.changes ?? 0;
  };
  for (const head of archive.heads(range)) {
    const carriesOn = follows(head, earlier);
    if (rerun?.done || (rerun?.difference && !carriesOn)) break;
    const block = archive.read(head.id);
    if (block === undefined) continue;
    if (rerun === undefined || !carriesOn) {
      const pairing = pairings.get(head.program) ?? pair(program, block);
      pairings.set(head.program, pairing);
      if (pairing.compared.length === 0) {
        throw new Problem(`${program.name} has no output in common with ${block.program.name}, which made the record.`);
      }
      for (const note of notesOn(program, block, pairing)) notes.add(note);
      count();
      rerun = new Rerun(program, block, pairing);
      totals[head.seq === 0 ? 'starts' : 'resumes'] += 1;
    }
    rerun.add(block, toMs);
    first ??= block.head;
    earlier = block.head;
  }
  count();
  const span = { fromMs: first?.fromMs, toMs: earlier && Math.min(earlier.toMs, toMs) };
  return { ...totals, ...span, notes: [...notes], difference: rerun?.difference };
}
