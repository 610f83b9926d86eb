import type { RailSignal } from '../../dsl/program.ts';
import type { Cabinet } from './cabinet.ts';
import type { Train } from './train.ts';

const LOOK_EVERY_MS = 1000;
/** How long the signaller gives a press to take effect. It is longer than the amber and reds that come first. */
const PATIENCE_MS = 12_000;

const LABELS = { lower: 'Lower', crossing_clear: 'Crossing Clear', raise: 'Raise' } as const;
type Button = keyof typeof LABELS;

/**
 * A signaller and interlocking for a crossing with protecting signals. For each train they set the route, press Lower,
 * press Crossing Clear once the barriers are down, and afterwards cancel the route and press Raise. They go by what
 * the equipment does, as on the monitor, and press again if nothing comes of it.
 */
export class Signaller {
  /** Gives a command for which the crossing has no wired button. */
  send: ((command: string) => void) | undefined;
  readonly #cabinet: Cabinet;
  readonly #routes = new Map<Train, RailSignal>();
  #onDuty = false;
  #owesRaise = false;
  #nextLookMs = Infinity;
  #waiting: { readonly on: Button; readonly sinceMs: number } | undefined;

  constructor(cabinet: Cabinet) {
    this.#cabinet = cabinet;
  }

  get onDuty(): boolean {
    return this.#onDuty;
  }

  /** A crossing with no protecting signal has no work for a signaller, and this does nothing there. */
  set onDuty(onDuty: boolean) {
    this.#cabinet.alter(() => (this.#onDuty = onDuty && this.#cabinet.program.equipment.railSignals.length > 0));
  }

  get nextLookMs(): number {
    const busy = this.#onDuty && (this.#owesRaise || this.#cabinet.trains.length > 0);
    if (!busy) this.#nextLookMs = Infinity;
    else if (this.#nextLookMs === Infinity) this.#nextLookMs = this.#cabinet.nowMs + LOOK_EVERY_MS;
    return this.#nextLookMs;
  }

  /** The cabinet calls this at `nextLookMs`. */
  look(): void {
    const { trains, nowMs } = this.#cabinet;
    this.#nextLookMs = nowMs + LOOK_EVERY_MS;
    const coming = trains.filter((train) => !train.hasCleared(train.track.island));
    this.#workRoutes(coming);
    if (coming.length > 0) this.#closeRoad(coming);
    else if (this.#owesRaise) this.#openRoad();
  }

  /** One route on a line at a time, for its first train. */
  #workRoutes(coming: readonly Train[]): void {
    for (const [train, signal] of this.#routes) {
      if (coming.includes(train) && train.from === signal.end) continue;
      this.#routes.delete(train);
      this.#setRoute(signal, false);
      // The next route waits for the next look, so that the crossing sees this one go.
      return;
    }
    for (const train of coming) {
      const signal = train.signalAhead;
      if (signal === undefined || coming.find(({ track }) => track === train.track) !== train) continue;
      this.#routes.set(train, signal);
      this.#setRoute(signal, true);
    }
  }

  #setRoute({ name, label }: RailSignal, on: boolean): void {
    const route = this.#cabinet.pointOf(`signal.${name}.route_set`);
    if (route === undefined || this.#cabinet.isOn(route) === on) return;
    this.#cabinet.turn(route, on, `The signaller ${on ? 'sets' : 'cancels'} the route from signal ${label}`);
  }

  #closeRoad(coming: readonly Train[]): void {
    const cabinet = this.#cabinet;
    this.#owesRaise = true;
    if (!cabinet.booms.every(({ lowered }) => lowered)) {
      this.#ask(
        'lower',
        cabinet.booms.some(({ moving }) => moving < 0),
      );
    } else if (
      coming.some((train) => this.#routes.has(train) && train.signalAhead && !cabinet.isClear(train.signalAhead))
    ) {
      this.#ask('crossing_clear', false);
    } else {
      this.#waiting = undefined;
    }
  }

  #openRoad(): void {
    const { booms } = this.#cabinet;
    if (booms.every(({ raised }) => raised)) {
      this.#owesRaise = false;
      this.#waiting = undefined;
    } else {
      this.#ask(
        'raise',
        booms.some(({ moving }) => moving > 0),
      );
    }
  }

  /** Presses a button, unless what it asks for is under way or was asked for a moment ago. */
  #ask(button: Button, underWay: boolean): void {
    const cabinet = this.#cabinet;
    const patient = this.#waiting?.on === button && cabinet.nowMs - this.#waiting.sinceMs < PATIENCE_MS;
    if (patient && !underWay) return;
    this.#waiting = { on: button, sinceMs: cabinet.nowMs };
    if (underWay) return;
    const point = cabinet.pointOf(`box.${button}`);
    if (point !== undefined) cabinet.press(point, `The signaller presses ${LABELS[button]}`);
    else this.send?.(button);
  }
}
