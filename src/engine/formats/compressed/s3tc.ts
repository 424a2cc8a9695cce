/** DXT1, DXT3 and DXT5 (EXT_texture_compression_s3tc). */
import { BitCursor, expandToByte, fitLine, reverseFit, type BlockCodec, type BlockTexels } from './codec.js';
import { decodeChannelBlock, encodeChannelBlock } from './rgtc.js';

const palette = new Int32Array(16);

function setEndpoint(entry: number, color: number): void {
  palette[entry * 4] = expandToByte(color >> 11, 5);
  palette[entry * 4 + 1] = expandToByte((color >> 5) & 63, 6);
  palette[entry * 4 + 2] = expandToByte(color & 31, 5);
}

/** Only DXT1 has the mode of three colors and transparent black. */
function decodeColorBlock(bytes: Uint8Array, at: number, texels: BlockTexels, isDxt1: boolean): void {
  const first = bytes[at] | (bytes[at + 1] << 8);
  const second = bytes[at + 2] | (bytes[at + 3] << 8);
  const threeColors = isDxt1 && first <= second;
  palette.fill(255);
  setEndpoint(0, first);
  setEndpoint(1, second);
  for (let c = 0; c < 3; c++) {
    const a = palette[c];
    const b = palette[4 + c];
    palette[8 + c] = threeColors ? (a + b + 1) >> 1 : (2 * a + b + 1) / 3;
    palette[12 + c] = threeColors ? 0 : (a + 2 * b + 1) / 3;
  }
  if (threeColors) palette[15] = 0;
  for (let texel = 0; texel < 16; texel++) {
    const entry = ((bytes[at + 4 + (texel >> 2)] >> ((texel & 3) * 2)) & 3) * 4;
    for (let c = 0; c < 4; c++) texels[texel * 4 + c] = palette[entry + c];
  }
}

function to565([red, green, blue]: number[]): number {
  return (Math.round((red * 31) / 255) << 11) | (Math.round((green * 63) / 255) << 5) | Math.round((blue * 31) / 255);
}

function encodeColorBlock(texels: BlockTexels, bytes: Uint8Array, at: number, cutout: boolean): void {
  const isHole = (texel: number): boolean => cutout && texels[texel * 4 + 3] < 128;
  let fit = fitLine(texels, 0, 3);
  const threeColors = fit.positions.some((_, texel) => isHole(texel)) || to565(fit.start) === to565(fit.end);
  if (to565(fit.start) > to565(fit.end) === threeColors) fit = reverseFit(fit);
  const order = threeColors ? [0, 2, 1] : [0, 2, 3, 1];
  const cursor = new BitCursor(bytes, at);
  cursor.write(16, to565(fit.start));
  cursor.write(16, to565(fit.end));
  fit.positions.forEach((position, texel) => {
    cursor.write(2, isHole(texel) ? 3 : order[Math.round(position * (order.length - 1))]);
  });
}

export function dxt1(cutout: boolean): BlockCodec {
  return {
    family: 'S3TC',
    blockBytes: 8,
    decode: (bytes, at, texels) => decodeColorBlock(bytes, at, texels, true),
    encode: (texels, bytes, at) => encodeColorBlock(texels, bytes, at, cutout),
  };
}

export const dxt3: BlockCodec = {
  family: 'S3TC',
  blockBytes: 16,
  decode(bytes, at, texels) {
    decodeColorBlock(bytes, at + 8, texels, false);
    const alphas = new BitCursor(bytes, at);
    for (let texel = 0; texel < 16; texel++) texels[texel * 4 + 3] = alphas.read(4) * 17;
  },
  encode(texels, bytes, at) {
    encodeColorBlock(texels, bytes, at + 8, false);
    const alphas = new BitCursor(bytes, at);
    for (let texel = 0; texel < 16; texel++) alphas.write(4, Math.round(texels[texel * 4 + 3] / 17));
  },
};

export const dxt5: BlockCodec = {
  family: 'S3TC',
  blockBytes: 16,
  decode(bytes, at, texels) {
    decodeColorBlock(bytes, at + 8, texels, false);
    decodeChannelBlock(bytes, at, texels, 3, false, 255);
  },
  encode(texels, bytes, at) {
    encodeColorBlock(texels, bytes, at + 8, false);
    encodeChannelBlock(texels, bytes, at, 3, false, 255);
  },
};
