/** ASTC's sequences of integers, and how each stands for a weight or a colour (KHR_texture_compression_astc_hdr §C.2). */
import type { BitCursor } from './codec.js';

/** A value is some low bits under a digit in base 3 or 5. Base 1 is no digit. */
export interface Range {
  readonly base: 1 | 3 | 5;
  readonly bits: number;
}

/** From 2 values to 256. Weights use the first twelve, and colours those from the fifth on. */
export const RANGES: readonly Range[] = [
  2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 40, 48, 64, 80, 96, 128, 160, 192, 256,
].map((count) => {
  const base = count % 3 === 0 ? 3 : count % 5 === 0 ? 5 : 1;
  return { base, bits: 31 - Math.clz32(count / base) };
});

export const field = (word: number, first: number, count: number): number => (word >>> first) & ((1 << count) - 1);

export function sequenceBits({ base, bits }: Range, count: number): number {
  return count * bits + (base === 3 ? Math.ceil((count * 8) / 5) : base === 5 ? Math.ceil((count * 7) / 3) : 0);
}

/** A pair of bits in which 3 stands for 2. */
const atMostTwo = (pair: number): number => Math.min(pair, 2);

function fiveTrits(packed: number): number[] {
  const isEscaped = field(packed, 2, 3) === 7;
  const low = isEscaped ? (field(packed, 5, 3) << 2) | field(packed, 0, 2) : field(packed, 0, 5);
  const [middle, top] = [field(packed, 5, 2), field(packed, 7, 1)];
  const lastTwo = isEscaped ? [2, 2] : middle === 3 ? [top, 2] : [middle, top];
  const [first, second, third] = [field(low, 0, 2), field(low, 2, 2), field(low, 4, 1)];
  if (first === 3) return [atMostTwo(second), third, 2, ...lastTwo];
  return second === 3 ? [first, 2, 2, ...lastTwo] : [first, second, third, ...lastTwo];
}

function threeQuints(packed: number): number[] {
  const [isEscaped, middle, top] = [field(packed, 1, 2) === 3, field(packed, 3, 2), field(packed, 5, 2)];
  if (isEscaped && top === 0) return [4, 4, packed & 1 ? 4 : middle];
  const low = isEscaped ? ((3 - top) << 1) | (packed & 1) : field(packed, 0, 3);
  const last = isEscaped ? 4 : top;
  return low === 5 ? [middle, 4, last] : [low, middle, last];
}

/** How many bits of a group's packed digits follow each of its values. */
const INTERLEAVING = { 1: [0], 3: [2, 2, 1, 2, 1], 5: [3, 2, 2] };

export function readSequence(cursor: BitCursor, { base, bits }: Range, count: number): number[] {
  const values: number[] = [];
  while (values.length < count) {
    const lows: number[] = [];
    let [packed, packedBits] = [0, 0];
    for (const share of INTERLEAVING[base].slice(0, count - values.length)) {
      lows.push(cursor.read(bits));
      packed |= cursor.read(share) << packedBits;
      packedBits += share;
    }
    const digits = base === 3 ? fiveTrits(packed) : base === 5 ? threeQuints(packed) : [0];
    lows.forEach((low, index) => values.push((digits[index] << bits) | low));
  }
  return values;
}

/**
 * Tables C.2.16 and C.2.26, by base and then by the number of low bits less one: what the digit is multiplied by, and
 * which low bit goes into each bit of what is added, from the top. A dot is a zero.
 */
type Spreads = Record<3 | 5, readonly (readonly [scale: number, pattern: string])[]>;
// prettier-ignore
const COLOR_SPREADS: Spreads = {
  3: [[204, ''], [93, '1...1.11.'], [44, '21...2121'], [22, '321...321'], [11, '4321...43'], [5, '54321...5']],
  5: [[113, ''], [54, '1....11..'], [26, '21....212'], [13, '321....32'], [6, '4321....4']],
};
// prettier-ignore
const WEIGHT_SPREADS: Spreads = {
  3: [[50, ''], [23, '1...1.1'], [11, '21...21']],
  5: [[28, ''], [13, '1....1.']],
};

function widen(value: number, { base, bits }: Range, width: number, spreads: Spreads): number {
  if (base === 1) {
    let repeated = value << (width - bits);
    for (let filled = bits; filled < width; filled *= 2) repeated |= repeated >> filled;
    return repeated;
  }
  const [scale, pattern] = spreads[base][bits - 1];
  const spread = [...pattern].reduce((sum, bit) => sum * 2 + (bit === '.' ? 0 : field(value, Number(bit), 1)), 0);
  // The lowest bit mirrors the value into the upper half.
  const lowerHalf = ((value >> bits) * scale + spread) >> 2;
  return value & 1 ? (1 << width) - 1 - lowerHalf : lowerHalf;
}

/** To 0 to 255. */
export function unquantizeColor(value: number, range: Range): number {
  return widen(value, range, 8, COLOR_SPREADS);
}

/** To 0 to 64. */
export function unquantizeWeight(value: number, range: Range): number {
  if (range.bits === 0) return (value * 64) / (range.base - 1);
  const weight = widen(value, range, 6, WEIGHT_SPREADS);
  return weight > 32 ? weight + 1 : weight;
}
