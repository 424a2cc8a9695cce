import type { Channel, ChannelEncoding } from './layout.js';

/** Where each component of a pixel sits, in client memory or in an image. Transfers convert between two of these. */
export interface PixelLayout {
  readonly bytes: number;
  /** Indexed by red, green, blue and alpha; a component that the pixel lacks is `undefined`. */
  readonly color: readonly (Channel | undefined)[];
  readonly depth?: Channel;
  readonly stencil?: Channel;
  readonly sharedExponent?: boolean;
}

/** Channels of the given widths, packed upwards from bit 0. */
export function channelsUpwards(widths: readonly number[], encoding: ChannelEncoding): Channel[] {
  let offset = 0;
  return widths.map((bits) => {
    const channel = { offset, bits, encoding };
    offset += bits;
    return channel;
  });
}

/** Channels of the given widths, the first in the highest bits. */
export function channelsDownwards(widths: readonly number[], encoding: ChannelEncoding): Channel[] {
  return channelsUpwards([...widths].reverse(), encoding).reverse();
}

export function isInteger(channel: Channel): boolean {
  return channel.encoding === 'uint' || channel.encoding === 'sint';
}

function sameChannel(a: Channel | undefined, b: Channel | undefined): boolean {
  if (!a || !b) return a === b;
  return a.offset === b.offset && a.bits === b.bits && a.encoding === b.encoding;
}

export function samePixelLayout(a: PixelLayout, b: PixelLayout): boolean {
  if (a === b) return true;
  if (a.bytes !== b.bytes || !a.sharedExponent !== !b.sharedExponent) return false;
  for (let component = 0; component < 4; component++) {
    if (!sameChannel(a.color[component], b.color[component])) return false;
  }
  return sameChannel(a.depth, b.depth) && sameChannel(a.stencil, b.stencil);
}
