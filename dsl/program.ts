/**
 * The flat program: what a crossing file compiles to. The controller, simulator, ladder, prover and report all read
 * this one structure. It is plain JSON data, so it crosses process boundaries unchanged.
 */

/** A stretch of source text. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly length: number;
  /** For text inside a block: the line of the crossing that brought the block in. */
  readonly via?: Place;
}

/** An index into `Program.signals`. */
export type SignalId = number;

/**
 * A contact reads one signal: `now` in this scan, `previous` as the last scan left it, `starts` when it is true now
 * and was not, `ends` when it was true and is not. Before the first scan every signal is false, except that a
 * retained latch has its stored value.
 */
export interface Contact {
  readonly op: 'now' | 'previous' | 'starts' | 'ends';
  readonly signal: SignalId;
}

export type Expr =
  | Contact
  | { readonly op: 'const'; readonly value: boolean }
  | { readonly op: 'not'; readonly arg: Expr }
  | { readonly op: 'and' | 'or'; readonly args: readonly Expr[] };

/** A value given to the scan from outside: a field point, a remote command, a time-of-day window or a system fact. */
export interface InputRule {
  readonly kind: 'input';
  readonly source: 'point' | 'command' | 'window' | 'system';
}

export interface RungRule {
  readonly kind: 'rung';
  readonly when: Expr;
}

/** Keeps its value until set or reset; `priority` decides when both are true. */
export interface LatchRule {
  readonly kind: 'latch';
  readonly set: Expr;
  readonly reset: Expr;
  readonly priority: 'set' | 'reset';
  /** Present when the latch survives a restart. `restrictive` is its value when the stored one cannot be trusted. */
  readonly retained?: { readonly restrictive: boolean };
}

/**
 * - `on_delay`: true once `now - since >= presetMs`, where `since` is the scan in which `when` became true.
 * - `off_delay`: true while `when` is, and then while `now - since < presetMs`, where `since` is the scan in which
 *   `when` became false.
 * - `flasher`: false while `when` is false. True in the scan in which `when` becomes true; it then changes over in the
 *   first scan with `now - since >= presetMs`, where `since` is the scan of the last change.
 *
 * A preset is always above zero.
 */
export interface TimerRule {
  readonly kind: 'on_delay' | 'off_delay' | 'flasher';
  readonly when: Expr;
  readonly presetMs: number;
}

export type Rule = InputRule | RungRule | LatchRule | TimerRule;

export interface Signal {
  /** Unique in the program. Generated names contain `#`; a term's name starts with `term:`. */
  readonly name: string;
  readonly description: string;
  /** `logic` is the inputs and what drives the crossing; `watch` is the clauses and system alarms, which no logic reads. */
  readonly part: 'logic' | 'watch';
  /** The block instance that holds the rule, such as `AHB / Passage(main, a)`; empty at the crossing's top level. */
  readonly block: string;
  readonly place: Place;
  readonly rule: Rule;
}

export type Table = 'discrete' | 'coil' | 'input_register' | 'holding_register';

/** A field point. Its safe value is false; `inverted` means that the wire carries the opposite. */
export interface Point {
  /** The site's name for it, which is also its signal's name. */
  readonly name: string;
  /** The standard name that library logic and the simulator know it by; the same as `name` unless the site differs. */
  readonly role: string;
  readonly description: string;
  readonly direction: 'input' | 'output';
  readonly signal: SignalId;
  readonly device: string;
  readonly unit: number;
  readonly table: Table;
  /** Zero-based, as on the wire. */
  readonly address: number;
  /** 0 to 15, for a register. */
  readonly bit?: number;
  readonly inverted: boolean;
  readonly place: Place;
}

export interface RegisterWrite {
  readonly address: number;
  readonly value: number;
}

/** How to work a module's own watchdog. Writes go to holding registers of the device's unit, in order. */
export interface Watchdog {
  readonly setup: readonly RegisterWrite[];
  /** The watchdog has tripped when `(register & mask) === tripped`. */
  readonly status?: {
    readonly table: 'input_register' | 'holding_register';
    readonly address: number;
    readonly mask: number;
    readonly tripped: number;
  };
  readonly reset: readonly RegisterWrite[];
}

export interface Device {
  readonly name: string;
  readonly url: string;
  /** The unit of its watchdog, and of its points unless they name another. */
  readonly unit: number;
  /** Inputs older than this take their safe value. */
  readonly staleMs: number;
  readonly watchdog?: Watchdog;
  /** The system input that is true while its inputs are fresh. */
  readonly ok: SignalId;
  readonly place: Place;
}

export type End = 'a' | 'b';

/** Sections in order: `a`, `a_inner` if a signal protects end a, `island`, `b_inner` likewise, `b`. */
export interface Line {
  readonly name: string;
  readonly speedMps: number;
  /** From the outer end of each approach section, where its treadle is, to the near end of the island. */
  readonly strikeInM: number;
  readonly islandM: number;
  readonly place: Place;
}

export interface Barrier {
  readonly name: string;
  /** `gravity` has a `hold_up` output; `motor` has `lower` and `raise`. */
  readonly drive: 'gravity' | 'motor';
  readonly group: 'entry' | 'exit';
  readonly side: End;
  /** How long the simulated machine takes from one end of its travel to the other. */
  readonly lowerMs: number;
  readonly raiseMs: number;
}

export interface RoadSignal {
  readonly name: string;
  readonly side: End;
}

export interface RailSignal {
  readonly name: string;
  /** Its number on the railway, or its name. */
  readonly label: string;
  readonly line: string;
  readonly end: End;
  /** From the signal to the near end of the island. */
  readonly distanceM: number;
}

/** What stands at the crossing. Its points are found by `Point.role`. */
export interface Equipment {
  readonly lines: readonly Line[];
  readonly barriers: readonly Barrier[];
  readonly roadSignals: readonly RoadSignal[];
  readonly railSignals: readonly RailSignal[];
}

export interface Command {
  readonly name: string;
  readonly label: string;
  /** The input that is true for one scan when the command comes from a client. */
  readonly request: SignalId;
  /** The wired button that gives the same command, if there is one. */
  readonly button?: SignalId;
  /** True in the scan in which it is given, either way. */
  readonly given: SignalId;
  /** Given, and no refusal holds. */
  readonly accepted: SignalId;
  /** The first whose signal is true is the reason that it is, or would be, refused. */
  readonly refusals: readonly { readonly reason: string; readonly signal: SignalId }[];
}

/** Something shown to the signaller. Its signal is named `indication.<name>` or `alarm.<name>`. */
export interface Annunciation {
  readonly name: string;
  readonly label: string;
  readonly signal: SignalId;
  /** The paragraph of the Order that requires it; absent on extras and maintenance alarms. */
  readonly requiredBy?: string;
}

export type Indication = Annunciation;

export interface Alarm extends Annunciation {
  /** `crossing` alarms are written in the language; the compiler adds the `system` and `clause` ones. */
  readonly origin: 'crossing' | 'system' | 'clause';
  /** Set when it means that an indication has been missing for a time, which a signal box must also time itself. */
  readonly missing?: { readonly indication: string; readonly afterMs: number };
}

/** One executable line of a clause, lowered to `watch` signals. */
export interface Check {
  /** The line as written, with block parameters filled in. */
  readonly text: string;
  /** True in a scan in which the check has something to say. If it never can be, the check is vacuous. */
  readonly trigger: SignalId;
  /** True in a scan in which the check is broken. */
  readonly breach: SignalId;
  /** For `after ... expect`: `pending` is true from the trigger until it is met or excused. */
  readonly timing?: {
    readonly pending: SignalId;
    /** True in the scan in which it is met. */
    readonly met: SignalId;
    readonly earliestMs?: number;
    readonly latestMs?: number;
  };
  readonly place: Place;
}

/** A parameter that the compiler held to a clause's window. */
export interface Limit {
  readonly parameter: string;
  readonly valueMs: number;
  readonly leastMs: number;
  readonly mostMs: number;
}

/** The compiler's sum for one line: `strikeInM / speedMps - delayMs` is the warning that its fastest train gets. */
export interface WarningSum {
  readonly line: string;
  readonly requiredMs: number;
  readonly delayMs: number;
  readonly givenMs: number;
  readonly neededM: number;
}

export interface Clause {
  /** Unique, made from `cite`; letters, digits and underscores. */
  readonly id: string;
  /** The paragraph, or a reading's short title. Several clauses may share one. */
  readonly cite: string;
  readonly text: string;
  /** A `lemma` is a stepping stone for the prover: it may read the logic's own coils, and trips nothing. */
  readonly kind: 'logic' | 'equipment' | 'site' | 'lemma';
  /** An engineering decision, not the Order's words. */
  readonly reading: boolean;
  readonly checks: readonly Check[];
  readonly limits: readonly Limit[];
  readonly warnings: readonly WarningSum[];
  readonly place: Place;
}

/** Something that the prover takes for granted in every scan. */
export interface Assumption {
  readonly text: string;
  readonly holds: SignalId;
  readonly place: Place;
}

/** A time-of-day window, in minutes after local midnight. It runs past midnight when `toMin` is the smaller. */
export interface Window {
  readonly signal: SignalId;
  readonly fromMin: number;
  readonly toMin: number;
}

/** The signals through which the controller and the program speak to each other. */
export interface SystemSignals {
  /** Input: this scan began more than `longestScanMs` after the last. It excuses the deadlines then running. */
  readonly late: SignalId;
  /** Input: an orderly stop has been asked for. It stays true. */
  readonly stopping: SignalId;
  /** Input: the event record is not being kept. */
  readonly recorderFault: SignalId;
  /** Input: the retained state was damaged at start-up, or cannot be written. */
  readonly retainedFault: SignalId;
  /** Every device is `ok`. */
  readonly ioOk: SignalId;
  /** The logic has finished its orderly stop. */
  readonly stopped: SignalId;
  /** A logic clause has been broken since start-up: the controller holds every output false. */
  readonly tripped: SignalId;
}

export interface SourceText {
  readonly file: string;
  readonly text: string;
}

export interface Program {
  readonly name: string;
  /** What to call it on a panel or report. */
  readonly title: string;
  /** The legal name of its Order; empty if none is given. */
  readonly order: string;
  readonly timeZone: string;
  /** The box that monitors it, and the one that takes over while that is closed. */
  readonly signalBox?: { readonly name: string; readonly standby?: string };
  /** The longest gap between two scans for which deadlines are promised. */
  readonly longestScanMs: number;
  /** SHA-256, in hexadecimal, of all that decides behaviour. Comments and layout do not change it. */
  readonly fingerprint: string;
  /** In dependency order: only a `previous` contact reads its own or a later signal. */
  readonly signals: readonly Signal[];
  readonly system: SystemSignals;
  readonly points: readonly Point[];
  readonly devices: readonly Device[];
  readonly equipment: Equipment;
  readonly windows: readonly Window[];
  readonly commands: readonly Command[];
  readonly indications: readonly Indication[];
  readonly alarms: readonly Alarm[];
  readonly clauses: readonly Clause[];
  readonly assumptions: readonly Assumption[];
  /** The arguments of the crossing's `logic` blocks, defaults included, as written. */
  readonly parameters: readonly { readonly name: string; readonly value: string }[];
  /** Every file that went into it, the crossing's own first. */
  readonly sources: readonly SourceText[];
}
