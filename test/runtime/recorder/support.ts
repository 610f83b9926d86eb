import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { Cabinet } from '../../../assurance/simulator/cabinet.ts';
import { compileText } from '../../../dsl/compile.ts';
import { packageRoot } from '../../../dsl/package-root.ts';
import { Archive } from '../../../runtime/recorder/archive.ts';
import { RecordReader } from '../../../runtime/recorder/reader.ts';
import { startRecorder } from '../../../runtime/recorder/recorder.ts';
import { replayRecord } from '../../../runtime/recorder/replay.ts';
import { verifyRecord } from '../../../runtime/recorder/verify.ts';
import { Scanner } from '../../../runtime/scanner.ts';
import { recordFile } from '../../../runtime/state-folder.ts';
import { isInWindow, localMinutes } from '../../../runtime/time-of-day.ts';
import { tempDir } from '../../support/cli.ts';

export const FIXTURES = join(packageRoot, 'test', 'fixtures');
export const SIDING_FILE = join(FIXTURES, 'record-1', 'siding.xing');
export const SIDING = readFileSync(SIDING_FILE, 'utf8');
export const NOON = Date.UTC(2027, 0, 15, 12);

/** The siding, with one piece of its text changed if need be. */
export function siding(from = '', to = '') {
  if (!SIDING.includes(from)) throw new Error(`The siding has no "${from}"`);
  const { program, diagnostics } = compileText(SIDING.replace(from, to), { file: 'siding.xing' });
  if (!program) throw new Error(JSON.stringify(diagnostics));
  return program;
}

/** A controller in virtual time, as its subscribers see it. `jitter` gives what to add to each scan's time. */
export class Bench {
  faults = [];
  logged = [];
  log = Object.fromEntries(['info', 'warn', 'error'].map((level) => [level, (text) => this.logged.push(text)]));
  onFault = (faulty) => this.faults.push(faulty);
  timeMs = 1000;

  constructor(program, { stateDir = tempDir(), retained, wallMs = NOON, jitter = () => 0, cabinet = false } = {}) {
    Object.assign(this, { program, stateDir, jitter, wallOffsetMs: wallMs - this.timeMs });
    this.scanner = new Scanner(program, retained);
    this.scans$ = this.scanner.scans$;
    this.values = this.scanner.values;
    this.reader = new RecordReader(stateDir);
    this.minutes = localMinutes(program.timeZone);
    this.cabinet = cabinet ? new Cabinet(program, this.timeMs) : undefined;
    for (const { name, ok } of program.devices) {
      this.scanner.setInput(ok, true);
      this.cabinet?.feedWatchdog(name, Infinity);
    }
  }

  nowMs = () => this.timeMs;
  wallMs = () => this.timeMs + this.wallOffsetMs;
  runningTimers = () => this.scanner.runningTimers(this.timeMs);
  health = () => ({ periodMs: 5 });
  signal = (name) => this.program.signals.findIndex((signal) => signal.name === name);

  record(options = {}) {
    const { stateDir, log, onFault, wallMs } = this;
    this.recorder = startRecorder(this, { stateDir, log, onFault, wallMs, ...options });
    return this;
  }

  /** Sets an input, and scans at once. */
  set(name, value) {
    this.scanner.setInput(this.signal(name), value);
    return this.scan();
  }

  command(command, by) {
    this.scanner.submit({ command, by, expiresMs: Infinity });
    return this.scan();
  }

  scan() {
    const { cabinet, scanner, program } = this;
    const points = (direction) => (cabinet ? program.points.filter((point) => point.direction === direction) : []);
    cabinet?.advance(this.timeMs);
    this.revision = cabinet?.revision;
    for (const point of points('input')) scanner.setInput(point.signal, cabinet.read(point));
    for (const window of program.windows)
      scanner.setInput(window.signal, isInWindow(window, this.minutes(this.wallMs())));
    scanner.scan(this.timeMs);
    for (const point of points('output')) cabinet.write(point, this.values[point.signal] === 1);
    return this;
  }

  /** Runs the scans in which something can happen, on a 5 ms grid. */
  run(forMs) {
    const endMs = this.timeMs + forMs;
    for (;;) {
      const equipmentMs = this.cabinet?.revision === this.revision ? (this.cabinet?.nextEventMs ?? Infinity) : 0;
      const dueMs = Math.min(this.scanner.nextDueMs, equipmentMs);
      const nextMs = this.timeMs + 5 * Math.max(1, Math.ceil((dueMs - this.timeMs) / 5)) + this.jitter();
      if (nextMs >= endMs) break;
      this.timeMs = nextMs;
      this.scan();
    }
    this.timeMs = endMs;
    return this.scan();
  }

  /** A train at the siding, and the quiet after it. */
  train(occupiedMs = 10_000) {
    return this.set('track.clear', false).run(occupiedMs).set('track.clear', true).run(10_000);
  }

  async stop() {
    await this.recorder.stop('the test is over');
    return this;
  }
}

/** The siding at rest, being recorded. */
export const recordedSiding = (options = {}, recording = {}) =>
  new Bench(siding(), options).record(recording).set('track.clear', true).run(1000);

function ask(stateDir, question) {
  const archive = new Archive(stateDir);
  try {
    return question(archive);
  } finally {
    archive.close();
  }
}

export const verify = (stateDir, seal) => ask(stateDir, (archive) => verifyRecord(archive, seal));
export const replay = (stateDir, program, range) => ask(stateDir, (archive) => replayRecord(archive, program, range));

export function alter(stateDir, sql) {
  const db = new DatabaseSync(recordFile(stateDir));
  db.exec(sql);
  db.close();
}

/** Numbers from 0 up to 1, the same for the same seed. */
export function seeded(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}
