import { styleText } from 'node:util';

const COLOURS = ['cyan', 'yellow', 'green', 'magenta', 'blue'] as const;

/** Prints what happens, one line each. It holds its lines back until it is opened, so that the address comes first. */
export class Timeline {
  readonly #names: readonly string[];
  readonly #width: number;
  #held: string[] | undefined = [];

  constructor(names: readonly string[]) {
    this.#names = names;
    this.#width = Math.max(...names.map(({ length }) => length));
  }

  open(heading: string): void {
    process.stdout.write([heading, ...(this.#held ?? [])].join(''));
    this.#held = undefined;
  }

  tell(name: string, text: string): void {
    const now = new Date();
    const time = `${now.toTimeString().slice(0, 8)}.${Math.floor(now.getMilliseconds() / 100)}`;
    const colour = COLOURS[this.#names.indexOf(name) % COLOURS.length] ?? 'reset';
    const line = `${styleText('dim', time)}  ${styleText(colour, name.padEnd(this.#width))}  ${text}\n`;
    if (this.#held !== undefined) this.#held.push(line);
    // A reader that has stopped must not make the timeline pile up.
    else if (!process.stdout.writableNeedDrain) process.stdout.write(line);
  }
}
