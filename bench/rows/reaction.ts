/** From an input changing at the module to the output arriving there, at the default scan. */
import { DEFAULT_SCAN_MS } from '../support/field.ts';
import type { Figure } from '../support/figure.ts';
import { reactionFigure, startRace, underClients } from '../support/race.ts';

export async function measure(): Promise<Figure[]> {
  const race = await startRace(DEFAULT_SCAN_MS);
  const alone = await race.run(12);
  const what = `Reaction at ${DEFAULT_SCAN_MS} ms`;
  return [
    reactionFigure(what, alone, 50),
    { ...reactionFigure(what, alone, 99), target: { ratio: 1.25 } },
    ...(await underClients(what, race, alone, 10)),
  ];
}
