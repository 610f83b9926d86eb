/** Turns scans into blocks. This is all of the recorder that runs on the scan's thread, and it touches no disk. */
import type { SignalId } from '../../dsl/program.ts';
import type { CommandOutcome, ControlView, ScanResult } from '../ports.ts';
import { BlockWriter, type Note } from './block.ts';
import type { Channel } from './channels.ts';

const BLOCK_BYTES = 8000;
/** The wall clock may drift this far from the scan's before the stamps are corrected. */
const DRIFT_MS = 50;
const JUMP_MS = 1000;
const LONGEST_TEXT = 300;

export class Journal {
  readonly #view: ControlView;
  readonly #wallMs: () => number;
  readonly #onBlock: (block: BlockWriter) => void;
  readonly #channels: Int32Array;
  readonly #channelCount: number;
  /** The state as far as it has been written, for the snapshot that opens the next block. */
  readonly #values: Uint8Array;
  #timers = new Map<SignalId, number>();
  #wallOffsetMs: number;
  #block: BlockWriter;

  constructor(
    view: ControlView,
    channels: readonly Channel[],
    wallMs: () => number,
    onBlock: (block: BlockWriter) => void,
  ) {
    this.#view = view;
    this.#wallMs = wallMs;
    this.#onBlock = onBlock;
    this.#channels = new Int32Array(view.values.length).fill(-1);
    channels.forEach(({ signal }, channel) => (this.#channels[signal] = channel));
    this.#channelCount = channels.length;
    this.#values = view.values.slice();
    const nowMs = view.nowMs();
    this.#wallOffsetMs = wallMs() - nowMs;
    this.#block = this.#openBlock(nowMs);
    this.#block.note(nowMs, { kind: 'start' });
  }

  scan({ nowMs, changed, values, commands }: ScanResult): void {
    const block = this.#blockFor(nowMs);
    for (const outcome of commands) block.note(nowMs, commandNote(outcome));
    block.scan(nowMs, changed);
    for (const signal of changed) this.#values[signal] = values[signal] as number;
    // The elapsed times are rounded, and replay needs each start exactly. Only a flasher starts again as it changes.
    const timers = new Map<SignalId, number>();
    for (const { signal } of this.#view.runningTimers()) {
      timers.set(signal, changed.includes(signal) ? nowMs : (this.#timers.get(signal) ?? nowMs));
    }
    this.#timers = timers;
  }

  note(note: Note): void {
    const nowMs = this.#view.nowMs();
    this.#blockFor(nowMs).note(nowMs, note.kind === 'command' ? commandNote(note) : note);
  }

  /** A block has one offset to the wall clock, so a change of that clock opens a new one. */
  #blockFor(nowMs: number): BlockWriter {
    const driftMs = this.#driftMs();
    if (driftMs === 0 && this.#block.entryBytes < BLOCK_BYTES) return this.#block;
    this.#wallOffsetMs += driftMs;
    this.#block = this.#openBlock(nowMs);
    if (Math.abs(driftMs) >= JUMP_MS) this.#block.note(nowMs, { kind: 'clock', byMs: Math.round(driftMs) });
    return this.#block;
  }

  /** A pause between reading the two clocks looks like drift, so drift is believed only when read twice. */
  #driftMs(): number {
    const read = (): number => this.#wallMs() - this.#view.nowMs() - this.#wallOffsetMs;
    if (Math.abs(read()) <= DRIFT_MS) return 0;
    const driftMs = read();
    return Math.abs(driftMs) <= DRIFT_MS ? 0 : driftMs;
  }

  #openBlock(nowMs: number): BlockWriter {
    const { periodMs } = this.#view.health();
    const snapshot = { nowMs, wallOffsetMs: this.#wallOffsetMs, periodMs, values: this.#values, timers: this.#timers };
    const block = new BlockWriter(snapshot, this.#channels, this.#channelCount);
    this.#onBlock(block);
    return block;
  }
}

function commandNote({ command, by, result, reason }: CommandOutcome): Note {
  const cut = (text: string): string => text.slice(0, LONGEST_TEXT);
  return { kind: 'command', command: cut(command), by: cut(by), result, reason: cut(reason) };
}
