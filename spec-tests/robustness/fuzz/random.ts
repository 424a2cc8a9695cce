import { randomSource } from '../../glsl/random-shaders.js';

// prettier-ignore
export const EXTREMES = [
  -1, 255, 256, 2048, 16384, 16385, 65535, 65536, 2 ** 30, 2 ** 31 - 4, 2 ** 31 - 1, 2 ** 31, -(2 ** 31), 2 ** 32 - 4,
  2 ** 32 - 1, 2 ** 32, 2 ** 53, -(2 ** 63), 0.5, -0, 1e-45, 3e38, -3e38, 1e300, NaN, Infinity, -Infinity,
];

export class Random {
  readonly below: (bound: number) => number;

  constructor(seed: number) {
    // Neighbouring seeds of the source give one sequence, shifted.
    this.below = randomSource(randomSource(seed)(2 ** 32));
  }

  readonly fraction = (): number => this.below(2 ** 24) / 2 ** 24;

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** Mostly coordinates that land on the screen. */
  float(): number {
    return this.oneIn(12) ? this.pick(EXTREMES) : this.fraction() * 3 - 1;
  }

  /** Words of one of the kinds that buffers hold: coordinates, small counts and indices, or any bits. */
  words(length: number): Uint32Array {
    const words = new Uint32Array(length);
    const floats = new Float32Array(words.buffer);
    const kind = this.below(4);
    for (let index = 0; index < length; index++) {
      if (kind < 2) floats[index] = this.float();
      else if (kind === 2) words[index] = this.oneIn(12) ? this.pick(EXTREMES) : this.below(7);
      else words[index] = this.below(2 ** 32);
    }
    return words;
  }

  /** Replaces, drops, repeats and swaps a few of the tokens of `text`. */
  mutate(text: string, oddTokens: readonly string[]): string {
    const tokens: string[] = text.match(/\w+(?:\.\d*)?|\s+|[^]/g) ?? [];
    const kindOf = (token = ''): string =>
      /^(\d|GL_|gl|\w|\s|)/
        .exec(token)![0]
        .replace(/^\d$/, '0')
        .replace(/^[a-z_]$/i, 'a');
    for (let count = 1 + this.below(3); count > 0; count--) {
      const [at, from] = [this.below(tokens.length), this.below(tokens.length)];
      const numbers = tokens.flatMap((token, index) => (kindOf(token) === '0' ? [index] : []));
      this.pick([
        () => (tokens[at] = this.pick(tokens.filter((token) => kindOf(token) === kindOf(tokens[at]))) ?? ''),
        () => (tokens[this.pick(numbers) ?? 0] = String(this.pick(EXTREMES.filter(Number.isFinite)))),
        () => tokens.splice(at, this.below(2), ` ${this.pick(oddTokens)} `),
        () => tokens.splice(at, 1 + this.below(6)),
        () => tokens.splice(at, 0, ...tokens.slice(from, from + 1 + this.below(20))),
        () => {
          const piece = tokens.slice(at, at + 1 + this.below(4)).join('');
          const times = this.pick([2, 50, 3000]);
          // Repeats of repeats could pass the longest string that JavaScript has.
          tokens.splice(at, 0, piece.repeat(Math.min(times, 2 ** 27 / piece.length)));
        },
      ])();
    }
    return tokens.join('');
  }
}
