/** The same at `--scan 1ms`. */
import type { Figure } from '../support/figure.ts';
import { reactionFigure, startRace, underClients } from '../support/race.ts';

export async function measure(): Promise<Figure[]> {
  const race = await startRace(1);
  const alone = await race.run(10);
  const what = 'Reaction at 1 ms';
  const median = reactionFigure(what, alone, 50);
  return [
    { ...median, target: { ratio: 1.25 } },
    { ...median, baseline: undefined, target: { most: 1 } },
    reactionFigure(what, alone, 99),
    ...(await underClients(what, race, alone, 10)),
  ];
}
