import { type Observable, Subject } from 'rxjs';
import type { Point, Program, RailSignal } from '../../dsl/program.ts';
import { Problem } from '../../runtime/problem.ts';
import { Boom, type Way } from './boom.ts';
import { describeFault, type Fault, nameOfPart, type Part, type RedLamp } from './faults.ts';
import { Modules } from './module.ts';
import { fitSensors, restsOn, type Sensor } from './sensors.ts';
import { Signaller } from './signaller.ts';
import { layTracks, type Track } from './track.ts';
import { Train, type TrainPlan } from './train.ts';

const PRESS_MS = 200;
const FLASH_MS = 400;
const MOST_TRAINS = 32;
const MAINS = nameOfPart({ kind: 'mains' });
const STANDBY = nameOfPart({ kind: 'standby' });

/** Something that happened, in plain words, at a time on the cabinet's clock. */
export interface Happening {
  readonly atMs: number;
  readonly text: string;
}

/**
 * The equipment at a crossing, built from its program. It owns no clock: call `advance` with the time, then read,
 * write or act. Values are as the logic means them, so the wire carries `value !== point.inverted`.
 */
export class Cabinet {
  readonly program: Program;
  readonly booms: readonly Boom[];
  readonly tracks: readonly Track[];
  /** Off duty at first. */
  readonly signaller: Signaller;
  readonly #trains: Train[] = [];
  readonly #faults = new Map<string, Fault>();
  readonly #modules: Modules;
  readonly #roles: ReadonlyMap<string, Point>;
  readonly #drives: readonly (() => void)[];
  readonly #sensors: ReadonlyMap<string, Sensor>;
  readonly #inputs: readonly { readonly point: Point; readonly part: string; readonly sense: Sensor }[];
  readonly #image: Uint8Array;
  /** The buttons and switches that are on, and when each springs back. */
  readonly #onUntilMs = new Map<Point, number>();
  readonly #settled = new Subject<void>();
  readonly #deeds = new Subject<Happening>();
  #nowMs: number;
  #nextEventMs = Infinity;
  #flashingSinceMs: number | undefined;
  #reds: Record<RedLamp, boolean> = { red_left: false, red_right: false };
  #revision = 0;
  #trainCount = 0;
  #stale = true;

  constructor(program: Program, nowMs = 0) {
    this.program = program;
    this.#nowMs = nowMs;
    this.#roles = new Map(program.points.map((point) => [point.role, point]));
    this.#modules = new Modules(program);
    this.#image = new Uint8Array(program.signals.length);
    this.booms = program.equipment.barriers.map((barrier) => new Boom(barrier));
    this.#drives = this.booms.map((boom) => this.#wireDrive(boom));
    this.tracks = layTracks(program.equipment);
    this.signaller = new Signaller(this);
    this.#sensors = fitSensors(this);
    this.#inputs = program.points
      .filter(({ direction }) => direction === 'input')
      .map((point) => ({
        point,
        part: nameOfPart({ kind: 'input', point: point.name }),
        sense: this.#sensors.get(point.role) ?? ((): boolean => this.#onUntilMs.has(point)),
      }));
    for (const point of this.switches) if (restsOn(point)) this.#onUntilMs.set(point, Infinity);
  }

  get nowMs(): number {
    return this.#nowMs;
  }

  /** The earliest time at which the equipment does anything of its own accord. */
  get nextEventMs(): number {
    this.#settle();
    return this.#nextEventMs;
  }

  /** Goes up whenever an input changes. */
  get revision(): number {
    this.#settle();
    return this.#revision;
  }

  /** Every input as the module sees it, as 0 or 1 by signal. */
  get inputImage(): Readonly<Uint8Array> {
    this.#settle();
    return this.#image;
  }

  /** Emits each time the equipment has taken up a change, for those who watch it. */
  get settled$(): Observable<void> {
    return this.#settled;
  }

  /** What is done to the equipment. `narrate` adds what the equipment does. */
  get deeds$(): Observable<Happening> {
    return this.#deeds;
  }

  /** Oldest first. Change one through `alter`. */
  get trains(): readonly Train[] {
    return this.#trains;
  }

  /** How many there have been. */
  get trainCount(): number {
    return this.#trainCount;
  }

  /** By `nameOfPart`. */
  get faults(): ReadonlyMap<string, Fault> {
    return this.#faults;
  }

  /** The inputs that no simulated equipment drives: buttons, switches, routes and the site's own. */
  get switches(): Point[] {
    return this.#inputs.map(({ point }) => point).filter(({ role }) => !this.#sensors.has(role));
  }

  get powered(): boolean {
    return !this.#faults.has(MAINS) || !this.#faults.has(STANDBY);
  }

  /** The cabinet's own flasher is working the reds. */
  get flasherRunning(): boolean {
    this.#settle();
    return this.#flashingSinceMs !== undefined;
  }

  /** Runs the equipment up to a time. An earlier time than the last changes nothing. */
  advance(nowMs: number): void {
    while (this.nextEventMs <= nowMs) {
      this.#moveTo(this.#nextEventMs);
      this.#expire();
      this.#stale = true;
      this.#settle();
      if (this.signaller.nextLookMs <= this.#nowMs) this.alter(() => this.signaller.look());
    }
    this.#moveTo(nowMs);
  }

  /** Whether a module answers. It does not while its link or all power is lost. */
  isReachable(device: string): boolean {
    return this.#faults.size === 0 || (this.powered && !this.#faults.has(nameOfPart({ kind: 'link', device })));
  }

  /** An input as the module sees it, or what an output holds. */
  read(point: Point): boolean {
    this.#settle();
    return point.direction === 'input' ? this.#image[point.signal] === 1 : this.#modules.isOn(point);
  }

  /** Sets an output. Call `feedWatchdog` as well, once for each request that writes. */
  write(point: Point, value: boolean): void {
    if (this.#modules.isOn(point) === value) return;
    this.#modules.put(point, value);
    this.#stale = true;
  }

  /** A write has reached a module. `Infinity` stands for writes that never cease, as virtual time skips them. */
  feedWatchdog(device: string, atMs = this.#nowMs): void {
    this.#modules.feed(device, atMs);
    this.#stale = true;
  }

  /** The module's watchdog has dropped its outputs, or it has never been written to. */
  hasDropped(device: string): boolean {
    return !this.#modules.isFed(device);
  }

  pointOf(role: string): Point | undefined {
    return this.#roles.get(role);
  }

  /** Whether the output with this role is there, on and powered. */
  isDriven(role: string): boolean {
    return this.#isLive(this.#roles.get(role));
  }

  /** By the controller or by the cabinet's flasher. */
  isRedDriven(lamp: RedLamp): boolean {
    this.#settle();
    return this.#reds[lamp];
  }

  /** The interlocking clears a signal when its route is set and the crossing releases it. */
  isClear({ name }: RailSignal): boolean {
    const route = this.#roles.get(`signal.${name}.route_set`);
    return this.isDriven(`signal.${name}.release`) && (route === undefined || this.isOn(route));
  }

  /** Where a button or switch really is, whatever its input reads. */
  isOn(point: Point): boolean {
    return this.#onUntilMs.has(point);
  }

  /** Adds a line to the timeline. */
  tell(text: string): void {
    this.#deeds.next({ atMs: this.#nowMs, text });
  }

  /** Makes a change, such as to a train, and has the equipment take it up. */
  alter(change: () => void, text?: string): void {
    if (text !== undefined) this.tell(text);
    change();
    this.#stale = true;
  }

  /** Presses a button, which springs back by itself. */
  press(point: Point, text = `${point.name} is pressed`): void {
    this.alter(() => this.#onUntilMs.set(point, this.#nowMs + PRESS_MS), text);
  }

  /** Turns a switch, or holds or lets go of a button. */
  turn(point: Point, on: boolean, text = `${point.name} is turned ${on ? 'on' : 'off'}`): void {
    this.alter(() => (on ? this.#onUntilMs.set(point, Infinity) : this.#onUntilMs.delete(point)), text);
  }

  addTrain(plan: TrainPlan): Train {
    const track = this.tracks.find(({ line }) => line.name === plan.line);
    if (track === undefined) throw new Problem(`${this.program.name} has no line "${plan.line}".`);
    if (this.#trains.length >= MOST_TRAINS) throw new Problem(`There are already ${MOST_TRAINS} trains.`);
    this.#trainCount += 1;
    const train = new Train(plan.name ?? String(this.#trainCount), track, plan);
    this.alter(() => this.#trains.push(train));
    this.#settle();
    return train;
  }

  removeTrain(train: Train): void {
    const index = this.#trains.indexOf(train);
    if (index >= 0) this.alter(() => this.#trains.splice(index, 1));
  }

  /** A part has one fault at a time: a new one takes the place of the last. */
  fail(fault: Fault): void {
    this.alter(() => this.#faults.set(nameOfPart(fault), fault), `Fault: ${describeFault(fault)}`);
    if (!this.powered) for (const { name } of this.program.devices) this.#modules.drop(name);
  }

  mend(part: Part): void {
    const name = nameOfPart(part);
    if (this.#faults.has(name)) this.alter(() => this.#faults.delete(name), `Mended: ${name}`);
  }

  #isLive(point: Point | undefined): boolean {
    return point !== undefined && this.#modules.isOn(point) && this.powered;
  }

  #wireDrive(boom: Boom): () => void {
    const { name, drive } = boom.barrier;
    const part = nameOfPart({ kind: 'barrier', barrier: name });
    const [hold, raise, lower] = ['hold_up', 'raise', 'lower'].map((end) => this.#roles.get(`barrier.${name}.${end}`));
    return () => {
      const fault = this.#faults.get(part);
      boom.fault = fault?.kind === 'barrier' ? fault : undefined;
      if (drive === 'gravity') boom.drive(this.#isLive(hold) ? 1 : -1);
      else boom.drive((Number(this.#isLive(raise)) - Number(this.#isLive(lower))) as Way);
    };
  }

  #moveTo(nowMs: number): void {
    const elapsedMs = nowMs - this.#nowMs;
    if (elapsedMs <= 0) return;
    for (const boom of this.booms) boom.move(elapsedMs);
    for (const train of this.#trains) train.move(elapsedMs);
    this.#nowMs = nowMs;
  }

  #expire(): void {
    for (const [point, untilMs] of this.#onUntilMs) if (untilMs <= this.#nowMs) this.#onUntilMs.delete(point);
    for (const train of this.#trains.filter(({ gone }) => gone)) this.removeTrain(train);
    for (const device of this.#modules.starved(this.#nowMs)) {
      this.alter(() => this.#modules.drop(device), `The watchdog of ${device} drops every output`);
    }
  }

  /** Works out what follows from the last change: how things move, what the inputs read and when the next event is. */
  #settle(): void {
    if (!this.#stale) return;
    this.#stale = false;
    let soonestMs = Infinity;
    for (const drive of this.#drives) drive();
    for (const boom of this.booms) soonestMs = Math.min(soonestMs, boom.msToNextEvent);
    for (const train of this.#trains) {
      const signal = train.signalAhead;
      train.drive(signal === undefined || this.isClear(signal));
      soonestMs = Math.min(soonestMs, train.gone ? 0 : train.msToNextEvent);
    }
    let nextMs = Math.min(this.#nowMs + soonestMs, this.#flash(), this.#modules.nextDropMs, this.signaller.nextLookMs);
    for (const untilMs of this.#onUntilMs.values()) nextMs = Math.min(nextMs, untilMs);
    this.#nextEventMs = nextMs;
    this.#sense();
    this.#settled.next();
  }

  /** Drives the reds, and gives the time at which the cabinet's own flasher next changes over. */
  #flash(): number {
    const healthy = this.#roles.get('healthy');
    const wanted = healthy && !this.#isLive(healthy) && this.powered && this.booms.some(({ raised }) => !raised);
    const sinceMs = (this.#flashingSinceMs = wanted ? (this.#flashingSinceMs ?? this.#nowMs) : undefined);
    // The small addition keeps a time that rounds down from counting as the flash before.
    const flashes = sinceMs === undefined ? NaN : Math.floor((this.#nowMs - sinceMs + 0.001) / FLASH_MS);
    this.#reds.red_left = flashes % 2 === 0 || this.isDriven('red_left');
    this.#reds.red_right = flashes % 2 === 1 || this.isDriven('red_right');
    return sinceMs === undefined ? Infinity : sinceMs + (flashes + 1) * FLASH_MS;
  }

  #sense(): void {
    const { powered } = this;
    for (const { point, part, sense } of this.#inputs) {
      const fault = this.#faults.size === 0 ? undefined : this.#faults.get(part);
      const bit = powered && (fault?.kind === 'input' ? fault.value : sense()) ? 1 : 0;
      if (this.#image[point.signal] === bit) continue;
      this.#image[point.signal] = bit;
      this.#revision += 1;
    }
  }
}
