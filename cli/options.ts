/** Readers for option values that several commands share. A bad value is wrong usage. */
import { InvalidArgumentError } from 'commander';
import type { Listen } from '../runtime/ports.ts';

/** `HOST:PORT`, `[::1]:PORT`, or a bare port on 127.0.0.1. */
export function parseListen(text: string): Listen {
  const match = /^(?:(?:\[([^\]]+)\]|([^:\s/]*)):)?(\d{1,5})$/.exec(text);
  const port = Number(match?.[3]);
  if (match === null || port > 65535) throw new InvalidArgumentError('Give HOST:PORT, such as 127.0.0.1:4840.');
  return { host: match[1] ?? (match[2] || '127.0.0.1'), port };
}

export function parseListenOrOff(text: string): Listen | 'off' {
  return text === 'off' ? text : parseListen(text);
}

const unitMs: Readonly<Record<string, number>> = { ms: 1, s: 1000, min: 60_000, h: 3_600_000, d: 86_400_000 };

/** A time with its unit, such as `5ms` or `1.5 s`, in milliseconds. */
export function parseDuration(text: string): number {
  const match = /^(\d+(?:\.\d+)?) ?(ms|s|min|h|d)$/.exec(text);
  const ms = Number(match?.[1]) * (unitMs[match?.[2] ?? ''] ?? NaN);
  if (!(ms > 0)) throw new InvalidArgumentError('Give a time above zero with its unit, such as 5ms or 2s.');
  return ms;
}

export function parseCount(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}
