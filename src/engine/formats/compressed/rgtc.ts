/** RGTC, whose single-channel block is also the alpha block of DXT5. */
import { BitCursor, fitLine, reverseFit, signExtend, type BlockCodec, type BlockTexels } from './codec.js';

const palette = new Int32Array(8);

/** `one` is the decoded value that stands for 1.0. */
export function decodeChannelBlock(
  bytes: Uint8Array,
  at: number,
  texels: BlockTexels,
  component: number,
  signed: boolean,
  one: number,
): void {
  const rawFirst = signed ? signExtend(bytes[at], 8) : bytes[at];
  const rawSecond = signed ? signExtend(bytes[at + 1], 8) : bytes[at + 1];
  const scale = one / (signed ? 127 : 255);
  const first = Math.max(rawFirst, -127) * scale;
  const second = Math.max(rawSecond, -127) * scale;
  const steps = rawFirst > rawSecond ? 7 : 5;
  palette[0] = Math.round(first);
  palette[1] = Math.round(second);
  palette[6] = signed ? -one : 0;
  palette[7] = one;
  for (let step = 1; step < steps; step++) {
    palette[step + 1] = Math.round((first * (steps - step) + second * step) / steps);
  }
  const indices = new BitCursor(bytes, at, 16);
  for (let texel = 0; texel < 16; texel++) texels[texel * 4 + component] = palette[indices.read(3)];
}

export function encodeChannelBlock(
  texels: BlockTexels,
  bytes: Uint8Array,
  at: number,
  component: number,
  signed: boolean,
  one: number,
): void {
  let fit = fitLine(texels, component, 1);
  if (fit.start[0] < fit.end[0]) fit = reverseFit(fit);
  const scale = (signed ? 127 : 255) / one;
  bytes[at] = Math.round(fit.start[0] * scale);
  bytes[at + 1] = Math.round(fit.end[0] * scale);
  if (bytes[at] === bytes[at + 1]) return;
  const indices = new BitCursor(bytes, at, 16);
  for (const position of fit.positions) indices.write(3, [0, 2, 3, 4, 5, 6, 7, 1][Math.round(position * 7)]);
}

/** Decodes to 16 bits a channel, because the interpolated values are finer than a byte. */
export function rgtc(channels: 1 | 2, signed: boolean): BlockCodec {
  const one = signed ? 0x7fff : 0xffff;
  return {
    family: 'RGTC',
    blockBytes: channels === 1 ? 8 : 16,
    decode(bytes, at, texels) {
      for (let c = 0; c < channels; c++) decodeChannelBlock(bytes, at + c * 8, texels, c, signed, one);
    },
    encode(texels, bytes, at) {
      for (let c = 0; c < channels; c++) encodeChannelBlock(texels, bytes, at + c * 8, c, signed, one);
    },
  };
}
