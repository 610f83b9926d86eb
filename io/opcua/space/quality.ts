import { type StatusCode, StatusCodes } from 'node-opcua';
import type { Alarm, Point, Program, SignalId } from '../../../dsl/program.ts';
import type { LiveState } from '../../../runtime/ports.ts';

/** A signal to publish, and the one that must be true for it to be believed. */
export interface Source {
  readonly signal: SignalId;
  readonly needs?: SignalId;
}

export function pointSource(program: Program, { signal, device }: Point): Source {
  return { signal, needs: program.devices.find(({ name }) => name === device)?.ok ?? program.system.ioOk };
}

/** The system alarms are how a client learns that the I/O is gone, so they do not depend on it. */
export function alarmSource(program: Program, { signal, origin }: Alarm): Source {
  return origin === 'system' ? { signal } : { signal, needs: program.system.ioOk };
}

export function qualityOf({ alive, values }: LiveState, needs?: SignalId): StatusCode {
  if (!alive) return StatusCodes.BadNoCommunication;
  return needs === undefined || values[needs] === 1 ? StatusCodes.Good : StatusCodes.BadDeviceFailure;
}
