/** The actions that need the controller or the passing of time, and so belong to scenarios alone. */
import type { Command, Program } from '../../dsl/program.ts';
import { didYouMean } from '../../dsl/diagnostics/suggest.ts';
import type { CommandOutcome } from '../../runtime/ports.ts';
import { Problem } from '../../runtime/problem.ts';
import type { Boom } from '../simulator/boom.ts';
import { RED_LAMPS } from '../simulator/faults.ts';
import { type ControllerFault, SCAN_MS, type StartOptions } from '../simulator/rig.ts';
import type { Section } from '../simulator/track.ts';
import { cabinetVerbs, type Reader, readSwitch } from './cabinet-actions.ts';
import { readFault, readMend } from './fault-actions.ts';
import type { Stage } from './stage.ts';
import { type Deed, readWhichTrain, sectionsOf, type Setting } from './train-actions.ts';
import { byName, type Words } from './words.ts';

/** Throws `Problem` if what it demands does not come about. */
export type Move = (stage: Stage) => void;

const LONGEST_WAIT_FOR_MS = 3_600_000;
const LONGEST_STEP_MS = 7 * 24 * 3_600_000;
const USUAL_RESTART_MS = 1000;
const ANSWER_MS = 1000;
const CONTROLLER_FAULTS = { recorder: 'recorderFault', retained: 'retainedFault' } as const;

/** A move that takes no time, and that the next scan sees. */
function instant(move: Move): Move {
  return (stage) => {
    move(stage);
    stage.acted();
  };
}

function onCabinet(deed: Deed): Move {
  return instant(({ cabinet }) => deed(cabinet));
}

export function checkDuration(durationMs: number, reject: (message: string) => never): number {
  return durationMs <= LONGEST_STEP_MS ? durationMs : reject('One step may last a week at most.');
}

function readDuration(words: Words): number {
  return checkDuration(words.figure('duration'), (message) => words.reject(message));
}

function readWait(words: Words, setting: Setting): Move {
  if (!words.took('for') || words.peek()?.kind === 'duration') {
    const durationMs = readDuration(words);
    return (stage) => stage.runFor(durationMs);
  }
  const done =
    words.keyword(['train', 'rest']) === 'train' ? readTrainState(words, setting) : ({ rig }: Stage) => rig.atRest;
  return (stage) => {
    stage.catchUp();
    if (!stage.runUntil(() => done(stage), LONGEST_WAIT_FOR_MS)) throw new Problem('It has not happened in an hour.');
  };
}

function readTrainState(words: Words, setting: Setting): (stage: Stage) => boolean {
  const states = ['in', 'past', 'stopped', 'gone'] as const;
  const { name, line = '' } = readWhichTrain(words, setting, states);
  const state = words.keyword(states);
  const within =
    state === 'in' || state === 'past' ? words.named('section', sectionsOf(setting.program, line)) : undefined;
  return ({ cabinet }) => {
    const train = cabinet.trains.find((each) => each.name === name);
    if (train === undefined && (state === 'in' || state === 'stopped')) throw new Problem(`Train ${name} has gone.`);
    if (train === undefined || state === 'gone') return train === undefined;
    if (state === 'stopped') return !train.moving;
    const section = train.track.sections.find((each) => each.name === within?.name) as Section;
    return state === 'in' ? train.isIn(section) : train.hasCleared(section);
  };
}

/** Reads `accepted` or `refused "words"`, and gives the check of an outcome against it. */
function readVerdict(words: Words, { label, refusals }: Command): (outcome: CommandOutcome | undefined) => void {
  const wanted = words.done ? undefined : words.keyword(['accepted', 'refused']);
  const part = wanted === 'refused' && !words.done ? words.anyName('part of the reason, in quotes') : '';
  const holdsPart = (reason: string): boolean => reason.toLowerCase().includes(part.toLowerCase());
  const reasons = refusals.map(({ reason }) => reason);
  if (wanted === 'refused' && !reasons.some(holdsPart)) {
    const known = didYouMean(part, reasons) || ` Its reasons are ${reasons.map((each) => `"${each}"`).join(', ')}.`;
    words.reject(
      reasons.length === 0 ? `${label} is never refused.` : `No reason for refusing ${label} holds "${part}".${known}`,
    );
  }
  return (outcome) => {
    if (outcome === undefined) throw new Problem(`${label} did not reach the logic.`);
    if (wanted === undefined || (outcome.result === wanted && holdsPart(outcome.reason))) return;
    throw new Problem(`${label} was ${outcome.result}${outcome.reason === '' ? '.' : `: ${outcome.reason}`}`);
  };
}

function readSend(words: Words, { program }: Setting): Move {
  const command = words.named('command', byName(program.commands));
  const judge = readVerdict(words, command);
  return (stage) => {
    let outcome: CommandOutcome | undefined;
    stage.rig.send(command.name, 'a client', (answer) => (outcome = answer));
    stage.runUntil(() => outcome !== undefined, ANSWER_MS);
    judge(outcome);
  };
}

function readPress(words: Words, { program }: Setting): Move {
  const point = readSwitch(words, program);
  const press = instant((stage) => {
    // A press straight after another is a second press, so the controller must see the button come out.
    if (stage.cabinet.isOn(point)) {
      stage.catchUp();
      stage.cabinet.turn(point, false, `${point.name} is let go`);
      stage.runFor(SCAN_MS);
    }
    stage.cabinet.press(point);
  });
  if (words.done) return press;
  const command = program.commands.find(({ button }) => button === point.signal);
  if (command === undefined) return words.reject(`${point.name} gives no command, so nothing can follow it.`);
  const judge = readVerdict(words, command);
  return (stage) => {
    press(stage);
    let outcome: CommandOutcome | undefined;
    const answers = stage.rig.scans$.subscribe(({ commands }) => {
      outcome ??= commands.find((each) => each.command === command.name);
    });
    stage.catchUp();
    answers.unsubscribe();
    judge(outcome);
  };
}

export function readStartOptions(
  words: Words,
  more: readonly string[] = [],
): StartOptions & { readonly afterMs?: number } {
  let options = {};
  while (!words.done) {
    const option = words.keyword(['damaged', 'connected', ...more]);
    options = { ...options, ...(option === 'after' ? { afterMs: readDuration(words) } : { [option]: true }) };
  }
  return options;
}

function readRestart(words: Words): Move {
  const options = readStartOptions(words, ['after']);
  return instant((stage) => {
    const downMs = options.afterMs ?? (stage.rig.running ? USUAL_RESTART_MS : 0);
    stage.rig.crash();
    stage.runFor(downMs);
    stage.rig.start(options);
  });
}

/** `fault` and `mend` also reach the controller's own faults. */
function orController(reader: Reader<Deed>, present: boolean): Reader<Move> {
  return (words, setting) => {
    const set = (faults: readonly ControllerFault[]): Move =>
      instant(({ rig }) => faults.forEach((fault) => rig.setFault(fault, present)));
    if (words.sees(['recorder', 'retained'])) return set([CONTROLLER_FAULTS[words.keyword(['recorder', 'retained'])]]);
    const own = set(words.sees(['all']) ? Object.values(CONTROLLER_FAULTS) : []);
    const deed = reader(words, setting);
    return (stage) => {
      deed(stage.cabinet);
      own(stage);
    };
  };
}

function readSee(words: Words, { program }: Setting): Move {
  const subject = words.keyword(['reds', 'no', 'barrier', 'barriers']);
  if (subject === 'no') words.keyword(['reds']);
  const look =
    subject === 'reds' || subject === 'no' ? seeReds(subject === 'reds') : readSeeBarriers(words, program, subject);
  return (stage) => {
    stage.catchUp();
    look(stage);
  };
}

function seeReds(wanted: boolean): Move {
  return ({ cabinet }) => {
    if (RED_LAMPS.some((lamp) => cabinet.isRedDriven(lamp)) === wanted) return;
    throw new Problem(wanted ? 'No red is driven.' : 'A red is driven.');
  };
}

function readSeeBarriers(words: Words, { equipment }: Program, subject: string): Move {
  if (equipment.barriers.length === 0) words.reject('This crossing has no barriers.');
  const one = subject === 'barrier' ? words.named('barrier', byName(equipment.barriers)).name : undefined;
  const wanted = words.keyword(['raised', 'lowered', 'between']);
  const isRight = (boom: Boom): boolean => (wanted === 'between' ? !boom.raised && !boom.lowered : boom[wanted]);
  return ({ cabinet }) => {
    const wrong = cabinet.booms.find((boom) => (one ?? boom.barrier.name) === boom.barrier.name && !isRight(boom));
    if (wrong !== undefined) throw new Problem(`Barrier ${wrong.barrier.name} is at ${Math.round(wrong.degrees)}°.`);
  };
}

export const stageVerbs: Readonly<Record<string, Reader<Move>>> = {
  ...Object.fromEntries(
    Object.entries(cabinetVerbs).map(([verb, read]): [string, Reader<Move>] => [
      verb,
      (words, setting) => onCabinet(read(words, setting)),
    ]),
  ),
  fault: orController(readFault, true),
  mend: orController(readMend, false),
  press: readPress,
  send: readSend,
  wait: readWait,
  see: readSee,
  restart: readRestart,
  stop: () => instant(({ rig }) => rig.stop()),
  crash: () => instant(({ rig }) => rig.crash()),
  late(words) {
    words.keyword(['scan']);
    const gapMs = readDuration(words);
    return ({ rig, watch }) => {
      rig.stall(gapMs);
      watch.insist();
    };
  },
  clock(words) {
    const minutes = words.figure('clock');
    const time = [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, '0')).join(':');
    return instant(({ rig }) => {
      rig.cabinet.tell(`The time is ${time}`);
      rig.setClock(minutes);
    });
  },
};
