import type { Point } from '../../dsl/program.ts';
import { type Block, decodePoint, planReads } from './blocks.ts';
import { type Connection, ExchangeFailure, Refusal } from './connection.ts';
import { EXCEPTION } from './frames.ts';

const MOST_READS_TO_AGREE = 4;

/** Reads one device's inputs. The image changes only when every block has been read. */
export class Inputs {
  /** 0 or 1 by signal. */
  image: Uint8Array;
  readonly #points: readonly Point[];
  readonly #confirmChanges: boolean;
  #blocks: readonly Block[];
  #draft: Uint8Array;

  /**
   * A reply on a serial line does not say which request it answers, so a late or doubled one can pass for the next.
   * With `confirmChanges`, a change is believed only when two replies in a row agree.
   */
  constructor(points: readonly Point[], signalCount: number, confirmChanges: boolean) {
    this.#points = points;
    this.#confirmChanges = confirmChanges;
    this.#blocks = planReads(points);
    // Neither 0 nor 1, so that the first reply is a change too.
    this.image = new Uint8Array(signalCount).fill(2);
    this.#draft = this.image.slice();
  }

  get isEmpty(): boolean {
    return this.#blocks.length === 0;
  }

  async read(connection: Connection): Promise<void> {
    try {
      for (const block of this.#blocks) {
        let changed = this.#take(block, await connection.read(block), this.image);
        for (let reads = 1; changed && this.#confirmChanges; reads += 1) {
          if (reads === MOST_READS_TO_AGREE) throw new ExchangeFailure('no two replies in a row agreed');
          changed = this.#take(block, await connection.read(block), this.#draft);
        }
      }
    } catch (error) {
      // The device may have no address in a gap between two points.
      if (error instanceof Refusal && error.code === EXCEPTION.illegalAddress)
        this.#blocks = planReads(this.#points, true);
      throw error;
    }
    [this.image, this.#draft] = [this.#draft, this.image];
  }

  /** Puts a reply in the draft, and says whether it differs from `before`. */
  #take(block: Block, data: Buffer, before: Uint8Array): boolean {
    let changed = false;
    for (const point of block.points) {
      const value = decodePoint(block, data, point);
      if (value !== before[point.signal]) changed = true;
      this.#draft[point.signal] = value;
    }
    return changed;
  }
}
