/** Every internal format (OpenGL 4.6 tables 8.12 to 8.14). Storage, transfers and queries all derive from here. */
import * as GL from '../../generated/constants.js';
import { bptcFloat, bptcUnorm } from './compressed/bptc.js';
import type { BlockCodec } from './compressed/codec.js';
import { eac, etc2Alpha, etc2Color } from './compressed/etc2.js';
import { rgtc } from './compressed/rgtc.js';
import { dxt1, dxt3, dxt5 } from './compressed/s3tc.js';
import type { Format } from './format.js';
import type { Channel, ChannelEncoding, TexelLayout } from './layout.js';
import { channelsDownwards, channelsUpwards } from './pixel-layout.js';

const BASES = [GL.RED, GL.RG, GL.RGB, GL.RGBA];
const INTEGER_BASES = [GL.RED_INTEGER, GL.RG_INTEGER, GL.RGB_INTEGER, GL.RGBA_INTEGER];

/** By the bytes that an unpadded texel has. */
const VIEW_CLASSES: Record<number, number> = {
  1: GL.VIEW_CLASS_8_BITS,
  2: GL.VIEW_CLASS_16_BITS,
  3: GL.VIEW_CLASS_24_BITS,
  4: GL.VIEW_CLASS_32_BITS,
  6: GL.VIEW_CLASS_48_BITS,
  8: GL.VIEW_CLASS_64_BITS,
  12: GL.VIEW_CLASS_96_BITS,
  16: GL.VIEW_CLASS_128_BITS,
};

/** By the bits of a channel, then the number of channels. */
const IMAGE_CLASSES: Record<number, number[]> = {
  8: [GL.IMAGE_CLASS_1_X_8, GL.IMAGE_CLASS_2_X_8, GL.NONE, GL.IMAGE_CLASS_4_X_8],
  16: [GL.IMAGE_CLASS_1_X_16, GL.IMAGE_CLASS_2_X_16, GL.NONE, GL.IMAGE_CLASS_4_X_16],
  32: [GL.IMAGE_CLASS_1_X_32, GL.IMAGE_CLASS_2_X_32, GL.NONE, GL.IMAGE_CLASS_4_X_32],
};

/** What is true of a format unless its row says otherwise. */
const ORDINARY = { renderable: true, viewClass: GL.NONE, imageClass: GL.NONE, bufferTexture: false, legacy: false };

const formats = new Map<number, Format>();

function add(format: Format): void {
  formats.set(format.internalFormat, format);
}

function color(internalFormat: number, layout: TexelLayout, clientType: number, traits: Partial<Format> = {}): void {
  const { encoding } = layout.color[0];
  const scalar = encoding === 'uint' ? 'uint' : encoding === 'sint' ? 'int' : 'float';
  const base = BASES[layout.color.length - 1];
  const clientFormat = scalar === 'float' ? base : INTEGER_BASES[layout.color.length - 1];
  const pixel = layout;
  add({
    internalFormat,
    base,
    aspect: 'color',
    scalar,
    layout,
    pixel,
    clientFormat,
    clientType,
    ...ORDINARY,
    ...traits,
  });
}

/** The one- to four-channel formats whose channels are all alike. */
function family(bits: number, encoding: ChannelEncoding, clientType: number, members: number[]): void {
  members.forEach((internalFormat, index) => {
    const count = index + 1;
    const bytes = (((count === 3 && bits < 32 ? 4 : count) * bits) / 8) as TexelLayout['bytes'];
    const name = `${'rgba'.slice(0, count)}${bits}${encoding}`;
    color(internalFormat, { name, bytes, color: channelsUpwards(Array(count).fill(bits), encoding) }, clientType, {
      viewClass: VIEW_CLASSES[(count * bits) / 8],
      imageClass: IMAGE_CLASSES[bits][index],
      bufferTexture: encoding !== 'snorm' && (count !== 3 || bits === 32),
    });
  });
}

/** A format that is stored as another one. */
function storedAs(internalFormat: number, storage: number, traits: Partial<Format> = {}): void {
  add({ ...formats.get(storage)!, ...ORDINARY, internalFormat, ...traits });
}

function srgb(internalFormat: number, linear: number): void {
  const { layout, viewClass } = formats.get(linear)!;
  storedAs(internalFormat, linear, { layout: { ...layout, name: `s${layout.name}`, srgb: true }, viewClass });
}

function packed(name: string, color: Channel[], traits: Partial<TexelLayout> = {}): TexelLayout {
  return { name, bytes: color.reduce((sum, { bits }) => sum + bits, 0) > 16 ? 4 : 2, color, ...traits };
}

function depthStencil(internalFormat: number, clientType: number, texel: Omit<TexelLayout, 'color'>): void {
  const layout = { ...texel, color: [] };
  const aspect = !texel.stencil ? 'depth' : texel.depth ? 'depth-stencil' : 'stencil';
  const base = aspect === 'depth' ? GL.DEPTH_COMPONENT : aspect === 'stencil' ? GL.STENCIL_INDEX : GL.DEPTH_STENCIL;
  const scalar = aspect === 'stencil' ? 'uint' : 'float';
  add({ internalFormat, base, aspect, scalar, layout, pixel: layout, clientFormat: base, clientType, ...ORDINARY });
}

function compressed(internalFormat: number, codec: BlockCodec, decoded: number, viewClass: number = GL.NONE): void {
  storedAs(internalFormat, decoded, { codec, viewClass, renderable: false });
}

/** Alpha, luminance and luminance-alpha, stored in one or two channels. */
function legacy([alpha, luminance, both]: number[], oneChannel: number, twoChannels: number): void {
  const row = (internalFormat: number, storage: number, base: number, swizzle: number[]): void => {
    const { bytes, color } = formats.get(storage)!.layout;
    const first = base === GL.ALPHA ? undefined : color[0];
    const pixel = { bytes, color: [first, undefined, undefined, base === GL.LUMINANCE ? undefined : color.at(-1)] };
    storedAs(internalFormat, storage, { base, clientFormat: base, pixel, swizzle, renderable: false, legacy: true });
  };
  row(alpha, oneChannel, GL.ALPHA, [GL.ZERO, GL.ZERO, GL.ZERO, GL.RED]);
  row(luminance, oneChannel, GL.LUMINANCE, [GL.RED, GL.RED, GL.RED, GL.ONE]);
  row(both, twoChannels, GL.LUMINANCE_ALPHA, [GL.RED, GL.RED, GL.RED, GL.GREEN]);
}

/** ALPHA8, LUMINANCE8 and LUMINANCE8_ALPHA8 of EXT_texture_storage, then their 16F and 32F forms. */
const LEGACY_BYTE = [0x803c, 0x8040, 0x8045];
export const LEGACY_HALF = [0x881c, 0x881e, 0x881f];
export const LEGACY_FLOAT = [0x8816, 0x8818, 0x8819];

// prettier-ignore
function fillTable(): void {
  family(8, 'unorm', GL.UNSIGNED_BYTE, [GL.R8, GL.RG8, GL.RGB8, GL.RGBA8]);
  family(8, 'snorm', GL.BYTE, [GL.R8_SNORM, GL.RG8_SNORM, GL.RGB8_SNORM, GL.RGBA8_SNORM]);
  family(8, 'uint', GL.UNSIGNED_BYTE, [GL.R8UI, GL.RG8UI, GL.RGB8UI, GL.RGBA8UI]);
  family(8, 'sint', GL.BYTE, [GL.R8I, GL.RG8I, GL.RGB8I, GL.RGBA8I]);
  family(16, 'unorm', GL.UNSIGNED_SHORT, [GL.R16, GL.RG16, GL.RGB16, GL.RGBA16]);
  family(16, 'snorm', GL.SHORT, [GL.R16_SNORM, GL.RG16_SNORM, GL.RGB16_SNORM, GL.RGBA16_SNORM]);
  family(16, 'uint', GL.UNSIGNED_SHORT, [GL.R16UI, GL.RG16UI, GL.RGB16UI, GL.RGBA16UI]);
  family(16, 'sint', GL.SHORT, [GL.R16I, GL.RG16I, GL.RGB16I, GL.RGBA16I]);
  family(16, 'float', GL.HALF_FLOAT, [GL.R16F, GL.RG16F, GL.RGB16F, GL.RGBA16F]);
  family(32, 'uint', GL.UNSIGNED_INT, [GL.R32UI, GL.RG32UI, GL.RGB32UI, GL.RGBA32UI]);
  family(32, 'sint', GL.INT, [GL.R32I, GL.RG32I, GL.RGB32I, GL.RGBA32I]);
  family(32, 'float', GL.FLOAT, [GL.R32F, GL.RG32F, GL.RGB32F, GL.RGBA32F]);
  srgb(GL.SRGB8, GL.RGB8);
  srgb(GL.SRGB8_ALPHA8, GL.RGBA8);

  const viewClass = GL.VIEW_CLASS_32_BITS;
  const tenBits = { viewClass, imageClass: GL.IMAGE_CLASS_10_10_10_2 };
  color(GL.RGB565, packed('rgb565', channelsDownwards([5, 6, 5], 'unorm')), GL.UNSIGNED_SHORT_5_6_5);
  color(GL.RGBA4, packed('rgba4', channelsDownwards([4, 4, 4, 4], 'unorm')), GL.UNSIGNED_SHORT_4_4_4_4);
  color(GL.RGB5_A1, packed('rgb5a1', channelsDownwards([5, 5, 5, 1], 'unorm')), GL.UNSIGNED_SHORT_5_5_5_1);
  color(GL.RGB10, packed('rgb10', channelsUpwards([10, 10, 10], 'unorm')), GL.UNSIGNED_SHORT);
  color(GL.RGB10_A2, packed('rgb10a2', channelsUpwards([10, 10, 10, 2], 'unorm')), GL.UNSIGNED_INT_2_10_10_10_REV, tenBits);
  color(GL.RGB10_A2UI, packed('rgb10a2uint', channelsUpwards([10, 10, 10, 2], 'uint')), GL.UNSIGNED_INT_2_10_10_10_REV, tenBits);
  color(GL.R11F_G11F_B10F, packed('rg11b10float', channelsUpwards([11, 11, 10], 'ufloat')), GL.UNSIGNED_INT_10F_11F_11F_REV,
    { viewClass, imageClass: GL.IMAGE_CLASS_11_11_10 });
  color(GL.RGB9_E5, packed('rgb9e5', channelsUpwards([9, 9, 9], 'ufloat'), { sharedExponent: true }), GL.UNSIGNED_INT_5_9_9_9_REV,
    { viewClass, renderable: false });
  storedAs(GL.R3_G3_B2, GL.RGB565);
  storedAs(GL.RGB4, GL.RGB565);
  storedAs(GL.RGB5, GL.RGB565);
  storedAs(GL.RGB12, GL.RGB16);
  storedAs(GL.RGBA2, GL.RGBA4);
  storedAs(GL.RGBA12, GL.RGBA16);

  const depth24: Channel = { offset: 8, bits: 24, encoding: 'unorm' };
  const depth32: Channel = { offset: 0, bits: 32, encoding: 'float' };
  const stencil: Channel = { offset: 0, bits: 8, encoding: 'uint' };
  depthStencil(GL.DEPTH_COMPONENT16, GL.UNSIGNED_SHORT, { name: 'd16', bytes: 2, depth: { offset: 0, bits: 16, encoding: 'unorm' } });
  depthStencil(GL.DEPTH_COMPONENT24, GL.UNSIGNED_INT, { name: 'd24', bytes: 4, depth: depth24 });
  depthStencil(GL.DEPTH_COMPONENT32F, GL.FLOAT, { name: 'd32float', bytes: 4, depth: depth32 });
  depthStencil(GL.DEPTH24_STENCIL8, GL.UNSIGNED_INT_24_8, { name: 'd24s8', bytes: 4, depth: depth24, stencil });
  depthStencil(GL.DEPTH32F_STENCIL8, GL.FLOAT_32_UNSIGNED_INT_24_8_REV,
    { name: 'd32floats8', bytes: 8, depth: depth32, stencil: { ...stencil, offset: 32 } });
  depthStencil(GL.STENCIL_INDEX8, GL.UNSIGNED_BYTE, { name: 's8', bytes: 1, stencil });
  storedAs(GL.DEPTH_COMPONENT32, GL.DEPTH_COMPONENT24);
  storedAs(GL.STENCIL_INDEX1, GL.STENCIL_INDEX8);
  storedAs(GL.STENCIL_INDEX4, GL.STENCIL_INDEX8);
  storedAs(GL.STENCIL_INDEX16, GL.STENCIL_INDEX8);

  compressed(GL.COMPRESSED_RGB_S3TC_DXT1_EXT, dxt1(false), GL.RGB8, GL.VIEW_CLASS_S3TC_DXT1_RGB);
  compressed(GL.COMPRESSED_RGBA_S3TC_DXT1_EXT, dxt1(true), GL.RGBA8, GL.VIEW_CLASS_S3TC_DXT1_RGBA);
  compressed(GL.COMPRESSED_RGBA_S3TC_DXT3_EXT, dxt3, GL.RGBA8, GL.VIEW_CLASS_S3TC_DXT3_RGBA);
  compressed(GL.COMPRESSED_RGBA_S3TC_DXT5_EXT, dxt5, GL.RGBA8, GL.VIEW_CLASS_S3TC_DXT5_RGBA);
  compressed(GL.COMPRESSED_SRGB_S3TC_DXT1_EXT, dxt1(false), GL.SRGB8, GL.VIEW_CLASS_S3TC_DXT1_RGB);
  compressed(GL.COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, dxt1(true), GL.SRGB8_ALPHA8, GL.VIEW_CLASS_S3TC_DXT1_RGBA);
  compressed(GL.COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, dxt3, GL.SRGB8_ALPHA8, GL.VIEW_CLASS_S3TC_DXT3_RGBA);
  compressed(GL.COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, dxt5, GL.SRGB8_ALPHA8, GL.VIEW_CLASS_S3TC_DXT5_RGBA);
  compressed(GL.COMPRESSED_RED_RGTC1, rgtc(1, false), GL.R16, GL.VIEW_CLASS_RGTC1_RED);
  compressed(GL.COMPRESSED_SIGNED_RED_RGTC1, rgtc(1, true), GL.R16_SNORM, GL.VIEW_CLASS_RGTC1_RED);
  compressed(GL.COMPRESSED_RG_RGTC2, rgtc(2, false), GL.RG16, GL.VIEW_CLASS_RGTC2_RG);
  compressed(GL.COMPRESSED_SIGNED_RG_RGTC2, rgtc(2, true), GL.RG16_SNORM, GL.VIEW_CLASS_RGTC2_RG);
  compressed(GL.COMPRESSED_RGBA_BPTC_UNORM, bptcUnorm, GL.RGBA8, GL.VIEW_CLASS_BPTC_UNORM);
  compressed(GL.COMPRESSED_SRGB_ALPHA_BPTC_UNORM, bptcUnorm, GL.SRGB8_ALPHA8, GL.VIEW_CLASS_BPTC_UNORM);
  compressed(GL.COMPRESSED_RGB_BPTC_SIGNED_FLOAT, bptcFloat(true), GL.RGB16F, GL.VIEW_CLASS_BPTC_FLOAT);
  compressed(GL.COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT, bptcFloat(false), GL.RGB16F, GL.VIEW_CLASS_BPTC_FLOAT);
  compressed(GL.COMPRESSED_RGB8_ETC2, etc2Color(false), GL.RGB8);
  compressed(GL.COMPRESSED_SRGB8_ETC2, etc2Color(false), GL.SRGB8);
  compressed(GL.COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2, etc2Color(true), GL.RGBA8);
  compressed(GL.COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2, etc2Color(true), GL.SRGB8_ALPHA8);
  compressed(GL.COMPRESSED_RGBA8_ETC2_EAC, etc2Alpha, GL.RGBA8);
  compressed(GL.COMPRESSED_SRGB8_ALPHA8_ETC2_EAC, etc2Alpha, GL.SRGB8_ALPHA8);
  compressed(GL.COMPRESSED_R11_EAC, eac(1, false), GL.R16);
  compressed(GL.COMPRESSED_SIGNED_R11_EAC, eac(1, true), GL.R16_SNORM);
  compressed(GL.COMPRESSED_RG11_EAC, eac(2, false), GL.RG16);
  compressed(GL.COMPRESSED_SIGNED_RG11_EAC, eac(2, true), GL.RG16_SNORM);

  legacy(LEGACY_BYTE, GL.R8, GL.RG8);
  legacy(LEGACY_HALF, GL.R16F, GL.RG16F);
  legacy(LEGACY_FLOAT, GL.R32F, GL.RG32F);
}

function table(): ReadonlyMap<number, Format> {
  if (formats.size === 0) fillTable();
  return formats;
}

/** The row of a sized or specific compressed internal format. */
export function sizedFormat(internalFormat: number): Format | undefined {
  return table().get(internalFormat);
}

let listed: Format[] | undefined;

export function allFormats(): readonly Format[] {
  return (listed ??= [...table().values()]);
}

/** Desktop GL's effective internal format (§8.5): a sized format is itself, and an unsized one gets 8 bits. */
export function effectiveFormat(internalFormat: number): Format | undefined {
  const format = sizedFormat(defaultSize(internalFormat));
  return format?.legacy ? undefined : format;
}

function defaultSize(internalFormat: number): number {
  // prettier-ignore
  switch (internalFormat) {
    case GL.RED: case GL.COMPRESSED_RED: return GL.R8;
    case GL.RG: case GL.COMPRESSED_RG: return GL.RG8;
    case GL.RGB: case GL.COMPRESSED_RGB: return GL.RGB8;
    case GL.RGBA: case GL.COMPRESSED_RGBA: return GL.RGBA8;
    case GL.SRGB: case GL.COMPRESSED_SRGB: return GL.SRGB8;
    case GL.SRGB_ALPHA: case GL.COMPRESSED_SRGB_ALPHA: return GL.SRGB8_ALPHA8;
    case GL.DEPTH_COMPONENT: return GL.DEPTH_COMPONENT24;
    case GL.DEPTH_STENCIL: return GL.DEPTH24_STENCIL8;
    case GL.STENCIL_INDEX: return GL.STENCIL_INDEX8;
  }
  return internalFormat;
}

export function isGenericCompressed(internalFormat: number): boolean {
  const generic: number[] = [GL.COMPRESSED_RED, GL.COMPRESSED_RG, GL.COMPRESSED_RGB, GL.COMPRESSED_RGBA];
  const isOld =
    (internalFormat >= GL.COMPRESSED_ALPHA && internalFormat <= GL.COMPRESSED_INTENSITY) ||
    internalFormat === GL.COMPRESSED_SLUMINANCE ||
    internalFormat === GL.COMPRESSED_SLUMINANCE_ALPHA;
  return isOld || [...generic, GL.COMPRESSED_SRGB, GL.COMPRESSED_SRGB_ALPHA].includes(internalFormat);
}

/** OpenGL ES's effective internal format, in which the client type gives an unsized format its size. */
export function embeddedFormat(internalFormat: number, type: number): Format | undefined {
  const matches = (format: Format): boolean =>
    format.clientFormat === internalFormat && format.clientType === type && !format.codec;
  return sizedFormat(internalFormat) ?? allFormats().find(matches) ?? effectiveFormat(internalFormat);
}
