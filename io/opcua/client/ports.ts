/** A crossing as a signal box sees it. This file does not import node-opcua, so anything may import it. */
import type { CrossingDescription, Role } from '../model.ts';

export interface Credentials {
  readonly user: string;
  readonly password: string;
}

export interface AlarmReading {
  readonly active: boolean;
  readonly acknowledged: boolean;
  /** When it last rose or cleared, by the crossing's wall clock. */
  readonly changedMs: number;
}

/** What the crossing vouches for now. A value that it does not vouch for is absent. */
export interface Reading {
  /** By role. */
  readonly points: Readonly<Record<string, boolean>>;
  readonly indications: Readonly<Record<string, boolean>>;
  /** By command: why it would be refused, or empty. */
  readonly refusals: Readonly<Record<string, string>>;
  readonly alarms: ReadonlyMap<string, AlarmReading>;
  /** The user who has control; empty if nobody has. */
  readonly holder: string;
}

export interface Answer {
  /** `unknown` means that it was sent and no answer came, so it may have been obeyed. */
  readonly result: 'accepted' | 'refused' | 'expired' | 'unknown';
  readonly reason: string;
}

/** One person's own session with one crossing. It opens itself again after a reconnection. */
export interface Operator {
  /** When last asked, the crossing did not know the name and password. */
  readonly denied: boolean;
  /** Undefined if the crossing does not know the name and password. Rejects if the crossing cannot be asked. */
  role(): Promise<Role | undefined>;
  command(name: string): Promise<Answer>;
  acknowledge(alarm: string): Promise<Answer>;
  takeControl(): Promise<Answer>;
  releaseControl(): Promise<Answer>;
  close(): Promise<void>;
}

/** A watch on one crossing, which reconnects by itself. */
export interface CrossingLink {
  /** The last that the crossing published; undefined until it has first been reached. */
  readonly description: CrossingDescription | undefined;
  /** Why there is no reading; empty while the first attempt is under way. */
  readonly problem: string;
  /** The same object until something changes. Undefined unless the controller has been heard from just now. */
  reading(): Reading | undefined;
  operator(credentials: Credentials): Operator;
}

export function refused(reason: string): Answer {
  return { result: 'refused', reason };
}

export const ACCEPTED: Answer = { result: 'accepted', reason: '' };
