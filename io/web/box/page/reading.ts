/** What a crossing's points mean, by their standard roles. Whatever is not vouched for comes out as unknown. */
import type { CrossingDescription } from '../../../opcua/model.ts';
import type { CrossingSheet, CrossingState } from '../protocol.ts';

export type Points = Readonly<Record<string, boolean | undefined>>;
export type BoomPosition = 'raised' | 'high' | 'low' | 'between' | 'lowered' | 'unknown';

export interface Summary {
  readonly words: string;
  readonly kind: 'open' | 'changing' | 'closed' | 'unknown';
}

export function titleOf({ name, description }: CrossingSheet): string {
  return description?.title ?? name;
}

export function hasPoint({ points }: CrossingDescription, role: string): boolean {
  return points.some((point) => point.role === role);
}

export function boomPosition(points: Points, barrier: string): BoomPosition {
  const [raised, above45, lowered] = ['raised', 'above_45', 'lowered'].map((it) => points[`barrier.${barrier}.${it}`]);
  if ((raised ?? lowered) === undefined || (lowered && (raised || above45))) return 'unknown';
  if (raised || lowered) return raised ? 'raised' : 'lowered';
  if (above45 === undefined) return 'between';
  return above45 ? 'high' : 'low';
}

/** Which way a barrier is being driven. A gravity barrier that is not held up is on its way down. */
export function boomDrive(points: Points, barrier: string): 'rising' | 'lowering' | 'stopped' {
  const [holdUp, raise, lower] = ['hold_up', 'raise', 'lower'].map((it) => points[`barrier.${barrier}.${it}`]);
  if (holdUp === true || raise === true) return 'rising';
  return holdUp === false || lower === true ? 'lowering' : 'stopped';
}

export function summarise({ description }: CrossingSheet, { reading }: CrossingState): Summary {
  const points: Points = reading?.points ?? {};
  const barriers = description?.equipment.barriers.map(({ name }) => name) ?? [];
  const positions = barriers.map((name) => boomPosition(points, name));
  const blind = description?.points.some(({ role }) => points[role] === undefined) ?? true;
  if (reading === undefined || blind || positions.includes('unknown')) return { words: 'Unknown', kind: 'unknown' };
  if (positions.every((position) => position === 'raised')) {
    if (points.amber) return { words: 'Amber showing', kind: 'changing' };
    if (points.red_left || points.red_right) return { words: 'Reds showing', kind: 'changing' };
    // Without a barrier or a standard red, nothing here says what the road is being told.
    const told = barriers.length > 0 || points.red_left !== undefined;
    return { words: told ? 'Open to road' : 'In contact', kind: 'open' };
  }
  if (positions.every((position) => position === 'lowered')) return { words: 'Closed to road', kind: 'closed' };
  const drives = barriers.map((name) => boomDrive(points, name));
  const drive = (['lowering', 'rising'] as const).find((way) => drives.includes(way)) ?? 'stopped';
  return { words: `Barriers ${drive}`, kind: 'changing' };
}

/** Why a crossing's summary is unknown. */
export function whyUnknown({ reading, problem }: CrossingState): string {
  if (reading === undefined) return problem || 'Connecting';
  return 'The controller cannot prove the state of its equipment';
}
