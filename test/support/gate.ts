import { join } from 'node:path';
import { compileFile } from '../../dsl/compile.ts';
import { packageRoot } from '../../dsl/package-root.ts';
import { Scanner } from '../../runtime/scanner.ts';
import { signalOf } from './field.ts';

export const gateFile = join(packageRoot, 'test', 'fixtures', 'opcua', 'gate.xing');

/** A crossing's real scan, run by hand, as a ControlView. Its inputs start as they are with no train and no fault. */
export function handScanned(file = gateFile, clock = () => Math.floor(performance.now())) {
  const { program, diagnostics } = compileFile(file);
  if (program === undefined) throw new Error(JSON.stringify(diagnostics));
  const scanner = new Scanner(program);
  const signal = (name) => signalOf(program, name);
  let scans = 0;
  for (const { ok } of program.devices) scanner.setInput(ok, true);
  for (const { direction, name, signal } of program.points) {
    if (direction === 'input') scanner.setInput(signal, name !== 'local.selected');
  }
  const view = {
    program,
    scans$: scanner.scans$,
    values: scanner.values,
    nowMs: clock,
    runningTimers: () => scanner.runningTimers(clock()),
    health: () => ({ periodMs: 5, scans, overruns: 0, longestGapMs: 5, devices: [] }),
    submit: (request) => scanner.submit(request),
    scan: () => (scans++, scanner.scan(clock())),
    /** Changes inputs, by name, in one scan. */
    set(inputs) {
      for (const [name, value] of Object.entries(inputs)) scanner.setInput(signal(name), value);
      view.scan();
    },
    get: (name) => scanner.values[signal(name)] === 1,
  };
  return view;
}
