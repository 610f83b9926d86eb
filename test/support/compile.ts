import { compileText } from '../../dsl/compile.ts';
import { renderDiagnostics } from '../../dsl/diagnostics/render.ts';
import { Scanner } from '../../runtime/scanner.ts';

/** A crossing with the inputs `x` and `y` and the output `out`. The body starts on line 6. */
export const small = (body) => `crossing Small {
  device io "tcp://127.0.0.1:5020"
  input x at io discrete 0
  input y at io discrete 1
  output out at io coil 0
${body}
}
`;

/** A half-barrier crossing on the library, with no clauses but those given. Its logic is on line 12. */
export const halfBarriers = (logic = 'AHB()', more = '') => `use ahb
crossing Halt "Café Halt" {
  line main speed 70 mph strike_in 950 m
  barrier a side a drive gravity
  barrier b side b drive gravity
  road_signal a1 side a
  road_signal a2 side a
  road_signal b1 side b
  road_signal b2 side b
  // The standard cabinet.
  device cabinet "tcp://127.0.0.1:5020" wiring "ahb-single-line.csv"
  logic ${logic}
${more}
}
`;

export function compiled(text, options) {
  const { program, diagnostics, sources } = compileText(text, options);
  if (program === undefined) throw new Error(renderDiagnostics(diagnostics, sources));
  return program;
}

/** Runs a program by signal names, with its I/O in contact unless told otherwise. */
export function scanning(program, retained) {
  const scanner = new Scanner(program, retained);
  const id = (name) => {
    const signal = program.signals.findIndex((each) => each.name === name);
    if (signal < 0) throw new Error(`No signal ${name}`);
    return signal;
  };
  for (const { ok } of program.devices) scanner.setInput(ok, true);
  const is = (name) => scanner.values[id(name)] === 1;
  const scan = (nowMs, inputs = {}) => {
    for (const [name, value] of Object.entries(inputs)) scanner.setInput(id(name), Boolean(value));
    scanner.scan(nowMs);
  };
  /** Runs `[time, inputs]` scans, and gives one signal after each as a string of 0 and 1. */
  const trace = (name, ...scans) => scans.map((each) => (scan(...each), Number(is(name)))).join('');
  return { scanner, is, scan, trace };
}
