/** Seeded chance (SplitMix32). A seed gives the same throws on every machine. */
export class Dice {
  #state: number;

  constructor(seed: number) {
    this.#state = (seed ^ Math.imul(Math.floor(seed / 2 ** 32), 0x85ebca6b)) | 0;
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.#state ^ (this.#state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  }

  chance(likelihood: number): boolean {
    return this.fraction() < likelihood;
  }

  between(least: number, most: number): number {
    return least + this.fraction() * (most - least);
  }

  /** A whole number that is as likely to be in one order of magnitude as another, so races come up as often as waits. */
  spread(least: number, most: number): number {
    return Math.round(least * (most / least) ** this.fraction());
  }

  pick<Thing>(things: readonly [Thing, ...Thing[]]): Thing;
  pick<Thing>(things: readonly Thing[]): Thing | undefined;
  pick<Thing>(things: readonly Thing[]): Thing | undefined {
    return things[Math.floor(this.fraction() * things.length)];
  }

  weighted<Thing>(choices: readonly (readonly [weight: number, thing: Thing])[]): Thing | undefined {
    let left = this.fraction() * choices.reduce((sum, [weight]) => sum + weight, 0);
    return choices.find(([weight]) => (left -= weight) < 0)?.[1];
  }
}
