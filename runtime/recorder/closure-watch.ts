/** Finds the closures in an unbroken stretch of the record, through the points' standard roles. */
import type { Check, Clause, Program, SignalId } from '../../dsl/program.ts';
import { type Block, IDS_PER_BLOCK } from './archive.ts';
import type { Channel } from './channels.ts';
import type { BarrierTimes, Closure, MeasuredTiming } from './closure.ts';

/** Lights that go dark for less than this are only flashing. */
const DARK_MS = 1500;
/** A failed crossing may stay closed for days, so its trace and lists are cut short. */
const MOST_TRACED = 50_000;
const MOST_LISTED = 1000;
/** For each check, so that one which comes with every flash cannot crowd out the rest. */
const MOST_TIMED = 200;

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

interface Draft extends Mutable<Omit<Closure, 'alarms' | 'remarks' | 'traces'>> {
  readonly fromMs: number;
  readonly arrivalsMs: number[];
  readonly barriers: (Mutable<BarrierTimes> & { orderedUpMs?: number })[];
  readonly timings: MeasuredTiming[];
  readonly alarms: Set<string>;
  readonly remarks: Set<string>;
  readonly traces: Map<SignalId, { name: string; initial: boolean; changesMs: number[] }>;
  traced: number;
  /** When the road last came to look open. */
  openSinceMs?: number | undefined;
}

type Role = SignalId | undefined;

interface Roles {
  readonly amber: Role;
  readonly reds: readonly Role[];
  readonly islands: readonly Role[];
  readonly barriers: readonly ({ name: string } & Record<'holdUp' | 'lower' | 'raise' | 'raised' | 'lowered', Role>)[];
}

function rolesOf({ points, equipment }: Program): Roles {
  const role = (name: string): Role => points.find((point) => point.role === name)?.signal;
  return {
    amber: role('amber'),
    reds: [role('red_left'), role('red_right')],
    islands: equipment.lines.map(({ name }) => role(`track.${name}.island.clear`)),
    barriers: equipment.barriers.map(({ name }) => {
      const part = (suffix: string): Role => role(`barrier.${name}.${suffix}`);
      return {
        name,
        holdUp: part('hold_up'),
        lower: part('lower'),
        raise: part('raise'),
        raised: part('raised'),
        lowered: part('lowered'),
      };
    }),
  };
}

export class ClosureWatch {
  /** Closures are added as they end, for the caller to take. */
  readonly ended: Closure[] = [];
  readonly #program: Program;
  readonly #roles: Roles;
  readonly #traced: readonly Channel[];
  readonly #values: Uint8Array;
  readonly #alarms: ReadonlyMap<SignalId, string>;
  readonly #checks: { clause: Clause; check: Check; place: number; sinceMs?: number | undefined }[];
  /** The signals whose changes can alter any figure: most scans change none of them. */
  readonly #watched: Uint8Array;
  #changed: readonly SignalId[] = [];
  /** How many timings of each check the draft holds. */
  readonly #timed = new Map<Check, number>();
  #draft: Draft | undefined;
  #startingUp: boolean;
  /** False while a closure that began before the first block is still going on. */
  #sawOpen: boolean;
  #lastMs: number;
  #place = 0;

  constructor({ program, channels, snapshot, head }: Block, withTraces: boolean) {
    this.#program = program;
    this.#roles = rolesOf(program);
    this.#traced = withTraces ? channels.filter(({ kind }) => kind !== 'timing' && kind !== 'request') : [];
    this.#values = snapshot.values.slice();
    this.#alarms = new Map(program.alarms.map(({ signal, name }) => [signal, name]));
    const timed = new Set(channels.map(({ signal }) => signal));
    this.#checks = program.clauses.flatMap((clause) =>
      clause.checks.flatMap((check, place) =>
        timed.has(check.timing?.pending ?? -1) ? [{ clause, check, place }] : [],
      ),
    );
    const { amber, reds, islands, barriers } = this.#roles;
    const parts = barriers.flatMap(({ holdUp, lower, raise, raised, lowered }) => [
      holdUp,
      lower,
      raise,
      raised,
      lowered,
    ]);
    const timings = channels.filter(({ kind }) => kind === 'timing').map(({ signal }) => signal);
    const watched = new Set([
      amber,
      ...reds,
      ...islands,
      ...parts,
      ...timings,
      ...this.#alarms.keys(),
      program.system.ioOk,
    ]);
    this.#watched = this.#values.map((_, signal) => Number(watched.has(signal)));
    this.#startingUp = head.seq === 0;
    this.#sawOpen = this.#startingUp || !this.#isLit();
    this.#lastMs = snapshot.nowMs;
  }

  /** The start of the closure under way, if there is one. */
  get startedMs(): number | undefined {
    return this.#draft?.startedMs;
  }

  add({ head, entries, snapshot }: Block): void {
    this.#place = head.id * IDS_PER_BLOCK;
    for (const { nowMs, changed } of entries) {
      this.#place += 1;
      this.#lastMs = nowMs;
      if (nowMs - (this.#draft?.openSinceMs ?? Infinity) > DARK_MS) this.finish('opened');
      let matters = false;
      for (const signal of changed) {
        this.#values[signal] = 1 - (this.#values[signal] as number);
        matters ||= this.#watched[signal] === 1;
      }
      this.#changed = changed;
      if (matters) this.#step(nowMs, snapshot.wallOffsetMs);
      if (this.#draft && this.#traced.length > 0) this.#trace(this.#draft, nowMs);
    }
  }

  /** Ends the closure under way. If the road already looks open, that is how it ended. */
  finish(ending: Closure['ending']): void {
    if (this.#draft === undefined) return;
    const { fromMs, openSinceMs, alarms, remarks, traces, traced, barriers, ...closure } = this.#draft;
    if (traced > MOST_TRACED) remarks.add('trace cut short');
    const closedMs = (openSinceMs ?? this.#lastMs) - fromMs;
    for (const barrier of barriers) delete barrier.orderedUpMs;
    for (const trace of traces.values()) trace.changesMs = trace.changesMs.filter((atMs) => atMs <= closedMs);
    const lists = { barriers, alarms: [...alarms], remarks: [...remarks], traces: [...traces.values()] };
    this.ended.push({ ...closure, ...lists, closedMs, ending: openSinceMs === undefined ? ending : 'opened' });
    this.#draft = undefined;
  }

  readonly #is = (signal: Role): boolean => signal !== undefined && this.#values[signal] === 1;
  readonly #rose = (signal: Role): boolean => this.#is(signal) && this.#changed.includes(signal as SignalId);
  readonly #fell = (signal: Role): boolean =>
    signal !== undefined && !this.#is(signal) && this.#changed.includes(signal);

  #isLit(): boolean {
    return this.#is(this.#roles.amber) || this.#roles.reds.some(this.#is);
  }

  #step(nowMs: number, wallOffsetMs: number): void {
    const { amber, reds, islands, barriers } = this.#roles;
    const { ioOk } = this.#program.system;
    // Lost inputs read false, which is no train.
    const arrivals = this.#is(ioOk) ? islands.filter(this.#fell).length : 0;
    const lit = this.#isLit();
    const open = !lit && barriers.every(({ raised }) => raised === undefined || this.#is(raised));
    if (this.#rose(amber)) this.finish('reclosed');
    this.#sawOpen ||= open || this.#rose(amber);
    if (!this.#draft && this.#sawOpen && (lit || arrivals > 0)) this.#begin(nowMs, wallOffsetMs);
    if (open) this.#startingUp = false;
    const draft = this.#draft;
    this.#timeChecks(nowMs);
    if (draft === undefined) return;
    const atMs = nowMs - draft.fromMs;
    if (reds.some(this.#is)) draft.redsMs ??= atMs;
    for (let left = arrivals; left > 0 && draft.arrivalsMs.length < MOST_LISTED; left -= 1) draft.arrivalsMs.push(atMs);
    if (arrivals > 0 && !lit && (draft.openSinceMs !== undefined || barriers.length > 0 || atMs === 0)) {
      draft.remarks.add('island occupied with no lights');
    }
    if (this.#fell(ioOk)) draft.remarks.add('I/O lost');
    for (const signal of this.#changed) {
      const alarm = this.#alarms.get(signal);
      if (alarm !== undefined && this.#is(signal)) draft.alarms.add(alarm);
    }
    if (this.#is(ioOk)) this.#timeBarriers(draft, atMs);
    draft.openSinceMs = open ? (draft.openSinceMs ?? nowMs) : undefined;
  }

  #begin(fromMs: number, wallOffsetMs: number): void {
    const traces: Draft['traces'] = new Map();
    for (const { signal } of this.#traced) {
      const initial = this.#is(signal) !== this.#changed.includes(signal);
      traces.set(signal, { name: this.#program.signals[signal]?.name ?? '', initial, changesMs: [] });
    }
    const stopping = this.#is(this.#program.system.stopping);
    this.#draft = {
      id: this.#place,
      fromMs,
      startedMs: Math.round(fromMs + wallOffsetMs),
      program: this.#program,
      ending: 'unfinished',
      closedMs: 0,
      arrivalsMs: [],
      barriers: this.#roles.barriers.map(({ name }) => ({ name })),
      timings: [],
      alarms: new Set(),
      remarks: new Set([...(this.#startingUp ? ['start-up'] : []), ...(stopping ? ['orderly stop'] : [])]),
      traces,
      traced: 0,
    };
    this.#startingUp = false;
    this.#timed.clear();
  }

  #timeBarriers(draft: Draft, atMs: number): void {
    this.#roles.barriers.forEach(({ holdUp, lower, raise, raised, lowered }, at) => {
      const times = draft.barriers[at] as Draft['barriers'][number];
      if (this.#fell(holdUp) || this.#rose(lower)) times.orderedDownMs ??= atMs;
      if (this.#rose(holdUp) || this.#rose(raise)) times.orderedUpMs = atMs;
      if (this.#rose(lowered) && times.orderedDownMs !== undefined) times.lowerMs ??= atMs - times.orderedDownMs;
      if (this.#rose(raised) && atMs > (times.orderedUpMs ?? Infinity)) times.raiseMs = atMs - (times.orderedUpMs ?? 0);
    });
  }

  #timeChecks(nowMs: number): void {
    for (const watch of this.#checks) {
      const { pending, met, earliestMs, latestMs } = watch.check.timing as NonNullable<Check['timing']>;
      const draft = this.#draft;
      const isMet = this.#rose(met);
      const sinceMs = watch.sinceMs ?? (isMet && !this.#fell(pending) ? nowMs : undefined);
      if (isMet || this.#fell(pending)) {
        watch.sinceMs = undefined;
        const timed = this.#timed.get(watch.check) ?? 0;
        if (draft && sinceMs !== undefined && timed < MOST_TIMED) {
          this.#timed.set(watch.check, timed + 1);
          const about = {
            clause: watch.clause.id,
            check: watch.place,
            cite: watch.clause.cite,
            text: watch.check.text,
          };
          const span = { fromMs: sinceMs - draft.fromMs, toMs: nowMs - draft.fromMs };
          draft.timings.push({ ...about, ...span, met: isMet, earliestMs, latestMs });
        }
      }
      if (this.#rose(pending)) watch.sinceMs = nowMs;
    }
  }

  #trace(draft: Draft, nowMs: number): void {
    for (const signal of this.#changed) {
      const trace = draft.traces.get(signal);
      if (trace && ++draft.traced <= MOST_TRACED) trace.changesMs.push(nowMs - draft.fromMs);
    }
  }
}
