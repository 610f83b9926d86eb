/** `train ...`: putting a train on the line, and what it does afterwards. */
import { didYouMean, eitherOf } from '../../dsl/diagnostics/suggest.ts';
import type { End, Place, Program } from '../../dsl/program.ts';
import { Problem } from '../../runtime/problem.ts';
import type { Cabinet } from '../simulator/cabinet.ts';
import { layTracks } from '../simulator/track.ts';
import type { Spot, Train, TrainPlan } from '../simulator/train.ts';
import { BadStep, byName, type Words } from './words.ts';

/** What an action is read against. */
export interface Setting {
  readonly program: Program;
  /** The trains so far, in order. Absent at a live cabinet, where they cannot be known beforehand. */
  readonly trains?: Pick<TrainPlan & { name: string }, 'name' | 'line'>[];
}

export type Deed = (cabinet: Cabinet) => void;

const OPTIONS = [
  'on',
  'from',
  'at',
  'length',
  'starting',
  'stopping',
  'standing',
  'overrunning',
  'undetected',
] as const;
const ORDERS = ['stops', 'goes', 'reverses', 'overruns', 'vanishes', 'reappears', 'removed'] as const;

export function readTrain(words: Words, setting: Setting): Deed {
  const ahead = words.sees([...OPTIONS, ...ORDERS]) ? 0 : 1;
  if (words.sees(ORDERS, ahead)) return readOrder(words, setting);
  // A word is a name only if a keyword follows; otherwise it is more likely a keyword, misspelt.
  if (!words.sees(OPTIONS, ahead)) {
    if (setting.trains?.some(({ name }) => name === String(words.peek()?.value))) words.anyName('a train');
    words.keyword([...OPTIONS, ...ORDERS]);
  }
  const name = ahead === 0 ? undefined : words.anyName('a name for the train');
  if (setting.trains?.some((train) => train.name === name)) words.reject(`There is already a train "${name}".`);
  const plan = readPlan(words, setting.program, name);
  setting.trains?.push({ name: name ?? String(setting.trains.length + 1), line: plan.line });
  return (cabinet) => void cabinet.addTrain(plan);
}

function readPlan(words: Words, program: Program, name: string | undefined): TrainPlan {
  const { lines } = program.equipment;
  if (lines.length === 0) words.reject('This crossing declares no line for a train to run on.');
  const plan: { -readonly [Key in keyof TrainPlan]?: TrainPlan[Key] } = { name };
  const given = new Set<string>();
  const spots: PlacedSpot[] = [];
  const spot = (): Spot => (spots[spots.push(readSpot(words)) - 1] as PlacedSpot).spot;
  while (!words.done) {
    const option = words.keyword(OPTIONS);
    if (given.has(option)) words.reject(`"${option}" is given twice.`);
    given.add(option);
    if (option === 'on') plan.line = words.named('line', byName(lines)).name;
    else if (option === 'from') plan.from = words.keyword<End>(['a', 'b']);
    else if (option === 'at') plan.speedMps = words.positive('speed');
    else if (option === 'length') plan.lengthM = words.positive('distance');
    else if (option === 'starting') plan.start = spot();
    else if (option === 'stopping') plan.stop = spot();
    else plan[option === 'overrunning' ? 'overruns' : option] = true;
  }
  const names = lines.map((line) => `"on ${line.name}"`);
  const line = plan.line ?? (lines.length === 1 ? lines[0]?.name : undefined);
  if (line === undefined) return words.reject(`Say which line the train is on: ${eitherOf(names)}.`);
  if (plan.from === undefined) return words.reject('Say where the train comes from: "from a" or "from b".');
  for (const each of spots) checkSpot(each, program, line);
  return { ...plan, line, from: plan.from };
}

interface PlacedSpot {
  readonly spot: Spot;
  readonly place: Place | undefined;
}

function readSpot(words: Words): PlacedSpot {
  if (words.peek()?.kind === 'distance') {
    const distanceM = words.figure('distance');
    return { spot: { kind: words.keyword(['out', 'past']), distanceM }, place: undefined };
  }
  if (!words.took('in')) words.reject('After this, give a place: "in island", "300 m out" or "50 m past".');
  const place = words.peek()?.place;
  return { spot: { kind: 'in', section: words.anyName('the name of a section') }, place };
}

/** A section is checked last, because the line may be named after it. */
function checkSpot({ spot, place }: PlacedSpot, program: Program, line: string): void {
  if (spot.kind !== 'in' || place === undefined) return;
  const sections = [...sectionsOf(program, line).keys()];
  if (sections.includes(spot.section)) return;
  const advice = didYouMean(spot.section, sections) || ` Give ${eitherOf(sections)}.`;
  throw new BadStep(place, `Line ${line} has no section "${spot.section}".${advice}`);
}

export function sectionsOf({ equipment }: Program, line: string): Map<string, { readonly name: string }> {
  return byName(layTracks(equipment).find((track) => track.line.name === line)?.sections ?? []);
}

/** The train that an action means: the one named, or the latest if one of `keywords` comes next. */
export function readWhichTrain(
  words: Words,
  { trains }: Setting,
  keywords: readonly string[],
): { readonly name?: string; readonly line?: string } {
  const named = !words.sees(keywords) && words.sees(keywords, 1);
  if (trains === undefined) return { name: named ? words.anyName('a train') : undefined };
  if (named) return words.named('train', byName(trains));
  return trains.at(-1) ?? words.reject('There is no train yet. Start one with "train from a".');
}

function readOrder(words: Words, setting: Setting): Deed {
  const { name, line } = readWhichTrain(words, setting, ORDERS);
  const order = words.keyword(ORDERS);
  const find = (cabinet: Cabinet): Train => {
    const train = cabinet.trains.findLast((each) => name === undefined || each.name === name);
    if (train !== undefined) return train;
    throw new Problem(name === undefined ? 'There is no train.' : `Train ${name} is not on the line.`);
  };
  const change = (apply: (train: Train) => unknown, told?: string): Deed => {
    return (cabinet) => {
      const train = find(cabinet);
      cabinet.alter(() => void apply(train), told && `Train ${train.name} ${told}`);
    };
  };
  if (order === 'removed') return (cabinet) => cabinet.removeTrain(find(cabinet));
  if (order === 'stops') return change((train) => (train.standing = true));
  if (order === 'overruns') return change((train) => (train.overruns = true), 'will not stop at the signal');
  if (order === 'vanishes') return change((train) => (train.undetected = true), 'vanishes from detection');
  if (order === 'reappears') return change((train) => (train.undetected = false), 'is detected again');
  if (order === 'goes') words.keyword(['on']);
  let speedMps: number | undefined;
  let stop: PlacedSpot | undefined;
  while (!words.done) {
    if (words.keyword(['at', 'stopping']) === 'at') speedMps = words.positive('speed');
    else stop = readSpot(words);
  }
  if (stop !== undefined && line !== undefined) checkSpot(stop, setting.program, line);
  const goOn = (train: Train): void => {
    if (stop !== undefined) checkSpot(stop, setting.program, train.track.line.name);
    if (order === 'reverses') train.reverse();
    train.goOn(speedMps, stop?.spot);
  };
  return change(goOn, order === 'reverses' ? 'reverses' : undefined);
}
