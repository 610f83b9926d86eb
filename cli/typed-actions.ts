/** Lets somebody at a terminal work a simulated cabinet, in the words of a scenario. */
import { existsSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { cabinetVerbs, readAction } from '../assurance/scenarios/cabinet-actions.ts';
import { BadStep } from '../assurance/scenarios/words.ts';
import { compileText } from '../dsl/compile.ts';
import type { Action } from '../dsl/scenario.ts';
import type { Log } from '../runtime/ports.ts';
import { Problem } from '../runtime/problem.ts';
import type { ServedCabinet } from './serve-cabinet.ts';

export const ACTIONS_HELP = `Type an action of a scenario, one a line, such as:
  train from a at 60 mph         train stops              train goes
  fault lamp a1 red_left         mend lamp a1 red_left    fault barrier a stuck
  press local.reset              switch local.selected on
The verbs are ${Object.keys(cabinetVerbs).sort().join(', ')}.`;

/** The cabinet goes on when its input ends. */
export function takeTypedActions(served: ServedCabinet, log: Log): void {
  if (isBackgroundJob()) return;
  const lines = createInterface({ input: process.stdin, terminal: false });
  lines.on('error', (error: Error) => log.warn(`No more actions can be read: ${error.message}`));
  lines.on('line', (line) => {
    if (/^\s*(help|\?)\s*$/i.test(line)) return void process.stdout.write(`${ACTIONS_HELP}\n`);
    try {
      for (const action of actionsIn(line)) {
        served.act(readAction(action, cabinetVerbs, { program: served.cabinet.program }));
      }
    } catch (error) {
      if (!(error instanceof BadStep || error instanceof Problem)) throw error;
      log.warn(`${line.trim().slice(0, 80)}: ${error.message}`);
    }
  });
}

/** A shell suspends a job started with `&` as soon as it reads the terminal. */
function isBackgroundJob(): boolean {
  if (!process.stdin.isTTY || !existsSync('/proc/self/stat')) return false;
  const stat = readFileSync('/proc/self/stat', 'utf8');
  const [, , group, , , foregroundGroup] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return foregroundGroup !== '-1' && group !== foregroundGroup;
}

/** The compiler gives an action no meaning, so an empty crossing will do, and is quick enough not to stall the server. */
function actionsIn(line: string): Action[] {
  if (/^\s*(\/\/|$)/.test(line)) return [];
  if (/^\s*expect\b/i.test(line) || /[{}]/.test(line)) throw new Problem('This is not an action. Type help.');
  const { scenarios, diagnostics } = compileText(`crossing Typed {\n}\nscenario "typed" {\n${line}\n}\n`, {
    scenarios: true,
  });
  const fault = diagnostics.find(({ severity }) => severity === 'error');
  if (fault !== undefined) throw new Problem(fault.message);
  return scenarios.flatMap(({ steps }) => steps.filter((step) => step.kind === 'action'));
}
