/** Gathers what a report shows. Everything is run afresh, on the one program. */
import type { Program, SourceText } from '../../dsl/program.ts';
import type { TimeRange } from '../../runtime/recorder/reader.ts';
import { prove } from '../prover/prove.ts';
import type { Proof, ProveOptions } from '../prover/result.ts';
import { type ClauseCoverage, coverageOf } from '../scenarios/coverage.ts';
import type { Plan } from '../scenarios/plan.ts';
import { RANDOM_RUN_MS, type RandomResult } from '../scenarios/random-run.ts';
import { runSuite } from '../scenarios/suite.ts';
import type { RunResult } from '../scenarios/watch.ts';
import { measureService, type Service } from './service.ts';
import { runSpecimen, type Specimen } from './specimen.ts';

export interface EvidenceOptions {
  readonly plans: readonly Plan[];
  /** The crossing's files and those of its scenarios. */
  readonly sources: readonly SourceText[];
  readonly randomRuns: number;
  /** Absent to leave the proof out. */
  readonly proof?: ProveOptions | undefined;
  readonly record?: { readonly stateDir: string; readonly range: TimeRange } | undefined;
}

export interface Evidence {
  readonly program: Program;
  readonly sources: readonly SourceText[];
  readonly madeMs: number;
  readonly scenarios: readonly RunResult[];
  readonly randomRuns: readonly RandomResult[];
  readonly coverage: readonly ClauseCoverage[];
  readonly specimen: Specimen | undefined;
  readonly service: Service | undefined;
  readonly proof: Proof | undefined;
}

export async function gatherEvidence(program: Program, options: EvidenceOptions): Promise<Evidence> {
  const { plans, sources, record } = options;
  // The record is read first, so that a wrong folder is refused before the long work begins.
  const service = record && measureService(program, record.stateDir, record.range);
  const outcomes = [...runSuite(program, plans, { seed: 1, runs: options.randomRuns, durationMs: RANDOM_RUN_MS })];
  const scenarios = outcomes.flatMap(({ kind, result }) => (kind === 'scenario' ? [result] : []));
  const randomRuns = outcomes.flatMap(({ kind, result }) => (kind === 'random' ? [result] : []));
  return {
    program,
    sources,
    madeMs: Date.now(),
    scenarios,
    randomRuns,
    coverage: coverageOf(program, scenarios, randomRuns),
    specimen: runSpecimen(program),
    service,
    proof: options.proof && (await prove(program, options.proof)),
  };
}
