/** Runs small crossings through the real controller and the real Modbus driver. */
import { compileText } from '../../dsl/compile.ts';
import { ModbusDriver } from '../../io/modbus/driver.ts';
import { realClock } from '../../runtime/clock.ts';
import { Controller } from '../../runtime/controller.ts';
import { tempDir, until } from './cli.ts';

/** Halves the time that a command takes to start from source, once one has run to its end. */
export const cachingEnv = { ...process.env, NODE_COMPILE_CACHE: tempDir() };

/** Compiles the body of a crossing. */
export function programOf(body) {
  const { program, diagnostics } = compileText(`crossing Rig {\n${body}\n}\n`);
  if (program === undefined) throw new Error(JSON.stringify(diagnostics, undefined, 2));
  return program;
}

export function signalOf(program, name) {
  const signal = program.signals.findIndex((each) => each.name === name);
  if (signal < 0) throw new Error(`There is no signal ${name}`);
  return signal;
}

export function memoryLog() {
  const lines = [];
  const add = (message) => void lines.push(message);
  return { lines, info: add, warn: add, error: add };
}

/** Gives `own`, which has a thing stopped when the current test ends, last first. Call it inside a `describe`. */
export function stopAfterEach() {
  const owned = [];
  afterEach(async () => {
    for (const thing of owned.splice(0).reverse()) await thing.stop();
  });
  return (thing) => (owned.push(thing), thing);
}

export function startRig(body, periodMs = 2) {
  const program = programOf(body);
  const log = memoryLog();
  const io = new ModbusDriver(program, { urls: new Map(), periodMs, log });
  const controller = new Controller(program, { io, clock: realClock, periodMs });
  const history = [];
  controller.scans$.subscribe(({ changed, values }) => {
    for (const signal of changed) history.push([program.signals[signal].name, values[signal]]);
  });
  controller.start();
  const isOn = (name) => controller.values[signalOf(program, name)] === 1;
  let closed;
  return {
    program,
    controller,
    log,
    isOn,
    /** Every value that a signal has changed to. */
    changesOf: (name) => history.filter(([changed]) => changed === name).map(([, value]) => value),
    health: (device = 0) => controller.health().devices[device],
    until: (name, on = true) => until(`${name} is ${on}`, () => isOn(name) === on),
    stop: () => (controller.halt(), (closed ??= io.close())),
  };
}

/** Waits until a fake module has had more requests. */
export function moreRequests(module, count = 10) {
  const wanted = module.requests.length + count;
  return until(`${count} more requests have come`, () => module.requests.length >= wanted);
}

/** Stalls this whole process, as a starved or suspended controller would be. */
export function stall(forMs) {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, forMs);
}
