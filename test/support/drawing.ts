/** Crossings to draw, and a check of a drawing's geometry as a real browser lays it out. */
import { compileFile, compileText } from '../../dsl/compile.ts';
import { renderDiagnostics } from '../../dsl/diagnostics/render.ts';
import { crossing } from './cli.ts';

export const SHIPPED = ['ballymartin', 'kingsbog', 'eglinton', 'cullybackey', 'mcb-extract'];

function programFrom({ program, diagnostics, sources }) {
  if (program === undefined) throw new Error(renderDiagnostics(diagnostics, sources));
  return program;
}

export const shipped = (name) => programFrom(compileFile(crossing(name)));
export const compiled = (text) => programFrom(compileText(text));

/** A small crossing with lights only, whose reds come `amber` after the amber. */
export const openCrossing = (amber = '3 s', more = '') => `
crossing Halt "Tullow Halt" {
  order "The Tullow Halt Order"
  line main speed 50 mph strike_in 700 m
  device cabinet "tcp://127.0.0.1:5020"
  input track.main.a.clear "Section a is clear" at cabinet discrete 0
  input track.main.island.clear "The island is clear" at cabinet discrete 1
  output amber "Amber lamps" at cabinet coil 0
  output red_left "Red lamps" at cabinet coil 1

  train.near "A train is near" = system.io_ok and not (track.main.a.clear and track.main.island.clear)
  amber.over "The amber has had its time" = train.near for ${amber}
  amber = train.near and not amber.over
  red_left = amber.over
  alarm long "Closed too long" = red_left for 10 min
  term reds = red_left

  clause "Para. 10" "The reds follow the amber in about 3 s" {
    after amber starts expect reds in 2.7 s to 3.3 s unless not amber and not reds
  }
  clause "Para. 9" "A train gets 27 s of warning" {
    warning at least 27 s
    never amber and reds
  }
  site clause "Para. 2" "The signs face the road"
  reading "Dark when clear" "No light shows with the track clear" {
    when track.main.a.clear and track.main.island.clear expect not amber and not reds
  }
  ${more}
}

scenario "A train lights the reds" {
  train from a
  expect reds within 5 s
}
`;

/** Runs in the page. Gives every text that leaves its drawing, or touches another text or a line. */
function findClashes() {
  const clashes = [];
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  let texts = 0;
  for (const svg of document.querySelectorAll('svg')) {
    const page = svg.getBoundingClientRect();
    const boxOf = (element) => {
      const { left, right, top, bottom, height } = element.getBoundingClientRect();
      // A text's box has room above for accents and below for leading, which holds no ink.
      const spare = element.tagName === 'text' ? 0.14 * height : 0;
      return { left, right, top: top + spare, bottom: bottom - spare / 2, words: element.textContent };
    };
    const lines = [...svg.querySelectorAll('path[stroke]')].flatMap((path) => {
      const d = path.getAttribute('d');
      const matrix = path.getScreenCTM();
      const straight = /^(?:M[\d.-]+ [\d.-]+[HV][\d.-]+)+$/.test(d) ? d.matchAll(/M(\S+) (\S+?)([HV])([\d.-]+)/g) : [];
      return [...straight].map(([, x, y, way, to]) => {
        const [a, b] = [[x, y], way === 'H' ? [to, y] : [x, to]].map((at) =>
          new DOMPoint(...at).matrixTransform(matrix),
        );
        return { left: a.x - 0.5, right: b.x + 0.5, top: a.y - 0.5, bottom: b.y + 0.5, words: `the line ${d}` };
      });
    });
    const boxes = [...svg.querySelectorAll('text')].filter((text) => text.textContent !== '').map(boxOf);
    const bodies = [...svg.querySelectorAll('.body')].map((body) => ({ ...boxOf(body), words: 'a symbol' }));
    const inside = (a, b) =>
      a.left >= b.left - 0.1 && a.right <= b.right + 0.1 && a.top >= b.top && a.bottom <= b.bottom;
    for (const box of [...boxes, ...lines]) if (!inside(box, page)) clashes.push(`${box.words} leaves the page`);
    boxes.forEach((box, index) => {
      const others = [...boxes.slice(index + 1), ...lines, ...bodies.filter((body) => !inside(box, body))];
      for (const other of others) if (meet(box, other)) clashes.push(`"${box.words}" touches "${other.words}"`);
    });
    texts += boxes.length;
  }
  return { clashes, texts };
}

export async function clashesIn(page, drawings) {
  await page.setContent(`<!doctype html>${drawings.map(({ source }) => `<div>${source}</div>`).join('')}`);
  const { clashes, texts } = await page.evaluate(findClashes);
  if (texts === 0) throw new Error('The drawings have no text');
  return clashes;
}
