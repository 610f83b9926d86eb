import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { hunt } from '../../../assurance/mutation/hunt.ts';
import { mutantsOf, mutate } from '../../../assurance/mutation/mutants.ts';
import { tempDir } from '../../support/cli.ts';
import { compiled, gravity } from '../small-crossings.ts';

const site = (name, steps) => `use "shared.xing"
crossing ${name} {
  device cabinet "tcp://127.0.0.1:5020"
  input left "Left" at cabinet discrete 0
  input right "Right" at cabinet discrete 1
  output lamp "Lamp" at cabinet coil 0
  logic Either()
}
scenario "Trial" {\n${steps.replaceAll('; ', '\n')}\n}\n`;

function survivors(...sites) {
  const folder = tempDir();
  writeFileSync(join(folder, 'shared.xing'), 'block Either() {\n  lamp = left or right\n}\n');
  const files = sites.map((text, at) => (writeFileSync(join(folder, `${at}.xing`), text), join(folder, `${at}.xing`)));
  return hunt({ files, randomRuns: 0, threads: 2, only: 'lamp:' });
}

describe('the mutation run', () => {
  it('changes exactly one rule of the logic at a time, each in its own way', () => {
    const { program } = compiled(gravity);
    const mutants = mutantsOf(program);
    expect(new Set(mutants.map(({ description }) => description)).size).to.equal(mutants.length);
    for (const mutant of mutants) {
      const changed = mutate(program, mutant).signals.filter(
        (signal, id) => JSON.stringify(signal) !== JSON.stringify(program.signals[id]),
      );
      expect(
        changed.map(({ part }) => part),
        mutant.description,
      ).to.eql(['logic']);
    }
    const all = mutants.map(({ description }) => description).join('\n');
    for (const kind of [
      'inverted',
      'dropped',
      '"and" for "or"',
      'preset halved',
      'preset doubled',
      'reset wins',
      'becomes a level',
    ]) {
      expect(all).to.contain(kind);
    }
  });

  const leftOnly = site('One', 'expect not lamp; hold left; expect lamp');

  it('names each survivor and its place', async () => {
    const [score] = await survivors(leftOnly);
    expect(score).to.include({ type: 'Either', mutants: 5 });
    expect(score.survivors.map(({ description, place }) => [description, place.line])).to.eql([
      ['lamp: "right" dropped', 2],
    ]);
  });

  it('counts shared logic once, as caught if any crossing of the type catches it', async () => {
    const scores = await survivors(leftOnly, site('Two', 'hold right; expect lamp'));
    expect(scores).to.eql([{ type: 'Either', mutants: 5, survivors: [] }]);
  });

  it('gives no score to a crossing that fails as it is', async () => {
    const error = await survivors(site('One', 'expect lamp')).catch((thrown) => thrown);
    expect(error.message).to.contain('fails "Trial" as it is');
  });
});
