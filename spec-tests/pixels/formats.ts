/** The tests' own account of the internal formats, read off their names so that it shares nothing with src/engine/formats. */
import { GL, randomFrom, volume } from './support.js';

const FAMILIES = ['8', '8_SNORM', '8UI', '8I', '16', '16_SNORM', '16UI', '16I', '16F', '32UI', '32I', '32F'];

const PACKED: Record<string, number[]> = {
  RGB565: [5, 6, 5],
  RGBA4: [4, 4, 4, 4],
  RGB5_A1: [5, 5, 5, 1],
  RGB10_A2: [10, 10, 10, 2],
  RGB10_A2UI: [10, 10, 10, 2],
  R11F_G11F_B10F: [11, 11, 10],
  RGB9_E5: [9, 9, 9],
  SRGB8: [8, 8, 8],
  SRGB8_ALPHA8: [8, 8, 8, 8],
  R3_G3_B2: [3, 3, 2],
  RGB4: [4, 4, 4],
  RGB5: [5, 5, 5],
  RGB10: [10, 10, 10],
  RGB12: [12, 12, 12],
  RGBA2: [2, 2, 2, 2],
  RGBA12: [12, 12, 12, 12],
};

export const COLOR_FORMATS = [
  ...FAMILIES.flatMap((family) => ['RGBA', 'R', 'RG', 'RGB'].map((channels) => channels + family)),
  ...Object.keys(PACKED),
];

/** Those that Mesa stores at exactly their size and can draw into. */
export const DRAWABLE_FORMATS = COLOR_FORMATS.filter(
  (name) => !/^(S?RGB\d+(_SNORM|UI|I|F)?|R3_G3_B2|RGBA1?2|RGB9_E5)$/.test(name) || /RGB(8|565)$/.test(name),
);

export const DEPTH_FORMATS = [
  'DEPTH_COMPONENT16',
  'DEPTH_COMPONENT24',
  'DEPTH_COMPONENT32F',
  'DEPTH24_STENCIL8',
  'DEPTH32F_STENCIL8',
];

export const COMPRESSED_FORMATS = [
  'RGB_S3TC_DXT1_EXT RGBA_S3TC_DXT1_EXT RGBA_S3TC_DXT3_EXT RGBA_S3TC_DXT5_EXT SRGB_S3TC_DXT1_EXT',
  'SRGB_ALPHA_S3TC_DXT1_EXT SRGB_ALPHA_S3TC_DXT3_EXT SRGB_ALPHA_S3TC_DXT5_EXT',
  'RED_RGTC1 SIGNED_RED_RGTC1 RG_RGTC2 SIGNED_RG_RGTC2',
  'RGBA_BPTC_UNORM SRGB_ALPHA_BPTC_UNORM RGB_BPTC_SIGNED_FLOAT RGB_BPTC_UNSIGNED_FLOAT',
  'RGB8_ETC2 SRGB8_ETC2 RGB8_PUNCHTHROUGH_ALPHA1_ETC2 SRGB8_PUNCHTHROUGH_ALPHA1_ETC2 RGBA8_ETC2_EAC',
  'SRGB8_ALPHA8_ETC2_EAC R11_EAC SIGNED_R11_EAC RG11_EAC SIGNED_RG11_EAC',
].flatMap((line) => line.split(' ').map((name) => `COMPRESSED_${name}`));

export const blockBytes = (name: string) => (/DXT1|RGTC1|RGB8_ETC2|ALPHA1|_R11/.test(name) ? 8 : 16);

export function kindOf(name: string) {
  if (/UI$/.test(name)) return 'uint';
  if (/I$/.test(name)) return 'int';
  return /F$|E5/.test(name) ? 'float' : /SNORM/.test(name) ? 'snorm' : 'unorm';
}

export const isInteger = (name: string) => kindOf(name).endsWith('int');

/** The least bits of each channel that the specification allows. */
export function bitsOf(name: string): number[] {
  if (PACKED[name]) return PACKED[name];
  const [, channels, bits] = name.match(/^([RGBA]+)(\d+)/)!;
  return Array(channels.length).fill(Number(bits));
}

/** One step of a channel near a value. */
export function stepOf(name: string, channel: number, value: number) {
  const bits = bitsOf(name)[channel];
  const kind = kindOf(name);
  if (bits === undefined || isInteger(name)) return 0;
  if (kind !== 'float') return 1 / (2 ** (kind === 'snorm' ? bits - 1 : bits) - 1);
  const mantissa = { 32: 22, 16: 10, 11: 6, 10: 5, 9: 7 }[bits]!;
  return Math.max(Math.abs(value), bits === 9 ? 2 : 2 ** -14) / 2 ** mantissa;
}

/** The format, type and array that hold any color of a format. */
export function widest(name: string): [format: number, type: number, array: any] {
  if (kindOf(name) === 'uint') return [GL.RGBA_INTEGER, GL.UNSIGNED_INT, Uint32Array];
  return kindOf(name) === 'int' ? [GL.RGBA_INTEGER, GL.INT, Int32Array] : [GL.RGBA, GL.FLOAT, Float32Array];
}

/** The format, type and data of RGBA pixels that the format can hold, exactly or nearly. */
export function randomColors(name: string, size: number[], seed: number) {
  const [format, type, Elements] = widest(name);
  const random = randomFrom(seed);
  const kind = kindOf(name);
  const bits = bitsOf(name);
  const colors = new Elements(volume(size) * 4).map((_: number, index: number) => {
    const steps = 2 ** (bits[index % 4] ?? 1);
    if (isInteger(name)) return Math.floor((random() - (kind === 'int' ? 0.5 : 0)) * steps);
    if (kind === 'unorm') return Math.floor(random() * steps) / (steps - 1);
    return kind === 'float' && bits[0] < 16 ? random() : random() * 2 - 1;
  });
  return [format, type, colors];
}

export function readColors(gl: any, texture: number, name: string, size: number[], level = 0) {
  const [format, type, Elements] = widest(name);
  const colors = new Elements(volume(size) * 4);
  gl.getTextureImage(texture, level, format, type, colors.byteLength, colors);
  return colors;
}
