/** One crossing of the demo: a simulated cabinet in this process, and a real controller in another. */
import { narrate } from '../../assurance/simulator/narrator.ts';
import type { Program } from '../../dsl/program.ts';
import type { SimulatedCrossing } from '../../io/web/demo/protocol.ts';
import type { ServedCabinet } from '../serve-cabinet.ts';
import { type Child, startChild } from './children.ts';
import { LOOPBACK } from './free-ports.ts';
import { cabinetLevers, faultLevers, overrunLevers, signallerLevers, trainLevers } from './levers.ts';
import { type WorkingLever, workRoutes } from './levers.ts';

/** A crossing that has not opened the road by now has its start-up told after all. */
const LONGEST_START_MS = 30_000;

export interface SitePlan {
  readonly file: string;
  readonly program: Program;
  readonly stateDir: string;
  /** By device. */
  readonly urls: ReadonlyMap<string, string>;
  readonly opcuaPort: number;
  readonly httpPort: number;
}

export interface SiteEvents {
  tell(text: string): void;
  /** The controller has ended without ever opening the road. */
  onFailure(stderr: string): void;
}

export class Site {
  readonly plan: SitePlan;
  readonly #served: ServedCabinet;
  readonly #events: SiteEvents;
  readonly #trains: readonly WorkingLever[];
  readonly #levers: readonly WorkingLever[];
  readonly #startedMs = performance.now();
  #controller: Child | undefined;
  #told = false;
  #latest = 'The controller is starting';
  #trainsSent = 0;

  constructor(plan: SitePlan, served: ServedCabinet, events: SiteEvents) {
    const { cabinet } = served;
    this.plan = plan;
    this.#served = served;
    this.#events = events;
    this.#trains = trainLevers(cabinet);
    const kill: WorkingLever = {
      group: 'Faults',
      label: 'Controller is killed',
      isOn: () => this.#controller === undefined,
      pull: (on) => (on ? this.#killController() : this.#startController()),
    };
    const trains = [...this.#trains, ...overrunLevers(cabinet)];
    this.#levers = [...signallerLevers(cabinet), ...trains, ...cabinetLevers(cabinet), ...faultLevers(cabinet), kill];
    served.act(() => (cabinet.signaller.onDuty = true));
    narrate(cabinet).subscribe(({ text }) => this.#told && this.#tell(text));
    this.#startController();
  }

  /** The controller is driving the cabinet. */
  get inCharge(): boolean {
    const { cabinet } = this.#served;
    if (cabinet.pointOf('healthy')) return cabinet.isDriven('healthy');
    return cabinet.program.devices.every(({ name }) => !cabinet.hasDropped(name));
  }

  tick(): void {
    this.#served.act(workRoutes);
    if (this.#told) return;
    if (this.#atRest) this.#tell('Ready: the controller is in charge and the road is open');
    else if (performance.now() - this.#startedMs > LONGEST_START_MS) this.#tell('The road has not opened');
  }

  /** Sends the next train of the timetable, unless the crossing is busy or somebody is trying something there. */
  sendTimetabledTrain(): boolean {
    const lever = this.#trains[this.#trainsSent % this.#trains.length];
    if (lever === undefined || !this.#atRest || this.#levers.some(({ isOn }) => isOn?.())) return false;
    this.#trainsSent += 1;
    this.pull(lever.label, true);
    return true;
  }

  pull(label: string, on: boolean): void {
    const lever = this.#levers.find((each) => each.label === label);
    if (lever === undefined || lever.isBarred?.() || lever.isOn?.() === on) return;
    this.#told = true;
    this.#served.act(() => lever.pull(on));
  }

  state(): SimulatedCrossing {
    const levers = this.#levers.map(({ group, label, isOn, isBarred }) => {
      return { group, label, on: isOn?.(), barred: isBarred?.() ?? false };
    });
    return { name: this.plan.program.name, levers, latest: this.#latest };
  }

  async close(): Promise<void> {
    const controller = this.#controller;
    this.#controller = undefined;
    await controller?.stop();
    await this.#served.close();
  }

  get #atRest(): boolean {
    const { cabinet } = this.#served;
    const lit = ['amber', 'red_left', 'red_right'].some((role) => cabinet.isDriven(role));
    // Where a signaller has left the barriers down, the next train is what gets them raised.
    const open = cabinet.signaller.onDuty || (!lit && cabinet.booms.every(({ raised }) => raised));
    return this.inCharge && open && cabinet.trains.length === 0;
  }

  #tell(text: string): void {
    this.#told = true;
    this.#latest = text;
    this.#events.tell(text);
  }

  #startController(): void {
    const { file, stateDir, urls, opcuaPort, httpPort } = this.plan;
    const devices = [...urls].flatMap(([name, url]) => ['--device', `${name}=${url}`]);
    const addresses = ['--opcua', `${LOOPBACK}:${opcuaPort}`, '--http', `${LOOPBACK}:${httpPort}`];
    const controller = startChild('../main', ['run', file, '--state-dir', stateDir, ...devices, ...addresses]);
    this.#controller = controller;
    if (this.#told) this.#tell('The controller is started again');
    void controller.ended.then((stderr) => {
      if (this.#controller !== controller) return;
      this.#controller = undefined;
      if (this.#told) this.#tell(`The controller has ended. Its last words: ${stderr.split('\n').at(-1)}`);
      else this.#events.onFailure(stderr);
    });
  }

  #killController(): void {
    this.#controller?.process.kill('SIGKILL');
    this.#controller = undefined;
    this.#tell('Fault: the controller is killed');
  }
}
