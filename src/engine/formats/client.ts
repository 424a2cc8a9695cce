/** The `format` and `type` of pixels in client memory (OpenGL 4.6 tables 8.2, 8.3 and 8.5). */
import * as GL from '../../generated/constants.js';
import type { Channel, ChannelEncoding } from './layout.js';
import { channelsDownwards, channelsUpwards, type PixelLayout } from './pixel-layout.js';

export type Aspect = 'color' | 'depth' | 'stencil' | 'depth-stencil';

export interface ClientFormat {
  readonly aspect: Aspect;
  readonly integer: boolean;
  /** The component of each element of a group: 0 for red to 3 for alpha. */
  readonly components: readonly number[];
  /** The core profile lacks it. */
  readonly legacy?: boolean;
}

export interface ClientType {
  /** The size of the unit of alignment and byte swapping. */
  readonly elementBytes: number;
  readonly encoding: ChannelEncoding;
  /** For a packed type, the widths of its components. */
  readonly fields?: readonly number[];
  /** The first component is in the lowest bits. */
  readonly reversed?: boolean;
  readonly depthStencil?: boolean;
}

export interface ClientLayout extends PixelLayout {
  readonly format: ClientFormat;
  readonly elementBytes: number;
}

function color(integer: boolean, ...components: number[]): ClientFormat {
  return { aspect: 'color', integer, components };
}

export function clientFormat(format: number): ClientFormat | undefined {
  // prettier-ignore
  switch (format) {
    case GL.RED: return color(false, 0);
    case GL.GREEN: return color(false, 1);
    case GL.BLUE: return color(false, 2);
    case GL.RG: return color(false, 0, 1);
    case GL.RGB: return color(false, 0, 1, 2);
    case GL.BGR: return color(false, 2, 1, 0);
    case GL.RGBA: return color(false, 0, 1, 2, 3);
    case GL.BGRA: return color(false, 2, 1, 0, 3);
    case GL.RED_INTEGER: return color(true, 0);
    case GL.GREEN_INTEGER: return color(true, 1);
    case GL.BLUE_INTEGER: return color(true, 2);
    case GL.RG_INTEGER: return color(true, 0, 1);
    case GL.RGB_INTEGER: return color(true, 0, 1, 2);
    case GL.BGR_INTEGER: return color(true, 2, 1, 0);
    case GL.RGBA_INTEGER: return color(true, 0, 1, 2, 3);
    case GL.BGRA_INTEGER: return color(true, 2, 1, 0, 3);
    case GL.ALPHA: return { ...color(false, 3), legacy: true };
    case GL.LUMINANCE: return { ...color(false, 0), legacy: true };
    case GL.LUMINANCE_ALPHA: return { ...color(false, 0, 3), legacy: true };
    // Those of EXT_abgr and EXT_texture_integer.
    case 0x8000: return { ...color(false, 3, 2, 1, 0), legacy: true };
    case GL.ALPHA_INTEGER: return { ...color(true, 3), legacy: true };
    case 0x8d9c: return { ...color(true, 0), legacy: true };
    case 0x8d9d: return { ...color(true, 0, 3), legacy: true };
    case GL.DEPTH_COMPONENT: return { aspect: 'depth', integer: false, components: [0] };
    case GL.STENCIL_INDEX: return { aspect: 'stencil', integer: false, components: [0] };
    case GL.DEPTH_STENCIL: return { aspect: 'depth-stencil', integer: false, components: [0, 1] };
  }
  return undefined;
}

function packed(reversed: boolean, fields: number[], encoding: ChannelEncoding = 'unorm'): ClientType {
  const bits = fields.reduce((sum, width) => sum + width);
  return { elementBytes: Math.ceil(bits / 8), encoding, fields, reversed };
}

export function clientType(type: number): ClientType | undefined {
  // prettier-ignore
  switch (type) {
    case GL.UNSIGNED_BYTE: return { elementBytes: 1, encoding: 'unorm' };
    case GL.BYTE: return { elementBytes: 1, encoding: 'snorm' };
    case GL.UNSIGNED_SHORT: return { elementBytes: 2, encoding: 'unorm' };
    case GL.SHORT: return { elementBytes: 2, encoding: 'snorm' };
    case GL.UNSIGNED_INT: return { elementBytes: 4, encoding: 'unorm' };
    case GL.INT: return { elementBytes: 4, encoding: 'snorm' };
    case GL.HALF_FLOAT: return { elementBytes: 2, encoding: 'float' };
    case GL.FLOAT: return { elementBytes: 4, encoding: 'float' };
    case GL.UNSIGNED_BYTE_3_3_2: return packed(false, [3, 3, 2]);
    case GL.UNSIGNED_BYTE_2_3_3_REV: return packed(true, [3, 3, 2]);
    case GL.UNSIGNED_SHORT_5_6_5: return packed(false, [5, 6, 5]);
    case GL.UNSIGNED_SHORT_5_6_5_REV: return packed(true, [5, 6, 5]);
    case GL.UNSIGNED_SHORT_4_4_4_4: return packed(false, [4, 4, 4, 4]);
    case GL.UNSIGNED_SHORT_4_4_4_4_REV: return packed(true, [4, 4, 4, 4]);
    case GL.UNSIGNED_SHORT_5_5_5_1: return packed(false, [5, 5, 5, 1]);
    case GL.UNSIGNED_SHORT_1_5_5_5_REV: return packed(true, [5, 5, 5, 1]);
    case GL.UNSIGNED_INT_8_8_8_8: return packed(false, [8, 8, 8, 8]);
    case GL.UNSIGNED_INT_8_8_8_8_REV: return packed(true, [8, 8, 8, 8]);
    case GL.UNSIGNED_INT_10_10_10_2: return packed(false, [10, 10, 10, 2]);
    case GL.UNSIGNED_INT_2_10_10_10_REV: return packed(true, [10, 10, 10, 2]);
    case GL.UNSIGNED_INT_10F_11F_11F_REV: return packed(true, [11, 11, 10], 'ufloat');
    case GL.UNSIGNED_INT_5_9_9_9_REV: return packed(true, [9, 9, 9], 'ufloat');
    case GL.UNSIGNED_INT_24_8: return { elementBytes: 4, encoding: 'unorm', depthStencil: true };
    case GL.FLOAT_32_UNSIGNED_INT_24_8_REV: return { elementBytes: 4, encoding: 'float', depthStencil: true };
  }
  return undefined;
}

function asInteger(encoding: ChannelEncoding): ChannelEncoding {
  return encoding === 'unorm' ? 'uint' : encoding === 'snorm' ? 'sint' : encoding;
}

function depthStencilLayout(type: ClientType): PixelLayout {
  const float = type.encoding === 'float';
  return {
    bytes: float ? 8 : 4,
    color: [],
    depth: float ? { offset: 0, bits: 32, encoding: 'float' } : { offset: 8, bits: 24, encoding: 'unorm' },
    stencil: { offset: float ? 32 : 0, bits: 8, encoding: 'uint' },
  };
}

function combine(format: ClientFormat, type: ClientType): PixelLayout | undefined {
  if (format.aspect === 'depth-stencil') return type.depthStencil ? depthStencilLayout(type) : undefined;
  if (type.depthStencil) return undefined;
  if (format.integer && (type.encoding === 'float' || type.encoding === 'ufloat')) return undefined;
  const { components } = format;
  const { fields } = type;
  const isBgr = components.length === 3 && components[0] === 2;
  if (fields && (fields.length !== components.length || isBgr)) return undefined;

  const encoding = format.integer || format.aspect === 'stencil' ? asInteger(type.encoding) : type.encoding;
  const widths = fields ?? components.map(() => type.elementBytes * 8);
  const channels = fields && !type.reversed ? channelsDownwards(widths, encoding) : channelsUpwards(widths, encoding);
  const bytes = fields ? type.elementBytes : type.elementBytes * components.length;
  if (format.aspect === 'depth') return { bytes, color: [], depth: channels[0] };
  if (format.aspect === 'stencil') return { bytes, color: [], stencil: channels[0] };
  const color: (Channel | undefined)[] = [undefined, undefined, undefined, undefined];
  components.forEach((component, index) => (color[component] = channels[index]));
  return { bytes, color, sharedExponent: widths[0] === 9 };
}

const layouts = new Map<number, ClientLayout>();

/** `undefined` when either enum is unknown or the two do not go together. */
export function clientLayout(formatEnum: number, typeEnum: number): ClientLayout | undefined {
  if ((formatEnum | typeEnum) >>> 16 !== 0) return undefined;
  const key = (formatEnum << 16) | typeEnum;
  const known = layouts.get(key);
  if (known) return known;
  const format = clientFormat(formatEnum);
  const type = clientType(typeEnum);
  const pixel = format && type && combine(format, type);
  if (!pixel) return undefined;
  const layout = { ...pixel, format, elementBytes: type.elementBytes };
  layouts.set(key, layout);
  return layout;
}
