import { createHash } from 'node:crypto';
import { type Band, BAND_WIDTH, heightOf, stack } from '../../../dsl/drawing/band.ts';
import { svg } from '../../../dsl/drawing/svg.ts';
import { addressOf } from '../../../dsl/drawing/wording.ts';
import { drawKey } from '../../../dsl/ladder/key.ts';
import { drawLadder, type RungGroup } from '../../../dsl/ladder/ladder.ts';
import { signalsRead } from '../../../dsl/ladder/network.ts';
import type { Program } from '../../../dsl/program.ts';
import type { Description, RungView } from './messages.ts';

export function describe(program: Program): Description {
  const { title, order, fingerprint, timeZone, longestScanMs, system, alarms, indications } = program;
  const deviceOk = new Map(program.devices.map(({ name, ok }) => [name, ok]));
  const description: Omit<Description, 'edition'> = {
    ...{ title, order, fingerprint, timeZone, longestScanMs, alarms, indications },
    tripped: system.tripped,
    stopping: system.stopping,
    ioOk: system.ioOk,
    key: picture('Key', drawKey()),
    blocks: drawLadder(program).blocks.map((block) => ({
      title: block.title,
      rungs: block.groups.map((group) => rungView(program, group)),
    })),
    points: program.points.map((point) => ({
      signal: point.signal,
      name: point.name,
      description: point.description,
      direction: point.direction,
      address: addressOf(point),
      deviceOk: deviceOk.get(point.device) ?? system.ioOk,
    })),
  };
  return {
    edition: createHash('sha256').update(JSON.stringify(description)).digest('hex').slice(0, 16),
    ...description,
  };
}

function rungView({ signals }: Program, { rung, parts, bands }: RungGroup): RungView {
  const read = parts.flatMap(({ signal }) => signalsRead(signal.rule)).map((id) => signals[id]?.name);
  return {
    number: rung.number,
    signals: parts.map(({ id }) => id),
    words: [rung.signal.name, rung.signal.description, ...read].join(' ').toLowerCase(),
    svg: picture(`Rung ${rung.number}`, bands),
  };
}

function picture(title: string, bands: readonly Band[]): string {
  return svg(BAND_WIDTH, heightOf(bands), title, stack(bands)).source;
}
