/** `fault ...`, `mend ...`, `lose io` and `restore io`. */
import type { Point, Program } from '../../dsl/program.ts';
import { UPRIGHT_DEGREES } from '../simulator/boom.ts';
import { type BarrierFault, type Fault, type Part, RED_LAMPS } from '../simulator/faults.ts';
import { type Deed, sectionsOf, type Setting } from './train-actions.ts';
import { byName, type Words } from './words.ts';

const PARTS = ['lamp', 'reds', 'barrier', 'track', 'input', 'mains', 'standby', 'power'] as const;
const USUAL_LIFT_DEGREES = 30;

/** By the site's name, and by the standard one. */
export function inputsByName(program: Program): Map<string, Point> {
  const inputs = program.points.filter(({ direction }) => direction === 'input');
  return new Map([...inputs.map((point) => [point.role, point] as const), ...byName(inputs)]);
}

function readParts(words: Words, program: Program): Part[] {
  const { roadSignals, barriers, lines } = program.equipment;
  const kind = words.keyword(PARTS);
  switch (kind) {
    case 'lamp':
    case 'reds': {
      const signal = words.named('road signal', byName(roadSignals)).name;
      const lamps = kind === 'lamp' ? [words.keyword(RED_LAMPS)] : RED_LAMPS;
      return lamps.map((lamp) => ({ kind: 'lamp', signal, lamp }));
    }
    case 'barrier':
      return [{ kind, barrier: words.named('barrier', byName(barriers)).name }];
    case 'track': {
      const line = words.named('line', byName(lines)).name;
      return [{ kind, line, section: words.named('section', sectionsOf(program, line)).name }];
    }
    case 'input':
      return [{ kind, point: words.named('input', inputsByName(program)).name }];
    case 'power':
      return [{ kind: 'mains' }, { kind: 'standby' }];
    default:
      return [{ kind }];
  }
}

function readDegrees(words: Words, preposition: string): number | undefined {
  if (words.done) return undefined;
  words.keyword([preposition]);
  const degrees = words.figure('number');
  if (degrees > UPRIGHT_DEGREES) words.reject(`A barrier moves between 0 and ${UPRIGHT_DEGREES} degrees.`);
  words.took('degrees');
  return degrees;
}

function readBarrierFault(words: Words, part: Extract<Part, { kind: 'barrier' }>): BarrierFault {
  const how = words.keyword(['stuck', 'slow', 'lifted', 'sinking', 'dislocated']);
  switch (how) {
    case 'stuck':
      return { ...part, how, degrees: readDegrees(words, 'at') };
    case 'slow':
      return { ...part, how, travelMs: words.done ? undefined : words.positive('duration') };
    case 'lifted':
      return { ...part, how, degrees: readDegrees(words, 'to') ?? USUAL_LIFT_DEGREES };
    case 'sinking':
      return { ...part, how, degrees: readDegrees(words, 'to') ?? 0 };
    case 'dislocated':
      return { ...part, how };
  }
}

export function readFault(words: Words, { program }: Setting): Deed {
  const faults = readParts(words, program).map((part): Fault => {
    if (part.kind === 'barrier') return readBarrierFault(words, part);
    if (part.kind === 'track') return { ...part, stuck: words.keyword(['occupied', 'clear']) };
    return part.kind === 'input' ? { ...part, value: words.onOrOff() } : part;
  });
  return (cabinet) => faults.forEach((fault) => cabinet.fail(fault));
}

export function readMend(words: Words, { program }: Setting): Deed {
  const parts = words.took('all') ? undefined : readParts(words, program);
  return (cabinet) => (parts ?? [...cabinet.faults.values()]).forEach((part) => cabinet.mend(part));
}

function readLinks(words: Words, { devices }: Program): Fault[] {
  words.keyword(['io']);
  const chosen = words.done ? devices : [words.named('device', byName(devices))];
  return chosen.map(({ name }) => ({ kind: 'link', device: name }));
}

export function readLose(words: Words, { program }: Setting): Deed {
  const links = readLinks(words, program);
  return (cabinet) => links.forEach((link) => cabinet.fail(link));
}

export function readRestore(words: Words, { program }: Setting): Deed {
  const links = readLinks(words, program);
  return (cabinet) => links.forEach((link) => cabinet.mend(link));
}
