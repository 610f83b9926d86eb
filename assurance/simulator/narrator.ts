/** Tells in plain words what somebody standing at the crossing would see. */
import { merge, Observable } from 'rxjs';
import type { Point } from '../../dsl/program.ts';
import type { Boom } from './boom.ts';
import type { Cabinet, Happening } from './cabinet.ts';
import type { Train } from './train.ts';

const MPS_PER_MPH = 0.44704;
/** An output that comes on again sooner than this is taken to be flashing. */
const FLASH_GAP_MS = 1500;

/** What is said as each standard output comes on and goes off. */
const OUTPUT_WORDS: Readonly<Record<string, readonly [on: string, off: string]>> = {
  amber: ['Amber shows', 'Amber goes out'],
  audible: ['The audible warning sounds', 'The audible warning stops'],
  audible_quiet: ['The audible warning is set to night volume', 'Night volume ends'],
  boom_lamps: ['The boom lamps light', 'The boom lamps go out'],
  healthy: ['The controller is in charge', 'The controller is no longer in charge'],
  picture: ['The picture comes on', 'The picture goes off'],
  floodlights: ['The floodlights come on', 'The floodlights go off'],
};
/** Outputs that are told through the equipment that they drive. */
const TOLD_ELSEWHERE = /^(red_left|red_right|barrier\..+\.(hold_up|lower|raise)|signal\..+\.release)$/;

/** All that is done to a cabinet and all that its equipment does, from now on. */
export function narrate(cabinet: Cabinet): Observable<Happening> {
  const seen$ = new Observable<Happening>((subscriber) => {
    const tellers = [trainTeller(cabinet), lightTeller(cabinet), barrierTeller(cabinet)];
    const look = (): string[] => tellers.flatMap((tell) => tell());
    look();
    return cabinet.settled$.subscribe(() => look().forEach((text) => subscriber.next({ atMs: cabinet.nowMs, text })));
  });
  return merge(cabinet.deeds$, seen$);
}

/** Gives what has changed since it was last called. */
type Teller = () => string[];

/** Keeps the last thing said on each subject, and gives a sentence only when it differs. */
function news<Subject>(): (subject: Subject, sentence: string) => string[] {
  const said = new Map<Subject, string>();
  return (subject, sentence) => {
    if (said.get(subject) === sentence) return [];
    said.set(subject, sentence);
    return [sentence];
  };
}

function lightTeller(cabinet: Cabinet): Teller {
  const { points, equipment } = cabinet.program;
  const tell = news<unknown>();
  const outputs = points
    .filter(({ direction, role }) => direction === 'output' && !TOLD_ELSEWHERE.test(role))
    .map((point) => outputTeller(cabinet, point));
  const reds = (): string => {
    if (cabinet.flasherRunning) return "The cabinet's own flasher shows the reds";
    return cabinet.isRedDriven('red_left') || cabinet.isRedDriven('red_right') ? 'The reds flash' : 'The reds go out';
  };
  return () => [
    ...outputs.flatMap((output) => output()),
    ...tell('reds', reds()),
    ...equipment.railSignals.flatMap((signal) =>
      tell(signal, `Signal ${signal.label} ${cabinet.isClear(signal) ? 'clears' : 'returns to danger'}`),
    ),
  ];
}

function outputTeller(cabinet: Cabinet, { name, role }: Point): Teller {
  const words = Object.hasOwn(OUTPUT_WORDS, role) ? OUTPUT_WORDS[role] : undefined;
  let wasOn = false;
  let changedMs = -Infinity;
  let quickChanges = 0;
  return () => {
    const on = cabinet.isDriven(role);
    if (on === wasOn) return [];
    quickChanges = cabinet.nowMs - changedMs < FLASH_GAP_MS ? quickChanges + 1 : 0;
    wasOn = on;
    changedMs = cabinet.nowMs;
    if (words !== undefined) return [words[on ? 0 : 1]];
    if (quickChanges < 2) return [`${name} ${on ? 'comes on' : 'goes off'}`];
    return quickChanges === 2 ? [`${name} is flashing`] : [];
  };
}

/** What a barrier is doing, said of one and of several. */
function stateOf({ moving, raised, lowered, degrees }: Boom): readonly [one: string, several: string] {
  if (moving < 0) return lowered ? ['is down', 'are down'] : ['starts to lower', 'start to lower'];
  if (moving > 0) return raised ? ['is up', 'are up'] : ['starts to rise', 'start to rise'];
  if (lowered) return ['is down', 'are down'];
  if (raised) return ['is up', 'are up'];
  return [`stops at ${Math.round(degrees)}°`, `stop at ${Math.round(degrees)}°`];
}

function barrierTeller(cabinet: Cabinet): Teller {
  const tell = news<Boom>();
  return () => {
    const changed = cabinet.booms.filter((boom) => tell(boom, stateOf(boom)[0]).length > 0);
    return Array.from(
      Map.groupBy(changed, (boom) => stateOf(boom)[1]),
      ([several, booms]) => {
        const names = booms.map(({ barrier }) => barrier.name).join(', ');
        if (booms.length === 1) return `Barrier ${names} ${stateOf(booms[0] as Boom)[0]}`;
        return booms.length === cabinet.booms.length ? `The barriers ${several}` : `Barriers ${names} ${several}`;
      },
    );
  };
}

interface TrainState {
  readonly sections: readonly string[];
  readonly moving: boolean;
  readonly signal: string | undefined;
  readonly from: string;
}

function trainTeller(cabinet: Cabinet): Teller {
  const known = new Map<Train, TrainState>();
  return () => {
    const lines: string[] = [];
    for (const train of known.keys()) {
      if (cabinet.trains.includes(train)) continue;
      known.delete(train);
      lines.push(`Train ${train.name} has gone`);
    }
    for (const train of cabinet.trains) {
      const sections = train.track.sections.filter((section) => train.isIn(section)).map(({ name }) => name);
      const now = { sections, moving: train.moving, signal: train.signalAhead?.label, from: train.from };
      const before = known.get(train);
      known.set(train, now);
      const doings = before === undefined ? [arrival(train, sections)] : progress(before, now);
      lines.push(...doings.map((doing) => `Train ${train.name} ${doing}`));
    }
    return lines;
  };
}

function arrival(train: Train, sections: readonly string[]): string {
  const { track, from, speedMps, lengthM } = train;
  const onTreadle = train.isIn({ fromM: track.outerM[from], toM: track.outerM[from] });
  const where = onTreadle ? 'strikes in' : sections.length > 0 ? `appears in ${sections.join(' and ')}` : 'approaches';
  const speed = train.moving ? `at ${Math.round(speedMps / MPS_PER_MPH)} mph` : 'at a stand';
  const unseen = train.undetected ? ', undetected' : '';
  return `${where} on ${track.line.name} from ${from}, ${speed}, ${Math.round(lengthM)} m long${unseen}`;
}

function progress(before: TrainState, now: TrainState): string[] {
  const doings: string[] = [];
  if (now.moving !== before.moving) doings.push(now.moving ? 'moves off' : 'comes to a stand');
  if (before.signal !== undefined && now.signal === undefined && now.from === before.from) {
    doings.push(`passes signal ${before.signal}`);
  }
  if (before.sections.length === 0 && now.sections.length > 0) doings.push('strikes in');
  const onRoad = now.sections.includes('island');
  if (onRoad !== before.sections.includes('island')) doings.push(onRoad ? 'reaches the road' : 'clears the road');
  return doings;
}
