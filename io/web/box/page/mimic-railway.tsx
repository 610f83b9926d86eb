import type { VNode } from 'preact';
import type { End, RailSignal } from '../../../../dsl/program.ts';
import type { CrossingDescription } from '../../../opcua/model.ts';
import type { Plan } from './mimic.tsx';
import { hasPoint, type Points } from './reading.ts';

const HALF_ISLAND = 84;
const JOINT = 3;
const MARGIN = 18;

export interface PartProps {
  readonly plan: Plan;
  readonly description: CrossingDescription;
  readonly points: Points;
}

/** End a is on the left. */
const towards = (end: End): number => (end === 'a' ? -1 : 1);
const signalX = ({ halfWidth }: Plan): number => halfWidth * 0.56 + 16;

export function Railway(props: PartProps): VNode {
  const { plan, description } = props;
  return (
    <>
      {description.equipment.lines.map(({ name }, index) => (
        <g key={name} transform={`translate(0 ${index * plan.lineSpacing - plan.halfRailway})`}>
          <Track {...props} line={name} />
        </g>
      ))}
    </>
  );
}

function Track({ plan, description, points, line }: PartProps & { line: string }): VNode {
  const signals = description.equipment.railSignals.filter((signal) => signal.line === line);
  const routed = signals.some(({ name }) => points[`signal.${name}.route_set`]);
  const edge = plan.halfWidth - MARGIN;
  const sections = [{ name: 'island', from: -HALF_ISLAND, to: HALF_ISLAND, routed }];
  for (const end of ['a', 'b'] as const) {
    const way = towards(end);
    const joint = signals.some((signal) => signal.end === end) ? signalX(plan) : HALF_ISLAND;
    if (joint > HALF_ISLAND) sections.push({ name: `${end}_inner`, from: way * HALF_ISLAND, to: way * joint, routed });
    sections.push({ name: end, from: way * joint, to: way * edge, routed: false });
  }
  return (
    <>
      {sections.map((section) => (
        <Section {...section} key={section.name} plan={plan} clear={points[`track.${line}.${section.name}.clear`]} />
      ))}
      {(['a', 'b'] as const)
        .filter((end) => plan.labelled && hasPoint(description, `treadle.${line}.${end}.normal`))
        .map((end) => (
          <path
            key={end}
            class={`treadle ${points[`treadle.${line}.${end}.normal`] === false ? 'struck' : ''}`}
            d={`M${towards(end) * (edge - 10)} 12 l7 11 h-14 z`}
          />
        ))}
      {signals.map((signal) => (
        <Signal key={signal.name} plan={plan} signal={signal} released={points[`signal.${signal.name}.release`]} />
      ))}
      {plan.labelled && (
        <text class="name" x={JOINT - edge} y={-15}>
          {line}
        </text>
      )}
    </>
  );
}

interface SectionProps {
  readonly plan: Plan;
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly routed: boolean;
  readonly clear: boolean | undefined;
}

function Section({ plan, name, from, to, routed, clear }: SectionProps): VNode {
  let look = routed ? 'routed' : 'clear';
  if (clear !== true) look = clear === false ? 'occupied' : 'unknown';
  const height = look === 'occupied' ? 18 : 6;
  const middle = (from + to) / 2;
  const width = Math.abs(to - from) - 2 * JOINT;
  return (
    <g class={`section ${look}`}>
      <rect x={middle - width / 2} y={-height / 2} width={width} height={height} rx={2} />
      {plan.labelled && (
        <text x={middle} y={look === 'occupied' ? 4.5 : 20} text-anchor="middle">
          {look === 'occupied' ? `${name} occupied` : name}
        </text>
      )}
    </g>
  );
}

/** The crossing knows only whether it has released a signal, not what the signal shows, so no aspect is drawn. */
function Signal({ plan, signal, released }: { plan: Plan; signal: RailSignal; released: boolean | undefined }): VNode {
  const way = towards(signal.end);
  let look = 'unknown';
  if (released !== undefined) look = released ? 'released' : 'held';
  return (
    <g class={`rail-signal ${look}`} transform={`translate(${way * signalX(plan)} 0)`}>
      <path class="post" d={`M0 ${way * 12} v${way * 26} h${-way * 10}`} />
      <circle cx={-way * 22} cy={way * 38} r={12} />
      {look !== 'unknown' && (
        <path class="bar" d={released ? `M${-way * 22} ${way * 38 - 7} v14` : `M${-way * 22 - 7} ${way * 38} h14`} />
      )}
      {plan.labelled && (
        <text x={way * 10} y={way * 44 - 4} text-anchor={way < 0 ? 'end' : 'start'}>
          <tspan class="name">{signal.label}</tspan>
          <tspan class="state" x={way * 10} dy={17}>
            {look}
          </tspan>
        </text>
      )}
    </g>
  );
}
