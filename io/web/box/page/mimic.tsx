/** The live picture: a plan of the crossing, drawn from its description. The origin is the middle of the crossing. */
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Railway } from './mimic-railway.tsx';
import { Road, Roadside } from './mimic-road.tsx';
import { summarise, titleOf, whyUnknown } from './reading.ts';
import type { Crossing } from './use-feed.ts';

const LINE_SPACING = 60;

/** What the parts of the picture share. */
export interface Plan {
  readonly halfWidth: number;
  readonly halfHeight: number;
  /** From the middle to the outermost line. */
  readonly halfRailway: number;
  readonly lineSpacing: number;
  readonly labelled: boolean;
}

export function Mimic({ crossing: { sheet, state }, small }: { crossing: Crossing; small: boolean }): VNode {
  return useMemo(() => {
    const { description } = sheet;
    const lineSpacing = small ? LINE_SPACING / 2 : LINE_SPACING;
    const halfRailway = (Math.max(0, (description?.equipment.lines.length ?? 0) - 1) * lineSpacing) / 2;
    const fullWidth = description?.equipment.railSignals.length ? 460 : 360;
    const [halfWidth, halfHeight] = small ? [280, halfRailway + 112] : [fullWidth, halfRailway + 122];
    const plan = { halfWidth, halfHeight, halfRailway, lineSpacing, labelled: !small };
    const points = state.reading?.points ?? {};
    const { words, kind } = summarise(sheet, state);
    return (
      <div class={`mimic ${small ? 'small' : 'large'} ${kind}`}>
        <svg
          viewBox={`${-halfWidth} ${-halfHeight} ${2 * halfWidth} ${2 * halfHeight}`}
          role="img"
          aria-label={`Diagram of ${titleOf(sheet)}: ${words}`}
        >
          <Road plan={plan} />
          {description && <Railway plan={plan} description={description} points={points} />}
          {description && <Roadside plan={plan} description={description} points={points} />}
        </svg>
        {kind === 'unknown' && (
          <div class="veil">
            <p>
              <strong>Unknown</strong>
              {whyUnknown(state)}
            </p>
          </div>
        )}
      </div>
    );
  }, [sheet, state, small]);
}
