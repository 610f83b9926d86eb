/** Crossings small enough that a test can work out by hand what they must do. */
import { planScenarios } from '../../assurance/scenarios/plan.ts';
import { runScenario } from '../../assurance/scenarios/run.ts';
import { compileText } from '../../dsl/compile.ts';
import { renderDiagnostics } from '../../dsl/diagnostics/render.ts';

const wired = (direction, table, names) =>
  names
    .split(' ')
    .map((name, address) => `  ${direction} ${name} "${name}" at cabinet ${table} ${address}`)
    .join('\n');

/** A train at line speed takes 30 s to the island, which is 20 m long. The barrier takes 8.5 s, so 10° a second. */
export const gravity = `crossing Gravity "Gravity lane" {
  line main speed 20 m/s strike_in 600 m island 20 m
  barrier a side a drive gravity lowers_in 8.5 s rises_in 8.5 s
  road_signal a1 side a
  device cabinet "tcp://127.0.0.1:5020" stale_after 300 ms
${wired('input', 'discrete', 'track.main.a.clear track.main.island.clear track.main.b.clear treadle.main.a.normal treadle.main.b.normal barrier.a.raised barrier.a.above_45 barrier.a.lowered road.a1.red_left.lit road.a1.red_right.lit power.main power.standby local.reset gate.open gate.ok')}
${wired('output', 'coil', 'red_left red_right barrier.a.hold_up healthy audible_quiet')}

  near = not (track.main.a.clear and track.main.island.clear and track.main.b.clear) or system.stopping
  reds = near or not barrier.a.raised
  red_left = reds flashing 75 fpm
  red_right = reds and not red_left
  barrier.a.hold_up = system.io_ok and not (near for 4 s)
  healthy = system.io_ok
  audible_quiet = time 23:30 to 07:00
  system.stopped = system.stopping and barrier.a.lowered
  latch noted "The gate has been open" set gate.open reset command.forget.accepted set wins retained safe set
  command forget "Reset" button local.reset {
    refuse "The gate is open" when gate.open
  }
  alarm gate "Gate opened" = noted
  term showing = red_left or red_right

  clause "Rule 1" "The reds show while a train is on the road" {
    when not track.main.island.clear expect red_left or red_right
    warning at least 25 s
  }
  equipment clause "Rule 2" "The barrier is down within 10 s" {
    after barrier.a.hold_up ends expect barrier.a.lowered within 10 s unless barrier.a.hold_up
  }
  clause "Rule 3" "An open gate is reported" {
    when gate.open expect alarm.gate
  }
}
`;

/** Signal S1 stands 200 m from the island, which a train at line speed passes 20 s after striking in. */
export const motor = `crossing Motor {
  line main speed 20 m/s strike_in 600 m island 20 m
  barrier m side a drive motor lowers_in 17 s rises_in 8.5 s
  signal a line main end a distance 200 m label "S1"
  device cabinet "tcp://127.0.0.1:5020"
${wired('input', 'discrete', 'track.main.a.clear track.main.a_inner.clear track.main.island.clear track.main.b.clear barrier.m.raised barrier.m.lowered barrier.m.intact signal.a.route_set box.lower box.raise box.crossing_clear')}
${wired('output', 'coil', 'barrier.m.lower barrier.m.raise signal.a.release')}

  latch closing set box.lower starts reset box.raise starts set wins
  latch seen_clear set box.crossing_clear starts and barrier.m.lowered reset not closing reset wins
  barrier.m.lower = closing
  barrier.m.raise = system.io_ok and not closing
  signal.a.release = seen_clear and signal.a.route_set
}
`;

export function compiled(text) {
  const compilation = compileText(text, { file: 'small.xing', scenarios: true });
  if (!compilation.program) throw new Error(renderDiagnostics(compilation.diagnostics, compilation.sources));
  return compilation;
}

/** Plans one scenario, whose steps are separated by semicolons. */
export function planned(crossing, steps) {
  const { program, scenarios } = compiled(`${crossing}scenario "Trial" {\n${steps.replaceAll(/;\s*/g, '\n')}\n}\n`);
  return { program, ...planScenarios(program, scenarios) };
}

export function played(crossing, steps) {
  const { program, plans, diagnostics } = planned(crossing, steps);
  if (diagnostics.length > 0) throw new Error(diagnostics[0].message);
  return runScenario(program, plans[0], { timeline: true });
}
