/** The key to the symbols. */
import { type Content, markup } from '../drawing/markup.ts';
import { wrap } from '../drawing/measure.ts';
import { stroke, text } from '../drawing/svg.ts';
import { type Band, BAND_WIDTH, BODY, heading, lineHeight, lines, space } from '../drawing/band.ts';
import type { NetworkContact } from './network.ts';
import * as symbols from './symbols.ts';

const SYMBOL_WIDTH = 56;
const COLUMN_WIDTH = BAND_WIDTH / 2;

type Sample = (x: number, y: number) => Content;

function wired(halfWidth: number, symbol: Sample): Sample {
  const stub = SYMBOL_WIDTH / 2 - halfWidth;
  return (x, y) => [stroke(markup`M${x - halfWidth} ${y}h${-stub}M${x + halfWidth} ${y}h${stub}`), symbol(x, y)];
}

const contact = (op: NetworkContact['op'], closed = false): Sample =>
  wired(symbols.contactHalfWidth({ op, closed }), (x, y) => symbols.contactSymbol({ op, closed }, x, y));
const coil = (letter: '' | 'S' | 'R', output = false): Sample =>
  wired(symbols.COIL_HALF_WIDTH, (x, y) => symbols.coilSymbol(letter, output, x, y));
const timer = (kind: string, preset: string): Sample =>
  wired(symbols.TIMER_HALF_WIDTH, (x, y) => symbols.timerSymbol(kind, preset, x, y));
const marks: Sample = (x, y) => [
  stroke(markup`M${x - 22} ${y}h-6M${x + 22} ${y}h6`),
  symbols.markSymbol('out', 'A', x - 22, y),
  symbols.markSymbol('in', 'A', x + 2, y),
];

const LEFT: readonly (readonly [Sample, string])[] = [
  [contact('now'), 'Open (front) contact: conducts while its coil or input is true.'],
  [
    contact('now', true),
    'Closed (back) contact: conducts while it is false. A stroke reverses any contact below, too.',
  ],
  [contact('previous'), 'Previous scan: conducts if it was true when the last scan ended.'],
  [contact('starts'), 'Rising edge: conducts for the one scan in which it becomes true.'],
  [contact('ends'), 'Falling edge: conducts for the one scan in which it becomes false.'],
  [marks, 'Continuation: the wire goes on from the mark with the same letter in the same rung.'],
  [coil(''), 'Coil: true while its rung conducts.'],
];
const RIGHT: typeof LEFT = [
  [coil('', true), 'The coil of a field output. False is its safe state.'],
  [coil('S'), 'Sets a latch. A retained latch survives a restart, and takes its safe value if the stored one is lost.'],
  [coil('R'), 'Resets a latch. When both conduct, the one marked “wins” decides.'],
  [timer('on-delay', '3 s'), 'Slow to pick: true once its rung has conducted for the time.'],
  [timer('off-delay', '3 s'), 'Slow to drop: true while its rung conducts, and for the time after.'],
  [timer('flasher', '75 fpm'), 'On and off in turn while its rung conducts, starting on; in flashes a minute.'],
];

const NOTES = [
  'Under each contact is the rung of its coil; over each rung are the rungs that have its contacts. A lettered rung, ' +
    'such as 12a, is a timer or a part of rung 12. A coil with no name of its own is described in italics.',
  'The order of the rungs has no meaning. In each scan a rung is solved after the coils that it reads, so there are ' +
    'no races. At start-up all is false but the retained latches. The clauses that watch this logic are not drawn.',
];

export function drawKey(): Band[] {
  const rows = LEFT.map((left, row) => ({ height: 23, content: [entry(left, 0), entry(RIGHT[row], COLUMN_WIDTH)] }));
  return [...heading('Key'), ...rows, ...NOTES.flatMap((note) => [space(3), ...lines(note, BODY)]), space(6)];
}

function entry(item: (typeof LEFT)[number] | undefined, x: number): Content {
  if (item === undefined) return false;
  const words = wrap(item[1], BODY, COLUMN_WIDTH - SYMBOL_WIDTH - 16);
  const baseline = (line: number): number => 13.7 + (line - (words.length - 1) / 2) * lineHeight(BODY);
  return [
    item[0](x + SYMBOL_WIDTH / 2, 11),
    words.map((line, index) => text(line, x + SYMBOL_WIDTH + 8, baseline(index), BODY)),
  ];
}
