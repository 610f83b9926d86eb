import type { Point, SignalId } from '../../dsl/program.ts';
import { encodeBlock, planWrites, type WriteBlock } from './blocks.ts';
import { type Connection, Refusal } from './connection.ts';

/** Writes one device's outputs. Images are 0 or 1 by signal. */
export class Outputs {
  /** A scan has offered outputs since the last write. */
  isOffered = false;
  /** They differ from those last sent. */
  isChanged = false;
  /** Some write has been sent, whether or not it was confirmed. */
  isTouched = false;
  readonly #blocks: readonly WriteBlock[];
  readonly #signals: readonly SignalId[];
  readonly #offer: Uint8Array;
  readonly #sent: Uint8Array;
  /** What is on at the module, or may be, because the write that would settle it has not been confirmed. */
  readonly #maybeOn: Uint8Array;

  constructor(points: readonly Point[], signalCount: number) {
    this.#blocks = planWrites(points);
    this.#signals = this.#blocks.flatMap((block) => block.points.map(({ signal }) => signal));
    this.#offer = new Uint8Array(signalCount);
    this.#sent = new Uint8Array(signalCount);
    this.#maybeOn = new Uint8Array(signalCount);
  }

  get isEmpty(): boolean {
    return this.#blocks.length === 0;
  }

  offer(values: Readonly<Uint8Array>): void {
    this.isOffered = true;
    for (const signal of this.#signals) {
      if (this.#offer[signal] !== values[signal]) this.isChanged = true;
      this.#offer[signal] = values[signal] as number;
    }
  }

  withdraw(): void {
    this.isOffered = false;
    this.isChanged = false;
  }

  /** Writes the last offer while `isTrusted` holds, and the safe values once it does not. */
  async write(connection: Connection, isTrusted: () => boolean): Promise<void> {
    this.withdraw();
    this.isTouched = true;
    const [sent, maybeOn] = [this.#sent, this.#maybeOn];
    for (const image of this.#steps()) {
      let refusal: Refusal | undefined;
      for (const block of this.#blocks) {
        const trusted = isTrusted();
        for (const { signal } of block.points) {
          sent[signal] = trusted ? (image[signal] as number) : 0;
          maybeOn[signal] ||= sent[signal];
        }
        try {
          await connection.write(block, encodeBlock(block, sent));
          for (const { signal } of block.points) maybeOn[signal] = sent[signal] as number;
        } catch (error) {
          // One refused block must not leave the others as they were.
          if (!(error instanceof Refusal)) throw error;
          refusal ??= error;
        }
      }
      if (refusal !== undefined) throw refusal;
    }
  }

  /** Break before make: across several requests, `raise` must not come on until `lower` has gone off. */
  #steps(): Uint8Array[] {
    if (this.#blocks.length === 1) return [this.#offer];
    const wanted = this.#offer.slice();
    const moves = (to: number): boolean => this.#signals.some((at) => wanted[at] === to && this.#maybeOn[at] !== to);
    return moves(0) && moves(1) ? [wanted.map((value, at) => value & (this.#maybeOn[at] as number)), wanted] : [wanted];
  }
}
