import type { VNode } from 'preact';
import type { Barrier, End, RoadSignal } from '../../../../dsl/program.ts';
import type { PartProps } from './mimic-railway.tsx';
import type { Plan } from './mimic.tsx';
import { boomDrive, type BoomPosition, boomPosition, hasPoint } from './reading.ts';

const HALF_ROAD = 58;
const PIVOT_X = HALF_ROAD + 8;
const BOOM_LENGTH = PIVOT_X - 3;
const BARRIER_Y = 40;
const STOP_LINE_Y = 66;
const LIGHTS_Y = 84;

/** A barrier reports only these steps of its travel. It is drawn swinging from across the road to beside it. */
const boomAngles: Readonly<Record<BoomPosition, number>> = {
  lowered: 0,
  low: 25,
  between: 45,
  high: 62,
  raised: 90,
  unknown: 45,
};

/** Side a is at the top. Traffic keeps left, so its nearside there is on the right of the picture. */
const outwards = (side: End): number => (side === 'a' ? -1 : 1);

export function Road({ plan: { halfRailway } }: { plan: Plan }): VNode {
  const beyond = 1000;
  return (
    <g class="road">
      <rect x={-HALF_ROAD} y={-beyond} width={2 * HALF_ROAD} height={2 * beyond} />
      {[-1, 1].map((way) => (
        <g key={way}>
          <path class="centre" d={`M0 ${way * (halfRailway + STOP_LINE_Y + 10)} V${way * beyond}`} />
          <path class="stop-line" d={`M0 ${way * (halfRailway + STOP_LINE_Y)} h${-way * (HALF_ROAD - 4)}`} />
        </g>
      ))}
    </g>
  );
}

export function Roadside(props: PartProps): VNode {
  const { barriers, roadSignals } = props.description.equipment;
  return (
    <>
      {roadSignals.map((signal) => {
        const place = roadSignals.filter(({ side }) => side === signal.side).indexOf(signal);
        return <Lights {...props} key={signal.name} signal={signal} place={place} />;
      })}
      {barriers.map((barrier) => (
        <Boom {...props} key={barrier.name} barrier={barrier} />
      ))}
    </>
  );
}

function Boom({ plan, points, barrier: { name, side, group } }: PartProps & { barrier: Barrier }): VNode {
  const down = outwards(side);
  const right = group === 'entry' ? -down : down;
  const position = boomPosition(points, name);
  const dislocated = points[`barrier.${name}.intact`] === false;
  let words: string = ['raised', 'lowered', 'unknown'].includes(position) ? position : boomDrive(points, name);
  if (dislocated) words = 'dislocated';
  return (
    <g
      class={`barrier ${position} ${dislocated ? 'dislocated' : ''}`}
      transform={`translate(${right * PIVOT_X} ${down * (plan.halfRailway + BARRIER_Y)})`}
    >
      <g transform={`scale(${-right} ${down})`}>
        {position !== 'unknown' && (
          <g class="boom" style={{ transform: `rotate(${boomAngles[position]}deg)` }}>
            <path class="pale" d={`M0 0 h${BOOM_LENGTH}`} />
            <path class="bands" d={`M0 0 h${BOOM_LENGTH}`} />
          </g>
        )}
      </g>
      <rect class="pedestal" x={-6} y={-6} width={12} height={12} rx={3} />
      {plan.labelled && (
        <text x={right * 16} y={4.5} text-anchor={right < 0 ? 'end' : 'start'}>
          <tspan class="name">{name} </tspan>
          <tspan class="state">{words}</tspan>
        </text>
      )}
    </g>
  );
}

/** A red is drawn lit when current is proved in it. Only a lamp with no proving is drawn from its output. */
function Lights({
  plan,
  description,
  points,
  signal,
  place,
}: PartProps & { signal: RoadSignal; place: number }): VNode {
  const down = outwards(signal.side);
  const right = place % 2 === 0 ? -down : down;
  const x = right * (HALF_ROAD + 52 + 76 * Math.floor(place / 2));
  const lamp = (colour: string, output: string, cx: number, cy: number): VNode => {
    const proving = `road.${signal.name}.${output}.lit`;
    const lit = points[hasPoint(description, proving) ? proving : output] === true;
    return <circle class={`lamp ${colour} ${lit ? 'lit' : ''}`} cx={cx} cy={cy} r={7.5} />;
  };
  return (
    <g class="road-signal" transform={`translate(${x} ${down * (plan.halfRailway + LIGHTS_Y)})`}>
      <rect x={-26} y={-20} width={52} height={40} rx={7} />
      {lamp('red', 'red_left', -13, -7)}
      {lamp('red', 'red_right', 13, -7)}
      {lamp('amber', 'amber', 0, 8)}
      {plan.labelled && (
        <text class="name" x={right * 34} y={4.5} text-anchor={right < 0 ? 'end' : 'start'}>
          {signal.name}
        </text>
      )}
    </g>
  );
}
