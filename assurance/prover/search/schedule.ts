import type { Difference } from '../bounds.ts';

export interface Edge extends Difference {
  readonly literal: number;
}

/** Keeps a time for each instant that satisfies a stack of differences, or says which of them cannot all hold. */
export class Schedule {
  readonly #times: number[] = [];
  /** For each instant, the differences in which it is `b`: moving it earlier may force their `a` earlier too. */
  readonly #edges: Edge[][] = [];
  readonly #cause: (Edge | undefined)[] = [];
  readonly #stack: Edge[] = [];

  edge({ a, b, bound }: Difference, literal: number): Edge {
    while (this.#times.length <= Math.max(a, b)) {
      this.#times.push(0);
      this.#edges.push([]);
      this.#cause.push(undefined);
    }
    return { a, b, bound, literal };
  }

  holds({ a, b, bound }: Difference): boolean {
    return (this.#times[a] as number) - (this.#times[b] as number) <= bound;
  }

  /** Adds a difference. If it cannot hold, nothing changes, and the literals of the cycle that it closes come back. */
  push(added: Edge): number[] | undefined {
    const cycle = this.holds(added) ? undefined : this.#repair(added);
    if (cycle !== undefined) return cycle;
    (this.#edges[added.b] as Edge[]).push(added);
    this.#stack.push(added);
    return undefined;
  }

  /** Takes back the latest difference, if it is this literal's. */
  pop(literal: number): void {
    if (this.#stack.at(-1)?.literal !== literal) return;
    (this.#edges[(this.#stack.pop() as Edge).b] as Edge[]).pop();
  }

  #repair(added: Edge): number[] | undefined {
    const times = this.#times;
    const before = times.slice();
    const queue = [added];
    for (const edge of queue) {
      if (this.holds(edge)) continue;
      if (edge.a === added.b) {
        const cycle = [edge.literal];
        for (let link = edge; link !== added; cycle.push(link.literal)) link = this.#cause[link.b] as Edge;
        before.forEach((time, instant) => (times[instant] = time));
        return cycle;
      }
      times[edge.a] = (times[edge.b] as number) + edge.bound;
      this.#cause[edge.a] = edge;
      for (const next of this.#edges[edge.a] as Edge[]) if (!this.holds(next)) queue.push(next);
    }
    return undefined;
  }
}
