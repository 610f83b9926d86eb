/** `npm run bench`: each figure of docs/performance.md, beside its baseline. It reads /proc, so it needs Linux. */
import { cpus, loadavg } from 'node:os';
import { Argument, Command } from 'commander';
import { Problem } from '../runtime/problem.ts';
import { describeFigure, HEADING, isMissed, type Row } from './support/figure.ts';
import { stopAll } from './support/processes.ts';
import { runScript } from './support/script.ts';

const ROWS = [
  ...['logic', 'rungs', 'compile', 'virtual-day', 'scenarios'],
  ...['start', 'footprint', 'reaction', 'fast-reaction', 'subscriber', 'box'],
];

async function bench(wanted: readonly string[]): Promise<void> {
  const load = (): string => `load average ${loadavg()[0]?.toFixed(2)}`;
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}, ${load()}\n\n${HEADING}`);
  let missed = 0;
  for (const name of wanted.length > 0 ? wanted : ROWS) {
    const row = (await import(`./rows/${name}.ts`)) as Row;
    const figures = await row.measure();
    await stopAll();
    for (const figure of figures) console.log(describeFigure(figure));
    missed += figures.filter(isMissed).length;
  }
  console.log(`\nIt took ${process.uptime().toFixed(0)} s.`);
  if (missed > 0) throw new Problem(`Targets missed: ${missed}.`);
}

await runScript(
  new Command('npm run bench --')
    .description('Measure the product beside its baselines. Run it on an idle machine.')
    .addArgument(new Argument('[rows...]', 'only these rows').choices(ROWS))
    .action(bench),
);
