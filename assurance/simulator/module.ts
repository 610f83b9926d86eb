import type { Point, Program } from '../../dsl/program.ts';

const WATCHDOG_MS = 500;

/** The output side of the I/O modules: what each coil holds, and each module's watchdog. */
export class Modules {
  readonly #outputs: readonly Point[];
  /** By signal, as the logic means it: after any inversion. */
  readonly #values: Uint8Array;
  /** By device: when its watchdog will drop its coils. Absent once it has, and before the first write. */
  readonly #dropsAtMs = new Map<string, number>();

  constructor(program: Program) {
    this.#outputs = program.points.filter(({ direction }) => direction === 'output');
    this.#values = new Uint8Array(program.signals.length);
    for (const { name } of program.devices) this.drop(name);
  }

  get nextDropMs(): number {
    let soonestMs = Infinity;
    for (const atMs of this.#dropsAtMs.values()) soonestMs = Math.min(soonestMs, atMs);
    return soonestMs;
  }

  isOn(point: Point): boolean {
    return this.#values[point.signal] === 1;
  }

  put(point: Point, value: boolean): void {
    this.#values[point.signal] = value ? 1 : 0;
  }

  feed(device: string, atMs: number): void {
    this.#dropsAtMs.set(device, atMs + WATCHDOG_MS);
  }

  isFed(device: string): boolean {
    return this.#dropsAtMs.has(device);
  }

  /** De-energises every coil of a device. */
  drop(device: string): void {
    this.#dropsAtMs.delete(device);
    for (const point of this.#outputs) if (point.device === device) this.put(point, point.inverted);
  }

  /** The devices whose watchdog has run out. */
  starved(nowMs: number): string[] {
    return [...this.#dropsAtMs].filter(([, atMs]) => atMs <= nowMs).map(([device]) => device);
  }
}
