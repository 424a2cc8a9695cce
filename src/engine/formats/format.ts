import * as GL from '../../generated/constants.js';
import type { Aspect } from './client.js';
import type { BlockCodec } from './compressed/codec.js';
import type { Channel, TexelLayout } from './layout.js';
import type { PixelLayout } from './pixel-layout.js';

/** A sized or compressed internal format. `table.ts` has them all. */
export interface Format {
  readonly internalFormat: number;
  readonly base: number;
  readonly aspect: Aspect;
  /** The kind of value that a shader reads or writes. */
  readonly scalar: 'float' | 'int' | 'uint';
  /** What the device reads: for a compressed format, the decoded copy. */
  readonly layout: TexelLayout;
  /** The same texel as transfers see it, which differs only in that alpha may be stored in another channel. */
  readonly pixel: PixelLayout;
  /** For luminance and alpha formats, the source of each sampled component: RED, GREEN, ZERO or ONE. */
  readonly swizzle?: readonly number[];
  readonly codec?: BlockCodec;
  /** The client format and type that hold a texel without loss. */
  readonly clientFormat: number;
  readonly clientType: number;
  /** Color-, depth- or stencil-renderable, according to its aspect (§9.4). */
  readonly renderable: boolean;
  /** The classes of tables 8.22 and 8.27, or NONE. */
  readonly viewClass: number;
  readonly imageClass: number;
  readonly bufferTexture: boolean;
  /** The core profile lacks it. */
  readonly legacy: boolean;
}

export function isIntegerColor(format: Format): boolean {
  return format.aspect === 'color' && format.scalar !== 'float';
}

export function isFixedPoint(format: Format): boolean {
  const encoding = format.layout.color[0]?.encoding;
  return encoding === 'unorm' || encoding === 'snorm';
}

/** The bytes of a texel, or of a block if the format is compressed. */
export function unitBytes(format: Format): number {
  return format.codec?.blockBytes ?? format.layout.bytes;
}

/** Red, green, blue, alpha, depth and stencil, in that order. */
function channelOf(format: Format | undefined, component: number): Channel | undefined {
  const pixel = format?.pixel;
  return component === 4 ? pixel?.depth : component === 5 ? pixel?.stencil : pixel?.color[component];
}

export function componentBits(format: Format | undefined, component: number): number {
  const bits = channelOf(format, component)?.bits ?? 0;
  // RGTC is decoded to 16 bits, so that its interpolated values are not rounded, but its blocks hold 8.
  return format?.codec?.family === 'RGTC' ? Math.min(bits, 8) : bits;
}

export function componentType(format: Format | undefined, component: number): number {
  // prettier-ignore
  switch (channelOf(format, component)?.encoding) {
    case undefined: return GL.NONE;
    case 'unorm': return GL.UNSIGNED_NORMALIZED;
    case 'snorm': return GL.SIGNED_NORMALIZED;
    case 'uint': return GL.UNSIGNED_INT;
    case 'sint': return GL.INT;
    default: return GL.FLOAT;
  }
}

export function sharedExponentBits(format: Format | undefined): number {
  return format?.layout.sharedExponent ? 5 : 0;
}

/** §8.18: whether a view may reinterpret one format as the other. */
export function viewCompatible(a: Format, b: Format): boolean {
  return a === b || (a.viewClass !== GL.NONE && a.viewClass === b.viewClass);
}

/** §18.3.2: as for views, or a block of one is the size of a texel of the other. */
export function copyCompatible(a: Format, b: Format): boolean {
  if (!a.codec === !b.codec) return viewCompatible(a, b);
  const [compressed, plain] = a.codec ? [a, b] : [b, a];
  return plain.viewClass === (unitBytes(compressed) === 8 ? GL.VIEW_CLASS_64_BITS : GL.VIEW_CLASS_128_BITS);
}
