/** Draws one rung: its number, its comment, its circuits and its cross-references. */
import { markup } from '../drawing/markup.ts';
import { type Font, widthOf, wrap } from '../drawing/measure.ts';
import { RULE, stroke, text } from '../drawing/svg.ts';
import { addressOf, duration, flashRate } from '../drawing/wording.ts';
import type { Expr, LatchRule, Point, Program, SignalId, TimerRule } from '../program.ts';
import { type Band, lines, SMALL, space } from '../drawing/band.ts';
import { type Caption, drawCircuit, LABEL, LABEL_WIDTH, LEFT_RAIL, type Load, rails, RIGHT_RAIL } from './circuit.ts';
import { marker } from './layout.ts';
import { networkOf } from './network.ts';
import { isGenerated, type Numbering, type Rung, signalOf } from './numbering.ts';
import { phraseOf } from './phrase.ts';
import { COIL_HALF_WIDTH, coilSymbol, TIMER_HALF_HEIGHT, TIMER_HALF_WIDTH, timerSymbol } from './symbols.ts';

const TEXT_LEFT = LEFT_RAIL + 5;
const TEXT_WIDTH = RIGHT_RAIL - TEXT_LEFT - 5;
const COMMENT: Font = { size: 8, bold: true };
const PART_COMMENT: Font = { size: 7.5, italic: true };
const MAX_PHRASE_LINES = 3;

const TIMER_NAMES = { on_delay: 'on-delay', off_delay: 'off-delay', flasher: 'flasher' } as const;

export interface Drawing extends Numbering {
  readonly program: Program;
  readonly points: ReadonlyMap<SignalId, Point>;
}

export function drawRung(drawing: Drawing, rung: Rung): Band[] {
  const context = { captionOf: (id: SignalId) => contactCaption(drawing, id), nextMark: marker() };
  const circuits = loadsOf(drawing, rung).flatMap(([when, load]) => drawCircuit(networkOf(when), load, context));
  const isPart = rung.owner !== rung.id;
  const [first = space(9), ...rest] = [
    ...lines(commentOf(drawing, rung), isPart ? PART_COMMENT : COMMENT, TEXT_LEFT, TEXT_WIDTH),
    ...(isPart ? [] : lines(referencesOf(drawing, rung), SMALL, TEXT_LEFT, TEXT_WIDTH)),
  ];
  const size = Math.min(9, (LEFT_RAIL - 5) / widthOf(rung.number, { size: 1, bold: true }));
  const number = markup`<g id="rung-${rung.number}">${text(rung.number, LEFT_RAIL - 4, 8.5, { size, bold: !isPart }, 'end')}</g>`;
  const divider = { height: 5, content: !isPart && stroke(markup`M${LEFT_RAIL} 2H${RIGHT_RAIL}`, 0.3, RULE) };
  const railed = ({ height, content }: Band): Band => ({ height, content: [content, rails(height)] });
  return [...[{ ...first, content: [number, first.content] }, ...rest].map(railed), ...circuits, railed(divider)];
}

function commentOf({ program, rungs }: Drawing, { id, signal, owner }: Rung): string {
  if (owner === id) return signal.description || signal.name;
  const what = 'presetMs' in signal.rule ? 'Timer for' : 'Part of';
  return `${what} rung ${rungs.get(owner)?.number}: ${phraseOf(program, owner)}`;
}

function referencesOf({ readers, points }: Drawing, { id, signal }: Rung): string {
  const point = points.get(id);
  const numbers = readers.get(id)?.map(({ number }) => number) ?? [];
  return [
    isGenerated(signal) ? `written in ${signal.name.split('#')[0]}` : signal.name,
    point !== undefined && `output at ${addressOf(point)}`,
    numbers.length > 0 && `contacts in ${numbers.join(', ')}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** A generated signal goes by its own words if they are few, and otherwise by what it is. */
function captionOf({ program, rungs }: Drawing, id: SignalId): Omit<Caption, 'notes'> {
  const signal = signalOf(program, id);
  const { name, description, rule } = signal;
  if (!isGenerated(signal)) return { label: name, font: LABEL, title: description ? `${name}: ${description}` : name };
  const title = phraseOf(program, id);
  const font = { ...LABEL, italic: true };
  const fits = description !== '' || wrap(title, font, LABEL_WIDTH).length <= MAX_PHRASE_LINES;
  const number = rungs.get(id)?.number ?? '';
  const short = 'presetMs' in rule ? `timer ${number}, ${presetOf(rule)}` : `part ${number}`;
  return { label: fits ? title : short, font, title };
}

function contactCaption(drawing: Drawing, id: SignalId): Caption {
  return { ...captionOf(drawing, id), notes: [drawing.rungs.get(id)?.number ?? 'input'] };
}

function loadsOf(drawing: Drawing, { id, signal: { rule } }: Rung): [Expr, Load][] {
  const caption = captionOf(drawing, id);
  const coil = (role: 'coil' | 'set' | 'reset', notes: readonly string[]): Load => ({
    ...caption,
    notes,
    signal: id,
    role,
    halfWidth: COIL_HALF_WIDTH,
    halfHeight: 6.5,
    symbol: (x, y) => coilSymbol(({ coil: '', set: 'S', reset: 'R' } as const)[role], drawing.points.has(id), x, y),
  });
  if (rule.kind === 'input') return [];
  if (rule.kind === 'rung') return [[rule.when, coil('coil', [])]];
  if (rule.kind === 'latch') {
    return (['set', 'reset'] as const).map((role) => [rule[role], coil(role, latchNotes(rule, role))]);
  }
  const timer: Load = {
    ...caption,
    notes: drawing.points.has(id) ? ['output'] : [],
    signal: id,
    role: 'timer',
    halfWidth: TIMER_HALF_WIDTH,
    halfHeight: TIMER_HALF_HEIGHT,
    symbol: (x, y) => timerSymbol(TIMER_NAMES[rule.kind], presetOf(rule), x, y),
  };
  return [[rule.when, timer]];
}

function latchNotes({ priority, retained }: LatchRule, role: 'set' | 'reset'): string[] {
  const notes = priority === role ? [`${role} wins`] : [];
  if (retained === undefined || role === 'reset') return notes;
  return [...notes, `retained, safe ${retained.restrictive ? 'set' : 'reset'}`];
}

function presetOf({ kind, presetMs }: TimerRule): string {
  return kind === 'flasher' ? flashRate(presetMs) : duration(presetMs);
}
