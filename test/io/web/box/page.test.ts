import { expect } from 'chai';
import { loadCrossing } from '../../../../cli/load.ts';
import { describeCrossing } from '../../../../io/opcua/model.ts';
import { cameraFrames } from '../../../../io/web/box/page/camera-frames.ts';
import { summarise } from '../../../../io/web/box/page/reading.ts';
import { crossing } from '../../../support/cli.ts';

describe("the panel's words for a crossing", () => {
  let description;
  before(() => (description = describeCrossing(loadCrossing(crossing('eglinton')).program)));

  const up = (name) => ['raised', 'above_45', 'hold_up'].map((end) => `barrier.${name}.${end}`);
  const cases = [
    ['Open to road', [...up('a'), ...up('b')]],
    ['Amber showing', [...up('a'), ...up('b'), 'amber']],
    ['Reds showing', [...up('a'), ...up('b'), 'red_right']],
    ['Barriers lowering', ['barrier.a.lowered', 'barrier.b.above_45']],
    ['Closed to road', ['barrier.a.lowered', 'barrier.b.lowered']],
    ['Barriers rising', [...up('a'), 'barrier.b.hold_up']],
    ['Unknown', ['barrier.a.lowered', 'barrier.b.lowered', 'barrier.b.raised'], 'a barrier reads both up and down'],
    ['Unknown', [...up('a'), ...up('b')], 'one point is not vouched for', 'amber'],
  ];
  for (const [words, on, why = 'its points say so', absent] of cases) {
    it(`are "${words}" when ${why}`, () => {
      const roles = description.points.map(({ role }) => role).filter((role) => role !== absent);
      const points = Object.fromEntries(roles.map((role) => [role, on.includes(role)]));
      expect(summarise({ description }, { reading: { points } }).words).to.equal(words);
    });
  }
});

describe('a Motion JPEG stream', () => {
  const stream = `${['one', 'two', 'three'].map((it) => `--edge\r\nContent-Type: image/jpeg\r\n\r\n${it}\r\n`).join('')}--edge`;
  async function framesOf(chunks, boundary) {
    const frames = await Array.fromAsync(
      cameraFrames(ReadableStream.from(chunks.map((it) => Buffer.from(it))), boundary),
    );
    return Promise.all(frames.map(async (frame) => (await frame.text()).trim()));
  }

  it('gives each picture, however its bytes are split and its boundary is announced', async () => {
    for (const boundary of ['edge', '--edge'])
      expect(await framesOf([...stream], boundary)).to.eql(['one', 'two', 'three']);
  });

  it('gives only the newest of pictures that arrive together', async () => {
    expect(await framesOf([stream], 'edge')).to.eql(['three']);
  });
});
