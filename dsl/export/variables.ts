/** Names and declares the variables of an exported program. */
import { addressOf, timeOfDay } from '../drawing/wording.ts';
import { conditionsOf, contactsOf } from '../ladder/network.ts';
import { isGenerated, type Numbering, signalOf } from '../ladder/numbering.ts';
import { phraseOf } from '../ladder/phrase.ts';
import type { Point, Program, Signal, SignalId, TimerRule } from '../program.ts';
import { comment, type Identifiers } from './identifiers.ts';

export interface Variable {
  readonly id: SignalId;
  readonly signal: Signal;
  readonly section: 'VAR_INPUT' | 'VAR_OUTPUT' | 'VAR';
  readonly name: string;
  /** Holds its value from the last scan, if any rung reads that. */
  readonly previous: string | undefined;
  readonly timer: string | undefined;
  readonly remark: string;
}

const PREFIXES = { VAR_INPUT: 'i', VAR_OUTPUT: 'q', VAR: 'm' } as const;

/** By signal, in dependency order. */
export function variablesOf(
  program: Program,
  { rungs, readers }: Numbering,
  names: Identifiers,
): Map<SignalId, Variable> {
  const points = new Map(program.points.map((point) => [point.signal, point]));
  const outputs = outputsOf(program);
  const remembered = new Set(
    [...rungs.values()]
      .flatMap(({ signal }) => conditionsOf(signal.rule).flatMap(contactsOf))
      .flatMap(({ op, signal }) => (op === 'now' ? [] : [signal])),
  );
  const variables = new Map<SignalId, Variable>();
  program.signals.forEach((signal, id) => {
    if (!rungs.has(id) && !readers.has(id) && !points.has(id)) return;
    const section = signal.rule.kind === 'input' ? 'VAR_INPUT' : outputs.has(id) ? 'VAR_OUTPUT' : 'VAR';
    const stem = stemOf(program, id, rungs);
    variables.set(id, {
      id,
      signal,
      section,
      name: names.make(PREFIXES[section], stem),
      previous: remembered.has(id) ? names.make('was', stem) : undefined,
      timer: 'presetMs' in signal.rule ? names.make('tmr', stem) : undefined,
      remark: remarkOf(program, id, points.get(id)),
    });
  });
  return variables;
}

function outputsOf({ points, indications, alarms, commands, system }: Program): Set<SignalId> {
  return new Set([
    ...[...points, ...indications, ...alarms].map(({ signal }) => signal),
    ...commands.flatMap(({ accepted, refusals }) => [accepted, ...refusals.map(({ signal }) => signal)]),
    system.stopped,
  ]);
}

/** A lettered rung is named after the rung that it serves, and its letter. */
function stemOf(program: Program, id: SignalId, rungs: Numbering['rungs']): string {
  const rung = rungs.get(id);
  if (rung === undefined) return phraseOf(program, id);
  if (rung.owner === id) return rung.signal.name;
  return `${signalOf(program, rung.owner).name}_${rung.number.replace(/^\d+/, '')}`;
}

function remarkOf(program: Program, id: SignalId, point: Point | undefined): string {
  const signal = signalOf(program, id);
  const window = program.windows.find((one) => one.signal === id);
  if (window !== undefined) return `True from ${timeOfDay(window)}, ${program.timeZone} time`;
  const remark = [phraseOf(program, id), signal.description].filter(Boolean).join(': ');
  if (point !== undefined) return `${remark} [${addressOf(point)}]`;
  return isGenerated(signal) && signal.description !== '' ? signal.description : remark;
}

export function declarations(variables: readonly Variable[], timerType: (rule: TimerRule) => string): string[] {
  const retention = ({ signal: { rule } }: Variable): boolean | undefined =>
    rule.kind === 'latch' ? rule.retained?.restrictive : undefined;
  const declare = (variable: Variable): string => {
    const safe = retention(variable);
    const initial = safe === undefined ? '' : ` := ${safe ? 'TRUE' : 'FALSE'}`;
    return `${variable.name} : BOOL${initial}; ${comment(variable.remark)}`;
  };
  const members = (section: Variable['section'], retained: boolean): string[] =>
    variables
      .filter((variable) => variable.section === section && (retention(variable) !== undefined) === retained)
      .sort((a, b) => a.name.localeCompare(b.name, 'en-GB'))
      .map(declare);
  const sections: readonly (readonly [string, readonly string[]])[] = [
    ['VAR_INPUT', ['elapsed : TIME; (* Since the last call *)', ...members('VAR_INPUT', false)]],
    ['VAR_OUTPUT', members('VAR_OUTPUT', false)],
    ['VAR_OUTPUT RETAIN', members('VAR_OUTPUT', true)],
    ['VAR RETAIN', members('VAR', true)],
    ['VAR', members('VAR', false)],
    [
      'VAR',
      [
        ...variables.flatMap(({ previous }) => (previous === undefined ? [] : [`${previous} : BOOL;`])),
        ...variables.flatMap(({ timer, signal: { rule } }) =>
          'presetMs' in rule ? [`${timer} : ${timerType(rule)};`] : [],
        ),
      ],
    ],
  ];
  return sections.flatMap(([keyword, lines]) =>
    lines.length === 0 ? [] : [keyword, ...lines.map((line) => `  ${line}`), 'END_VAR'],
  );
}
