/** Proves a program's logic clauses and lemmas for every history. docs/proof.md describes the method. */
import type { Check, Clause, Program } from '../../dsl/program.ts';
import { Problem } from '../../runtime/problem.ts';
import { withCertifier } from './certifier.ts';
import { Judge, type Judgement } from './judge.ts';
import { refutationOf } from './refutation.ts';
import type { CheckProof, ClauseProof, Proof, ProveOptions, Verdict } from './result.ts';
import { Budget } from './search/budget.ts';
import { Step } from './step.ts';
import type { Trace } from './trace.ts';

interface Task {
  readonly clause: Clause;
  readonly check: Check;
}

export const DEFAULT_TIME_LIMIT_MS = 120_000;

/** A check that outlasts its turn waits for the others, whose proofs may help it, and then gets a longer one. */
const FIRST_TURN_MS = 3000;
const TURN_GROWTH = 4;

/** The most that is spent on making one refutation plain. */
const POLISH_MS = 10_000;

const WORST_FIRST: readonly Verdict[] = ['refuted', 'undecided', 'vacuous'];

const FACTS = [
  'Any input may change in any scan, and any time may pass between two scans.',
  "A device's inputs read false while it is not ok.",
  'A stop, once asked for, stays asked for.',
  'system.late is true exactly when a scan comes more than the longest scan after the last.',
  'Retained latches may start with any values.',
];

/** The search keeps this thread busy, so call this from a command and never from a controller or a server. */
export async function prove(program: Program, options: ProveOptions = {}): Promise<Proof> {
  const startedMs = performance.now();
  const budget = new Budget(options.timeLimitMs ?? DEFAULT_TIME_LIMIT_MS);
  const chosen = choose(program, options.clause);
  const tasks = chosen
    .toSorted((a, b) => Number(b.kind === 'lemma') - Number(a.kind === 'lemma'))
    .flatMap((clause) => clause.checks.map((check) => ({ clause, check })));
  const proofs = tasks.length === 0 ? new Map<Task, CheckProof>() : await judgeAll(program, tasks, budget, options);
  const clauses = chosen.map((clause): ClauseProof => {
    const checks = tasks.filter((task) => task.clause === clause).map((task) => proofs.get(task) as CheckProof);
    const verdict = WORST_FIRST.find((worst) => checks.some((check) => check.verdict === worst)) ?? 'proved';
    const { id, cite, text, kind } = clause;
    return { id, cite, text, kind: kind === 'lemma' ? kind : 'logic', verdict, checks };
  });
  return {
    crossing: program.name,
    fingerprint: program.fingerprint,
    allProved: clauses.length > 0 && clauses.every(({ verdict }) => verdict === 'proved'),
    assumptions: program.assumptions.map(({ text }) => text),
    facts: FACTS,
    clauses,
    elapsedMs: Math.round(performance.now() - startedMs),
  };
}

function choose({ clauses, name }: Program, wanted: string | undefined): Clause[] {
  const provable = clauses.filter(({ kind, checks }) => (kind === 'logic' || kind === 'lemma') && checks.length > 0);
  if (wanted === undefined) return provable;
  // "para. 1" takes in "para. 1(a)", but not "para. 12".
  const named = ({ id, cite }: Clause): boolean =>
    id === wanted || (cite.startsWith(wanted) && !/^[\p{L}\p{N}]/u.test(cite.slice(wanted.length)));
  if (provable.some(named)) return provable.filter(named);
  const cites = [...new Set(provable.map(({ cite }) => `\n  ${cite}`))].join('');
  throw new Problem(`${name} has no logic clause "${wanted}" to prove.${cites === '' ? '' : ` It has:${cites}`}`);
}

function judgeAll(
  program: Program,
  tasks: readonly Task[],
  budget: Budget,
  { onProgress }: ProveOptions,
): Promise<Map<Task, CheckProof>> {
  const step = new Step(program);
  return withCertifier(step, async (certifier) => {
    const judge = new Judge(step, certifier, budget);
    const proofs = new Map<Task, CheckProof>();
    const traces = new Map<Task, Trace>();
    const spentMs = new Map<Task, number>();
    const record = (task: Task, { trace, ...judgement }: Judgement): void => {
      if (trace !== undefined) traces.set(task, trace);
      const { text, place } = task.check;
      const check = { text, place, ...judgement, elapsedMs: Math.round(spentMs.get(task) ?? 0) };
      proofs.set(task, check);
      onProgress?.({ done: proofs.size, total: tasks.length, cite: task.clause.cite, check });
    };
    const objection = judge.objectionToAssumptions();
    if (objection !== undefined) for (const task of tasks) record(task, objection);
    for (let turnMs = FIRST_TURN_MS; proofs.size < tasks.length; turnMs *= TURN_GROWTH) {
      for (const task of tasks.filter((each) => !proofs.has(each))) {
        const fromMs = performance.now();
        const judgement = await judge.judge(task.check, proofs.size + 1 === tasks.length ? Infinity : turnMs);
        spentMs.set(task, (spentMs.get(task) ?? 0) + performance.now() - fromMs);
        if (judgement !== undefined) record(task, judgement);
      }
    }
    // Only now, so that no check is left undecided for the sake of another's timeline.
    for (const [task, trace] of traces) {
      const share = budget.part(Math.min(POLISH_MS, budget.leftMs / traces.size));
      const refutation = refutationOf(step, task.clause, task.check, trace, share);
      proofs.set(task, { ...(proofs.get(task) as CheckProof), refutation });
      traces.delete(task);
    }
    return proofs;
  });
}
