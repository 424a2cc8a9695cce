/** ETC2 and EAC (OpenGL ES 3.0 appendix C). Blocks are big-endian, and their indices run column by column. */
import { clamp, expandToByte, signExtend, type BlockCodec, type BlockTexels } from './codec.js';

const SMALL_MODIFIERS = [2, 5, 9, 13, 18, 24, 33, 47];
const LARGE_MODIFIERS = [8, 17, 29, 42, 60, 80, 106, 183];
const DISTANCES = [3, 6, 11, 16, 23, 32, 41, 64];

/** Four steps to a table. Indices 0 to 3 select -step, and 4 to 7 select step - 1. */
const EAC_STEPS = [
  3, 6, 9, 15, 3, 7, 10, 13, 2, 5, 8, 13, 2, 4, 6, 13, 3, 6, 8, 12, 3, 7, 9, 11, 4, 7, 8, 11, 3, 5, 8, 11, 2, 6, 8, 10,
  2, 5, 8, 10, 2, 4, 8, 10, 2, 5, 7, 10, 3, 4, 7, 10, 1, 2, 3, 10, 4, 6, 8, 9, 3, 5, 7, 9,
];

type Color = readonly number[];

/** Four colors for each half of the block. */
const palette = new Int32Array(32);

function wordAt(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
}

function field(word: number, lowest: number, bits: number): number {
  return (word >>> lowest) & ((1 << bits) - 1);
}

function paint(entry: number, color: Color, bits: number, shift: number): void {
  for (let c = 0; c < 3; c++) palette[entry * 4 + c] = clamp(expandToByte(color[c], bits) + shift, 0, 255);
  palette[entry * 4 + 3] = 255;
}

function paintHalf(half: number, color: Color, bits: number, table: number, opaque: boolean): void {
  const small = opaque ? SMALL_MODIFIERS[table] : 0;
  paint(half * 4, color, bits, small);
  paint(half * 4 + 1, color, bits, LARGE_MODIFIERS[table]);
  paint(half * 4 + 2, color, bits, -small);
  paint(half * 4 + 3, color, bits, -LARGE_MODIFIERS[table]);
}

function paintT(high: number): void {
  const first = [(field(high, 27, 2) << 2) | field(high, 24, 2), field(high, 20, 4), field(high, 16, 4)];
  const second = [field(high, 12, 4), field(high, 8, 4), field(high, 4, 4)];
  const distance = DISTANCES[(field(high, 2, 2) << 1) | (high & 1)];
  paint(0, first, 4, 0);
  paint(1, second, 4, distance);
  paint(2, second, 4, 0);
  paint(3, second, 4, -distance);
  palette.copyWithin(16, 0, 16);
}

function paintH(high: number): void {
  const green = (field(high, 24, 3) << 1) | field(high, 20, 1);
  const first = [field(high, 27, 4), green, (field(high, 19, 1) << 3) | field(high, 15, 3)];
  const second = [field(high, 11, 4), field(high, 7, 4), field(high, 3, 4)];
  const order = first[0] - second[0] || first[1] - second[1] || first[2] - second[2];
  const distance = DISTANCES[(high & 4) | ((high & 1) << 1) | (order >= 0 ? 1 : 0)];
  paint(0, first, 4, distance);
  paint(1, first, 4, -distance);
  paint(2, second, 4, distance);
  paint(3, second, 4, -distance);
  palette.copyWithin(16, 0, 16);
}

function decodePlanar(high: number, low: number, texels: BlockTexels): void {
  const origin = [
    field(high, 25, 6),
    (field(high, 24, 1) << 6) | field(high, 17, 6),
    (field(high, 16, 1) << 5) | (field(high, 11, 2) << 3) | field(high, 7, 3),
  ];
  const across = [(field(high, 2, 5) << 1) | (high & 1), field(low, 25, 7), field(low, 19, 6)];
  const up = [field(low, 13, 6), field(low, 6, 7), field(low, 0, 6)];
  texels.fill(255);
  for (let c = 0; c < 3; c++) {
    const bits = c === 1 ? 7 : 6;
    const start = expandToByte(origin[c], bits);
    const perX = expandToByte(across[c], bits) - start;
    const perY = expandToByte(up[c], bits) - start;
    for (let texel = 0; texel < 16; texel++) {
      texels[texel * 4 + c] = clamp(((texel & 3) * perX + (texel >> 2) * perY + 4 * start + 2) >> 2, 0, 255);
    }
  }
}

/** With punch-through alpha, the bit that otherwise selects differential colors says that the block is opaque. */
function decodeColorBlock(bytes: Uint8Array, at: number, texels: BlockTexels, punchThrough: boolean): void {
  const high = wordAt(bytes, at);
  const low = wordAt(bytes, at + 4);
  const differential = punchThrough || (high & 2) !== 0;
  const opaque = !punchThrough || (high & 2) !== 0;
  const first = [24, 16, 8].map((lowest) => (differential ? field(high, lowest + 3, 5) : field(high, lowest + 4, 4)));
  const second = [24, 16, 8].map((lowest, c) =>
    differential ? first[c] + signExtend(field(high, lowest, 3), 3) : field(high, lowest, 4),
  );
  // A component that overflows selects one of the other three modes.
  const overflow = second.findIndex((value) => value < 0 || value > 31);
  if (overflow === 2) return decodePlanar(high, low, texels);
  if (overflow === 0) {
    paintT(high);
  } else if (overflow === 1) {
    paintH(high);
  } else {
    paintHalf(0, first, differential ? 5 : 4, field(high, 5, 3), opaque);
    paintHalf(1, second, differential ? 5 : 4, field(high, 2, 3), opaque);
  }
  for (let texel = 0; texel < 16; texel++) {
    const x = texel & 3;
    const y = texel >> 2;
    const index = (field(low, 16 + x * 4 + y, 1) << 1) | field(low, x * 4 + y, 1);
    const entry = ((high & 1 ? y : x) >> 1) * 4 + index;
    for (let c = 0; c < 4; c++) texels[texel * 4 + c] = !opaque && index === 2 ? 0 : palette[entry * 4 + c];
  }
}

function decodeEac(
  bytes: Uint8Array,
  at: number,
  texels: BlockTexels,
  component: number,
  finish: (base: number, modifier: number, multiplier: number) => number,
): void {
  const table = (bytes[at + 1] & 15) * 4;
  for (let position = 0; position < 16; position++) {
    const eightIndices = wordAt(bytes, position < 8 ? at + 1 : at + 4);
    const index = field(eightIndices, 21 - (position & 7) * 3, 3);
    const step = EAC_STEPS[table + (index & 3)];
    const texel = (position & 3) * 4 + (position >> 2);
    texels[texel * 4 + component] = finish(bytes[at], index < 4 ? -step : step - 1, bytes[at + 1] >> 4);
  }
}

function finishAlpha(base: number, modifier: number, multiplier: number): number {
  return clamp(base + modifier * multiplier, 0, 255);
}

function finishUnsigned(base: number, modifier: number, multiplier: number): number {
  const value = clamp(base * 8 + 4 + modifier * (multiplier * 8 || 1), 0, 2047);
  return (value << 5) | (value >> 6);
}

function finishSigned(base: number, modifier: number, multiplier: number): number {
  const value = clamp(Math.max(signExtend(base, 8), -127) * 8 + modifier * (multiplier * 8 || 1), -1023, 1023);
  const magnitude = Math.abs(value);
  return Math.sign(value) * ((magnitude << 5) | (magnitude >> 5));
}

export function etc2Color(punchThrough: boolean): BlockCodec {
  return {
    family: 'ETC2',
    blockBytes: 8,
    decode: (bytes, at, texels) => decodeColorBlock(bytes, at, texels, punchThrough),
  };
}

export const etc2Alpha: BlockCodec = {
  family: 'ETC2',
  blockBytes: 16,
  decode(bytes, at, texels) {
    decodeColorBlock(bytes, at + 8, texels, false);
    decodeEac(bytes, at, texels, 3, finishAlpha);
  },
};

export function eac(channels: 1 | 2, signed: boolean): BlockCodec {
  return {
    family: 'ETC2',
    blockBytes: channels === 1 ? 8 : 16,
    decode(bytes, at, texels) {
      for (let c = 0; c < channels; c++)
        decodeEac(bytes, at + c * 8, texels, c, signed ? finishSigned : finishUnsigned);
    },
  };
}
