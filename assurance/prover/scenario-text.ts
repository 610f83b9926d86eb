/** Writes a refutation as a scenario of raw steps. */
import type { Check, Clause, Program, SignalId } from '../../dsl/program.ts';
import { run, type Trace } from './trace.ts';

const PLAIN_NAME = /^[A-Za-z_]\w*(\.\w+)+$/;

const oneLine = (text: string): string => text.replace(/\s+/g, ' ');
const quoted = (text: string): string => `"${oneLine(text).replace(/["\\]/g, "'")}"`;

export function scenarioOf(program: Program, clause: Clause, check: Check, trace: Trace): string {
  const { signals } = program;
  const nameOf = (signal: SignalId): string => {
    const name = signals[signal]?.name ?? '';
    return PLAIN_NAME.test(name) ? name : quoted(name);
  };
  const inputs = [...signals.keys()].filter((signal) => signals[signal]?.rule.kind === 'input');
  const steps = ['raw', ...trace.retained.map((latch) => `given ${nameOf(latch)} on`)];
  let before = new Uint8Array(signals.length);
  for (const { afterMs, values } of run(program, trace)) {
    for (const input of inputs) {
      if (values[input] !== before[input]) steps.push(`input ${nameOf(input)} ${values[input] === 1 ? 'on' : 'off'}`);
    }
    steps.push(`scan after ${afterMs.toLocaleString('en-GB', { useGrouping: false, maximumFractionDigits: 20 })} ms`);
    before = values.slice();
  }
  return [
    `// Found by wigwag prove in ${program.name}. Its last scan breaks this line, until the logic is mended:`,
    `//   ${oneLine(check.text)}`,
    `scenario ${quoted(`${clause.cite}: ${check.text}`)} {`,
    ...steps.map((step) => `  ${step}`),
    '}',
    '',
  ].join('\n');
}
