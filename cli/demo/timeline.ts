import { styleText } from 'node:util';
import sonicBoom from 'sonic-boom';

const COLOURS = ['cyan', 'yellow', 'green', 'magenta', 'blue'] as const;
const MOST_WAITING_BYTES = 65_536;

/** Prints what happens, one line each. It holds its lines back until it is opened, so that the address comes first. */
export class Timeline {
  readonly #names: readonly string[];
  readonly #width: number;
  /** From another thread, because a slow disk or a paused terminal must not stall the cabinets in this one. */
  readonly #output = new sonicBoom.SonicBoom({ fd: process.stdout.fd, sync: false, maxLength: MOST_WAITING_BYTES });
  #held: string[] | undefined = [];

  constructor(names: readonly string[]) {
    this.#names = names;
    this.#width = Math.max(...names.map(({ length }) => length));
    // A reader that has gone is no reason to stop: the page is still there.
    this.#output.on('error', () => undefined);
  }

  open(heading: string): void {
    this.#output.write([heading, ...(this.#held ?? [])].join(''));
    this.#held = undefined;
  }

  tell(name: string, text: string): void {
    const now = new Date();
    const time = `${now.toTimeString().slice(0, 8)}.${Math.floor(now.getMilliseconds() / 100)}`;
    const colour = COLOURS[this.#names.indexOf(name) % COLOURS.length] ?? 'reset';
    const line = `${styleText('dim', time)}  ${styleText(colour, name.padEnd(this.#width))}  ${text}\n`;
    if (this.#held !== undefined) this.#held.push(line);
    else this.#output.write(line);
  }
}
