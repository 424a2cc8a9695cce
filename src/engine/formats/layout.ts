/** How a channel's bits become a number. `float` is 16 or 32 bits; `ufloat` is the unsigned 10- or 11-bit kind. */
export type ChannelEncoding = 'unorm' | 'snorm' | 'uint' | 'sint' | 'float' | 'ufloat';

export interface Channel {
  /** Position of the lowest bit in the little-endian texel. A channel never crosses a 32-bit boundary. */
  readonly offset: number;
  readonly bits: number;
  readonly encoding: ChannelEncoding;
}

/** How one uncompressed texel sits in device memory. Generated code reads and writes texels from this alone. */
export interface TexelLayout {
  /** Unique among layouts, so that it can stand for the layout in a kernel's key. */
  readonly name: string;
  /** Three-channel 8- and 16-bit formats are padded to 4 and 8 bytes. */
  readonly bytes: 1 | 2 | 4 | 8 | 12 | 16;
  /** Red, green, blue and alpha, as far as the format has them. */
  readonly color: readonly Channel[];
  /** For alpha and luminance-alpha: the component that a draw writes to each channel. */
  readonly components?: readonly number[];
  /** For those and for intensity: the channel that blending takes as alpha. */
  readonly alphaChannel?: number;
  readonly depth?: Channel;
  readonly stencil?: Channel;
  /** Red, green and blue are sRGB-encoded. */
  readonly srgb?: boolean;
  /** The channels are 9-bit mantissas that share the exponent in the top 5 bits. */
  readonly sharedExponent?: boolean;
}

export const componentOf = ({ components }: TexelLayout, channel: number): number => components?.[channel] ?? channel;
