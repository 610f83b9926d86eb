/** The audible alarm. Its tones loop in the audio thread, so a busy or hidden page does not slow them. */

export type Tone = 'urgent' | 'advisory';

interface Pattern {
  readonly periodS: number;
  /** Start in seconds, and pitch in hertz. */
  readonly notes: readonly (readonly [number, number])[];
}

const NOTE_S = 0.22;
const EDGE_S = 0.02;
const VOLUME = 0.35;

// prettier-ignore
const patterns: Readonly<Record<Tone, Pattern>> = {
  urgent: { periodS: 1.4, notes: [[0, 988], [0.24, 784], [0.48, 988], [0.72, 784]] },
  advisory: { periodS: 3, notes: [[0, 659], [0.26, 523]] },
};

export class Sounder {
  readonly #context = new AudioContext();
  #playing: AudioBufferSourceNode | undefined;

  constructor(onChange: () => void) {
    this.#context.onstatechange = onChange;
  }

  /** A browser keeps a page silent until somebody has touched it. */
  get on(): boolean {
    return this.#context.state === 'running';
  }

  turnOn(): void {
    void this.#context.resume();
  }

  ring(tone: Tone | undefined): void {
    this.#playing?.stop();
    this.#playing = tone && this.#play(patterns[tone], true);
  }

  test(): void {
    this.turnOn();
    this.#play(patterns.advisory, false);
  }

  #play({ periodS, notes }: Pattern, loop: boolean): AudioBufferSourceNode {
    const { sampleRate } = this.#context;
    const buffer = new AudioBuffer({ length: Math.round(periodS * sampleRate), sampleRate });
    const samples = buffer.getChannelData(0);
    for (const [startS, hertz] of notes) {
      const first = Math.round(startS * sampleRate);
      for (let index = 0; index < NOTE_S * sampleRate; index++) {
        const timeS = index / sampleRate;
        const envelope = Math.min(1, timeS / EDGE_S, (NOTE_S - timeS) / EDGE_S);
        samples[first + index] = VOLUME * envelope * Math.sin(2 * Math.PI * hertz * timeS);
      }
    }
    const source = new AudioBufferSourceNode(this.#context, { buffer, loop });
    source.connect(this.#context.destination);
    source.start();
    return source;
  }
}
