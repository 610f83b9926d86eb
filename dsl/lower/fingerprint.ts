import { createHash } from 'node:crypto';
import type { Expr, Program, Rule } from '../program.ts';

type Behaviour = Pick<Program, 'signals' | 'points' | 'devices' | 'timeZone' | 'longestScanMs'>;

/**
 * Hashes the rules, the wiring and the settings that they run under. A device's URL is left out, since `run` can
 * override it. Signals go in by name, so moving a rung changes nothing.
 */
export function fingerprintOf({ signals, points, devices, timeZone, longestScanMs }: Behaviour): string {
  const spell = (expr: Expr): string => {
    if ('signal' in expr) return `${expr.op} ${signals[expr.signal]?.name}`;
    if (expr.op === 'const') return String(expr.value);
    return `${expr.op}(${(expr.op === 'not' ? [expr.arg] : expr.args).map(spell).join(',')})`;
  };
  const spellRule = (rule: Rule): unknown[] => {
    if (rule.kind === 'input') return [rule.source];
    if (rule.kind === 'latch') return [spell(rule.set), spell(rule.reset), rule.priority, rule.retained?.restrictive];
    return [spell(rule.when), rule.kind === 'rung' ? 0 : rule.presetMs];
  };
  const lines = [
    ['settings', timeZone, longestScanMs],
    ...signals.map(({ name, rule }) => ['signal', name, rule.kind, ...spellRule(rule)]),
    ...points.map((p) => ['point', p.name, p.direction, p.device, p.unit, p.table, p.address, p.bit, p.inverted]),
    ...devices.map(({ name, unit, staleMs, watchdog }) => ['device', name, unit, staleMs, watchdog]),
  ];
  const text = lines
    .map((line) => JSON.stringify(line))
    .sort()
    .join('\n');
  return createHash('sha256').update(text).digest('hex');
}
