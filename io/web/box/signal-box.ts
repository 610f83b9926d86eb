/** The signal box itself: its crossings, their alarms, who is on duty, and what a logged-in person may do. */
import { randomUUID } from 'node:crypto';
import { concat, defer, type Observable, of, Subject } from 'rxjs';
import type { Log } from '../../../runtime/ports.ts';
import { ACCEPTED, type Answer, type Credentials, type Operator, refused } from '../../opcua/client/ports.ts';
import { decideDuty, type DutyReport, type Sharing, type Verdict, whyNotThere } from './duty.ts';
import { type Login, Logins } from './logins.ts';
import type { BoxState, PanelMessage } from './protocol.ts';
import type { Watch } from './watch.ts';

const SPEAK_EVERY_MS = 500;
const RECENT_MS = 3000;
const UNSHARED: Verdict = { here: true, note: '' };

export interface SignalBoxParts {
  readonly name: string;
  readonly watches: readonly Watch[];
  /** By name. Each gives its report only while that is fresh. */
  readonly neighbours: ReadonlyMap<string, { report(): DutyReport | undefined }>;
  /** Monotonic, in milliseconds. */
  readonly now: () => number;
  readonly log: Log;
}

export class SignalBox {
  readonly logins: Logins;
  readonly #parts: SignalBoxParts;
  readonly #changes = new Subject<PanelMessage>();
  #spokeMs = -Infinity;
  #closure: string | undefined;

  constructor(parts: SignalBoxParts) {
    this.#parts = parts;
    this.logins = new Logins(parts.now);
  }

  get messages$(): Observable<PanelMessage> {
    const { watches } = this.#parts;
    const whole = (): PanelMessage => {
      return { box: this.#state(), sheets: watches.map((it) => it.sheet), states: watches.map((it) => it.state) };
    };
    return concat(
      defer(() => of(whole())),
      this.#changes,
    );
  }

  /** Looks at every crossing once. The box works at its own pace, however fast the crossings speak. */
  tick(): void {
    const [nowMs, wallMs] = [this.#parts.now(), Date.now()];
    const sheets = [];
    const states = [];
    for (const watch of this.#parts.watches) {
      const { sheet, state } = watch;
      watch.update(nowMs, wallMs, this.#verdict(watch));
      if (watch.sheet !== sheet) sheets.push(watch.sheet);
      if (watch.state !== state) states.push(watch.state);
      if (watch.state.duty.here !== state.duty.here) this.#changeDuty(watch);
    }
    for (const login of this.logins.lapsed()) void this.logOut(login);
    if (sheets.length + states.length === 0 && nowMs - this.#spokeMs < SPEAK_EVERY_MS) return;
    this.#spokeMs = nowMs;
    this.#changes.next({ box: this.#state(), sheets, states });
  }

  dutyReport(): DutyReport {
    const { name: box, watches } = this.#parts;
    const sees = watches.filter(({ state }) => state.reading !== undefined).map(({ name }) => name);
    const covers = watches.flatMap((watch) => {
      const closure = watch.state.duty.here ? this.#verdict(watch).covers : undefined;
      return closure === undefined ? [] : [{ crossing: watch.name, closure }];
    });
    return { version: 1, box, closure: this.#closure, attended: this.logins.attended, sees, covers };
  }

  /** A press can lie in a socket while the network or this process is stalled, and must not be obeyed afterwards. */
  isRecent(shownMs: number): boolean {
    return Math.abs(this.#parts.now() - shownMs) <= RECENT_MS;
  }

  async logIn(credentials: Credentials): Promise<Login> {
    const login = await this.logins.logIn(credentials, this.#parts.watches);
    this.#parts.log.info(`${login.user} logged in as a ${login.role}`);
    return login;
  }

  logOut(login: Login): Promise<void> {
    this.#parts.log.info(`${login.user} is logged out`);
    return this.logins.logOut(login);
  }

  setClosed(login: Login, closed: boolean): Answer {
    let refusal = closed ? this.#whyNotClose() : '';
    if (login.role !== 'signaller') refusal = 'Only a signaller may open or close the box';
    if (refusal === '') this.#closure = closed ? (this.#closure ?? randomUUID()) : undefined;
    return this.#logged(login, closed ? 'close the box' : 'open the box', refusal === '' ? ACCEPTED : refused(refusal));
  }

  command(login: Login, crossing: string, command: string): Promise<Answer> {
    return this.#act(login, crossing, JSON.stringify(command), (operator) => operator.command(command));
  }

  setControl(login: Login, crossing: string, take: boolean): Promise<Answer> {
    return this.#act(login, crossing, take ? 'take control' : 'give up control', (operator) => {
      return take ? operator.takeControl() : operator.releaseControl();
    });
  }

  acknowledge(login: Login, crossing: string, alarm: string, serial: number): Promise<Answer> {
    return this.#act(login, crossing, `acknowledge ${JSON.stringify(alarm)}`, async (operator, { alarms }) => {
      const waiting = alarms.waiting(alarm, serial);
      if (waiting === undefined) return refused('The alarm has changed since it was shown');
      const answer = waiting === 'crossing' ? await operator.acknowledge(alarm) : ACCEPTED;
      if (answer.result === 'accepted') alarms.acknowledge(alarm, serial);
      return answer;
    });
  }

  async #act(
    login: Login,
    crossing: string,
    what: string,
    action: (operator: Operator, watch: Watch) => Promise<Answer>,
  ): Promise<Answer> {
    const watch = this.#parts.watches.find(({ name }) => name === crossing);
    const operator = login.operators.get(crossing);
    if (watch === undefined || operator === undefined) return refused('This box has no such crossing');
    const { here, note } = watch.state.duty;
    return this.#logged(login, `${what} at ${crossing}`, here ? await action(operator, watch) : refused(note));
  }

  #logged({ user }: Login, what: string, answer: Answer): Answer {
    this.#parts.log.info(`${user}: ${what}: ${answer.result}${answer.reason === '' ? '' : ` (${answer.reason})`}`);
    return answer;
  }

  /** A box that stands down must not keep the other from working the crossing. */
  #changeDuty({ name, state }: Watch): void {
    this.#parts.log.info(`${name}: ${state.duty.note || 'Monitored here'}`);
    if (state.duty.here) return;
    for (const { user, operators } of this.logins.all()) {
      if (user === state.reading?.holder) void operators.get(name)?.releaseControl();
    }
  }

  #sharing({ name: crossing, link }: Watch): Sharing | undefined {
    const { name: first, standby } = link.description?.signalBox ?? {};
    const { name, neighbours } = this.#parts;
    if (first === undefined || standby === undefined || (name !== first && name !== standby)) return undefined;
    const [part, otherBox] = name === first ? (['first', standby] as const) : (['standby', first] as const);
    return { crossing, part, otherBox, report: neighbours.get(otherBox)?.report() };
  }

  #verdict(watch: Watch): Verdict {
    const sharing = this.#sharing(watch);
    return sharing === undefined ? UNSHARED : decideDuty(sharing, this.#closure);
  }

  #whyNotClose(): string {
    for (const watch of this.#parts.watches) {
      const sharing = this.#sharing(watch);
      const reason = sharing === undefined ? `No other box can take ${watch.name}` : whyNotThere(sharing);
      if (reason !== '') return reason;
    }
    return '';
  }

  #state(): BoxState {
    const { name, neighbours, now } = this.#parts;
    const handOver = { closed: this.#closure !== undefined, refusal: this.#whyNotClose() };
    return { name, wallMs: Date.now(), nowMs: Math.floor(now()), handOver: neighbours.size > 0 ? handOver : undefined };
  }
}
