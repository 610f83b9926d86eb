/** What the box tells its page. */
import type { Reading } from '../../opcua/client/ports.ts';
import type { CrossingDescription, Role } from '../../opcua/model.ts';

/** What seldom changes about a crossing. */
export interface CrossingSheet {
  readonly name: string;
  readonly description?: CrossingDescription;
  readonly hasCamera: boolean;
  readonly maintainerPage?: string;
}

export interface AlarmRow {
  /** The crossing's name for the alarm. The box's own start with `box:`. */
  readonly name: string;
  /** Goes up each time that it rises, so that nobody acknowledges a rise that they have not seen. */
  readonly serial: number;
  readonly label: string;
  readonly severity: number;
  readonly requiredBy?: string;
  readonly state: 'active' | 'cleared' | 'unknown';
  readonly acknowledged: boolean;
  /** Wall-clock time. */
  readonly raisedMs: number;
}

export interface Duty {
  /** This box must watch the crossing and answer its alarms. */
  readonly here: boolean;
  /** Who watches it and why, where two boxes share it; otherwise empty. */
  readonly note: string;
}

export interface CrossingState {
  readonly name: string;
  /** Absent while the crossing's state is unknown. */
  readonly reading?: Omit<Reading, 'alarms'>;
  /** Why it is unknown. */
  readonly problem: string;
  readonly duty: Duty;
  /** Those that stand, or wait to be acknowledged. */
  readonly alarms: readonly AlarmRow[];
}

export interface BoxState {
  readonly name: string;
  readonly wallMs: number;
  /** On the box's monotonic clock. A request gives the latest back as `shownMs`, to prove that it is recent. */
  readonly nowMs: number;
  /** Absent for a box that has no neighbour to hand over to. */
  readonly handOver?: {
    readonly closed: boolean;
    /** Why it may not close now; empty if it may. */
    readonly refusal: string;
  };
}

/** The first message has every crossing. Later ones have those that changed, and come at least twice a second. */
export interface PanelMessage {
  readonly box: BoxState;
  readonly sheets: readonly CrossingSheet[];
  readonly states: readonly CrossingState[];
}

export interface LoginReply {
  /** Sent back as `Authorization: Bearer <token>`. */
  readonly token: string;
  readonly user: string;
  readonly role: Role;
}
