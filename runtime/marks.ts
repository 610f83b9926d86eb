import type { SignalId } from '../dsl/program.ts';

/** The rules that must run, to be taken lowest first. The cost follows the marks made, and not the program's size. */
export class Marks {
  count = 0;
  /** A bit for each signal, and a bit for each word of those that has any set. */
  readonly #words: Int32Array;
  readonly #groups: Int32Array;
  #firstGroup = 0;

  constructor(signalCount: number) {
    this.#words = new Int32Array(Math.ceil(signalCount / 32));
    this.#groups = new Int32Array(Math.ceil(signalCount / 1024));
  }

  add(signal: SignalId): void {
    const word = signal >> 5;
    const bits = this.#words[word] as number;
    const bit = 1 << (signal & 31);
    if ((bits & bit) !== 0) return;
    this.#words[word] = bits | bit;
    const group = word >> 5;
    this.#groups[group] = (this.#groups[group] as number) | (1 << (word & 31));
    if (this.count === 0 || group < this.#firstGroup) this.#firstGroup = group;
    this.count += 1;
  }

  /** There must be one to take. */
  takeLowest(): SignalId {
    const groups = this.#groups;
    let group = this.#firstGroup;
    while (groups[group] === 0) group += 1;
    this.#firstGroup = group;
    const words = groups[group] as number;
    const word = (group << 5) + lowestBit(words);
    const bits = this.#words[word] as number;
    const rest = bits & (bits - 1);
    this.#words[word] = rest;
    if (rest === 0) groups[group] = words & (words - 1);
    this.count -= 1;
    return (word << 5) + lowestBit(bits);
  }
}

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
