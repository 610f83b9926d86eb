/** A day of 200 trains in virtual time, with every clause watched. */
import { Stage } from '../../assurance/scenarios/stage.ts';
import { loadCrossing } from '../../cli/load.ts';
import type { Line, Program } from '../../dsl/program.ts';
import { Problem } from '../../runtime/problem.ts';
import type { Figure } from '../support/figure.ts';
import { shippedCrossings } from '../support/release.ts';

const TRAINS = 200;
const DAY_MS = 86_400_000;

function runDay(program: Program): void {
  const stage = new Stage(program, {});
  const { cabinet } = stage;
  const { lines } = program.equipment;
  const { failure } = stage.play('a day', () => {
    stage.comeToRest();
    cabinet.signaller.onDuty = true;
    for (let train = 1; train <= TRAINS; train += 1) {
      cabinet.addTrain({ line: (lines[train % lines.length] as Line).name, from: train % 2 === 0 ? 'a' : 'b' });
      const leftMs = (): number => (train * DAY_MS) / TRAINS - stage.elapsedMs;
      const closed = stage.runUntil(() => cabinet.booms.every(({ lowered }) => lowered), leftMs());
      stage.runFor(leftMs());
      const opened = cabinet.trains.length === 0 && cabinet.booms.every(({ raised }) => raised);
      if (!closed || !opened) throw new Problem(`${program.name} did not close and open for train ${train}.`);
    }
  });
  if (failure !== undefined) throw new Problem(`${program.name}: ${failure.message}`);
}

export function measure(): Figure[] {
  const days = shippedCrossings().map((file): Figure => {
    const { program } = loadCrossing(file);
    const fromMs = performance.now();
    runDay(program);
    const measured = (performance.now() - fromMs) / 1000;
    return {
      what: `A day of ${TRAINS} trains, the slowest: ${program.name}`,
      unit: 's',
      measured,
      target: { most: 5 },
    };
  });
  return days.toSorted((a, b) => b.measured - a.measured).slice(0, 1);
}
