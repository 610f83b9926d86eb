import type { Device, Point, SignalId } from '../../dsl/program.ts';
import type { Scanner } from '../../runtime/scanner.ts';
import type { Cabinet } from './cabinet.ts';

/** One controller's link to one module in virtual time, where a link that is up reads and writes without cease. */
export class VirtualLink {
  readonly #cabinet: Cabinet;
  readonly #device: Device;
  readonly #inputs: readonly SignalId[];
  readonly #outputs: readonly Point[];
  readonly #connectsAtMs: number;
  #up = false;
  #staleAtMs = Infinity;
  /** The cabinet's revision, while the scanner's inputs are a copy of it. */
  #readRevision = -1;

  constructor(cabinet: Cabinet, device: Device, connectsAtMs: number) {
    const points = cabinet.program.points.filter((point) => point.device === device.name);
    this.#cabinet = cabinet;
    this.#device = device;
    this.#inputs = points.filter(({ direction }) => direction === 'input').map(({ signal }) => signal);
    this.#outputs = points.filter(({ direction }) => direction === 'output');
    this.#connectsAtMs = connectsAtMs;
  }

  /** When the link next gives the controller something new, apart from a change of input. */
  get nextDueMs(): number {
    if (this.#up) return Infinity;
    return this.#cabinet.isReachable(this.#device.name) ? this.#connectsAtMs : this.#staleAtMs;
  }

  /** Call before time passes, so that a loss is dated rightly. */
  noticeLoss(): void {
    if (!this.#cabinet.isReachable(this.#device.name)) this.cut();
  }

  /** Reads and writes cease now. */
  cut(): void {
    if (!this.#up) return;
    const { name, staleMs } = this.#device;
    this.#up = false;
    this.#staleAtMs = this.#cabinet.nowMs + staleMs;
    if (!this.#cabinet.hasDropped(name)) this.#cabinet.feedWatchdog(name);
  }

  /** Gives a scan its inputs. After a gap between scans that is as long as staleness, they cannot be trusted. */
  read(scanner: Scanner, gapMs: number): void {
    const cabinet = this.#cabinet;
    const { name, ok, staleMs } = this.#device;
    if (gapMs > staleMs || (!this.#isWorking && cabinet.nowMs >= this.#staleAtMs)) {
      this.#staleAtMs = Infinity;
      this.#readRevision = -1;
      scanner.setInput(ok, false);
      for (const signal of this.#inputs) scanner.setInput(signal, false);
    } else if (this.#isWorking) {
      if (!this.#up) cabinet.feedWatchdog(name, Infinity);
      this.#up = true;
      scanner.setInput(ok, true);
      if (cabinet.revision === this.#readRevision) return;
      this.#readRevision = cabinet.revision;
      const { inputImage } = cabinet;
      for (const signal of this.#inputs) scanner.setInput(signal, inputImage[signal] === 1);
    }
  }

  write(values: Readonly<Uint8Array>): void {
    if (this.#up) for (const point of this.#outputs) this.#cabinet.write(point, values[point.signal] === 1);
  }

  get #isWorking(): boolean {
    return this.#cabinet.nowMs >= this.#connectsAtMs && this.#cabinet.isReachable(this.#device.name);
  }
}
