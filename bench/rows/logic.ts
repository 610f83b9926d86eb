/** One scan of Cullybackey's logic and clauses, beside an interpreter that evaluates every rule. */
import { Scanner } from '../../runtime/scanner.ts';
import { PlainInterpreter } from '../plain-interpreter.ts';
import type { Figure } from '../support/figure.ts';
import { cullybackey } from '../support/release.ts';
import { type Activity, everyInputInTurn, inTurns, restingInputs, timer } from '../support/scans.ts';

const program = cullybackey();
const resting = restingInputs(program);

function compare(what: string, activity: Activity, scans: number): Figure {
  const [scanner, plain] = [new Scanner(program), new PlainInterpreter(program.signals)];
  const [measured, value] = inTurns(timer(scanner, resting, activity, scans), timer(plain, resting, activity, scans));
  if (scanner.values.join() !== plain.values.join()) throw new Error(`The two machines disagree ${what}`);
  const baseline = { what: 'plain interpreter', value };
  return { what: `A scan of ${program.signals.length} signals, ${what}`, unit: 'µs', measured, baseline };
}

export function measure(): Figure[] {
  const busy = everyInputInTurn(program);
  const atRest = compare('at rest', [undefined], 5000);
  const changing = compare('each input changing in turn', busy, 5000);
  const singles = program.points
    .map(({ name, signal }) => ({ name, activity: busy.filter((change) => change?.[0] === signal) }))
    .filter(({ activity }) => activity.length > 0)
    .map(({ name, activity }) => compare(name, activity, 200));
  const dearest = singles.reduce((most, next) => (next.measured > most.measured ? next : most));
  return [
    { ...atRest, target: { ratio: 0.2 } },
    { ...changing, target: { ratio: 1 } },
    { ...dearest, what: `${dearest.what}, the dearest`, target: { ratio: 1 } },
  ];
}
