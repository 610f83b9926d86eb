const DECAY = 0.95;
const RESCALE_AT = 1e100;

/** A heap of the solver's variables, with those of recent conflicts on top. */
export class VariableOrder {
  readonly #activity: number[] = [];
  readonly #position: number[] = [];
  readonly #heap: number[] = [];
  #increment = 1;

  add(variable: number): void {
    this.#activity.push(0);
    this.#position.push(-1);
    this.restore(variable);
  }

  restore(variable: number): void {
    if (this.#position[variable] === -1) this.#raise(variable, this.#heap.push(variable) - 1);
  }

  bump(variable: number): void {
    this.#activity[variable] = (this.#activity[variable] as number) + this.#increment;
    const position = this.#position[variable] as number;
    if (position >= 0) this.#raise(variable, position);
  }

  decay(): void {
    this.#increment /= DECAY;
    if (this.#increment < RESCALE_AT) return;
    this.#activity.forEach((activity, variable) => (this.#activity[variable] = activity / RESCALE_AT));
    this.#increment /= RESCALE_AT;
  }

  /** Removes the most active variable; -1 if there is none. */
  take(): number {
    const heap = this.#heap;
    const activity = this.#activity;
    if (heap.length === 0) return -1;
    const top = heap[0] as number;
    const last = heap.pop() as number;
    this.#position[top] = -1;
    if (top === last) return top;
    let at = 0;
    for (let child = 1; child < heap.length; child = at * 2 + 1) {
      if (child + 1 < heap.length && this.#above(heap[child + 1] as number, heap[child] as number)) child += 1;
      if ((activity[heap[child] as number] as number) <= (activity[last] as number)) break;
      this.#place(heap[child] as number, at);
      at = child;
    }
    this.#place(last, at);
    return top;
  }

  #raise(variable: number, from: number): void {
    let at = from;
    while (at > 0 && this.#above(variable, this.#heap[(at - 1) >> 1] as number)) {
      this.#place(this.#heap[(at - 1) >> 1] as number, at);
      at = (at - 1) >> 1;
    }
    this.#place(variable, at);
  }

  #above(a: number, b: number): boolean {
    return (this.#activity[a] as number) > (this.#activity[b] as number);
  }

  #place(variable: number, at: number): void {
    this.#heap[at] = variable;
    this.#position[variable] = at;
  }
}
