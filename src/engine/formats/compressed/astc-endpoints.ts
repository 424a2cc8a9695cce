/** The two colours between which each texel of an ASTC block lies, and the partition that says which two. */
import { field } from './astc-sequences.js';
import { clamp, signExtend } from './codec.js';

export type Endpoints = readonly [readonly number[], readonly number[]];

const sumOfColors = ([red, green, blue]: readonly number[]): number => red + green + blue;
const towardsBlue = ([red, green, blue, alpha]: readonly number[]): number[] => [
  (red + blue) >> 1,
  (green + blue) >> 1,
  blue,
  alpha,
];
const withinByte = (color: readonly number[]): number[] => color.map((value) => clamp(value, 0, 255));

/** One value is a luminance, two add an alpha, and three or four are a colour. */
function asColor(values: readonly number[]): number[] {
  const [first, second] = values;
  return values.length <= 2 ? [first, first, first, second ?? 255] : [first, second, values[2], values[3] ?? 255];
}

/** §C.2.14. `null` for a mode of high dynamic range. */
export function decodeEndpoints(mode: number, values: readonly number[]): Endpoints | null {
  if (mode === 1) {
    const low = (values[0] >> 2) | (values[1] & 0xc0);
    return [asColor([low]), asColor([Math.min(low + (values[1] & 0x3f), 255)])];
  }
  if (mode === 6 || mode === 10) {
    const [red, green, blue, scale, lowAlpha = 255, highAlpha = 255] = values;
    const scaled = [red, green, blue].map((value) => (value * scale) >> 8);
    return [
      [...scaled, lowAlpha],
      [red, green, blue, highAlpha],
    ];
  }
  if (mode & 2) return null;
  let [first, second] = [0, 1].map((parity) => values.filter((_, index) => (index & 1) === parity));
  if (mode & 1) {
    // The second of each pair is a signed offset, and lends its top bit to the first.
    first = first.map((value, index) => (value >> 1) | (second[index] & 0x80));
    second = second.map((value, index) => first[index] + signExtend(value >> 1, 6));
  }
  const [low, high] = [asColor(first), asColor(second)];
  const isContracted = mode >= 8 && sumOfColors(high) < sumOfColors(low);
  return isContracted ? [withinByte(towardsBlue(high)), withinByte(towardsBlue(low))] : [low, withinByte(high)];
}

function scramble(seed: number): number {
  let hash = seed ^ (seed >>> 15);
  hash = Math.imul(hash, Math.imul(1 - (1 << 17), 129 * 17));
  hash = Math.imul(hash ^ (hash >>> 5), 0x10001);
  hash ^= hash >>> 7;
  hash ^= hash >>> 3;
  hash ^= hash << 6;
  return hash ^ (hash >>> 17);
}

/** §C.2.21: each partition has a sawtooth over the block, and a texel belongs to the one that is highest there. */
export function partitioner(pattern: number, count: number): (x: number, y: number) => number {
  const hash = scramble(pattern + (count - 1) * 1024);
  const shifts = [count === 3 ? 6 : 5, pattern & 2 ? 4 : 5];
  const slope = (index: number): number => {
    const nibble = field(hash, index * 4, 4);
    return (nibble * nibble) >> shifts[(index ^ pattern) & 1];
  };
  return (x, y) => {
    let [best, highest] = [0, -1];
    for (let partition = 0; partition < count; partition++) {
      const height = (slope(partition * 2) * x + slope(partition * 2 + 1) * y + (hash >>> (14 - partition * 4))) & 63;
      if (height > highest) [best, highest] = [partition, height];
    }
    return best;
  };
}
