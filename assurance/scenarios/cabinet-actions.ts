/** The actions that need only the equipment. A scenario and a live simulated cabinet both take them. */
import { didYouMean } from '../../dsl/diagnostics/suggest.ts';
import type { Point, Program } from '../../dsl/program.ts';
import type { Action } from '../../dsl/scenario.ts';
import { Cabinet } from '../simulator/cabinet.ts';
import { inputsByName, readFault, readLose, readMend, readRestore } from './fault-actions.ts';
import { type Deed, readTrain, type Setting } from './train-actions.ts';
import { BadStep, Words } from './words.ts';

export type Reader<Result> = (words: Words, setting: Setting) => Result;

/** An input that is worked by hand. */
export function readSwitch(words: Words, program: Program): Point {
  const point = words.named('input', inputsByName(program));
  if (new Cabinet(program).switches.includes(point)) return point;
  return words.reject(
    `The simulated equipment drives ${point.name}. To overrule it, write "fault input ${point.name} on" or "off".`,
  );
}

function readRoute(words: Words, program: Program, on: boolean): Deed {
  const signals = program.equipment.railSignals;
  const known = new Map(signals.flatMap((signal) => [[signal.name, signal] as const, [signal.label, signal] as const]));
  const { name, label } = words.named('signal', known);
  const role = `signal.${name}.route_set`;
  const point = inputsByName(program).get(role) ?? words.reject(`This crossing has no input ${role}.`);
  return (cabinet) => cabinet.turn(point, on, `The route from signal ${label} is ${on ? 'set' : 'cancelled'}`);
}

export const cabinetVerbs: Readonly<Record<string, Reader<Deed>>> = {
  train: readTrain,
  fault: readFault,
  mend: readMend,
  lose: readLose,
  restore: readRestore,
  press(words, { program }) {
    const point = readSwitch(words, program);
    return (cabinet) => cabinet.press(point);
  },
  hold(words, { program }) {
    const point = readSwitch(words, program);
    return (cabinet) => cabinet.turn(point, true, `${point.name} is held in`);
  },
  release(words, { program }) {
    const point = readSwitch(words, program);
    return (cabinet) => cabinet.turn(point, false, `${point.name} is let go`);
  },
  switch(words, { program }) {
    const point = readSwitch(words, program);
    const on = words.onOrOff();
    return (cabinet) => cabinet.turn(point, on);
  },
  route: (words, { program }) => readRoute(words, program, true),
  cancel(words, { program }) {
    words.keyword(['route']);
    return readRoute(words, program, false);
  },
  signaller(words, { program }) {
    if (program.equipment.railSignals.length === 0) words.reject('This crossing has no protecting signal to work.');
    const on = words.onOrOff();
    return (cabinet) => void (cabinet.signaller.onDuty = on);
  },
};

/** Reads a whole action with the reader for its verb. Throws `BadStep`. */
export function readAction<Result>(
  action: Action,
  verbs: Readonly<Record<string, Reader<Result>>>,
  setting: Setting,
): Result {
  const { verb, place } = action;
  const reader = Object.hasOwn(verbs, verb) ? verbs[verb] : undefined;
  if (reader === undefined) {
    const known = Object.keys(verbs).sort();
    const advice = didYouMean(verb, known) || ` The actions here are ${known.join(', ')}.`;
    throw new BadStep(place, `There is no action "${verb}".${advice}`);
  }
  const words = new Words(action);
  const result = reader(words, setting);
  words.end();
  return result;
}
