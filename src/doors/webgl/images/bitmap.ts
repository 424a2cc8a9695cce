import { clientLayout } from '../../../engine/formats/client.js';
import type { PixelBox } from '../../../engine/formats/pixel-box.js';
import * as GL from '../../../generated/constants.js';

/** RGBA bytes, top row first. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
  readonly premultiplied: boolean;
  /** It is an `ImageBitmap`, which an upload neither flips nor premultiplies. */
  readonly isFinal?: boolean;
}

/** Our canvases and images, and the elements that they back, with the way to their pixels or to why they have none. */
export const bitmapReaders = new WeakMap<object, () => Bitmap | string | null>();

/** A backed canvas element has this set until it gets a context, which reading its pixels must not give it. */
export const IS_BLANK: unique symbol = Symbol('blank');

export function blankBitmap(width: number, height: number): Bitmap {
  return { width, height, data: new Uint8Array(width * height * 4), premultiplied: false };
}

export function boxOf({ data, width }: Bitmap): PixelBox {
  return {
    bytes: data,
    offset: 0,
    rowStride: width * 4,
    sliceStride: 0,
    layout: clientLayout(GL.RGBA, GL.UNSIGNED_BYTE)!,
  };
}

export function withAlpha(bitmap: Bitmap, premultiplied: boolean): Bitmap {
  if (bitmap.premultiplied === premultiplied) return bitmap;
  const data = new Uint8ClampedArray(bitmap.data);
  for (let pixel = 0; pixel < data.length; pixel += 4) {
    const alpha = data[pixel + 3];
    if (alpha === 255) continue;
    const scale = premultiplied ? alpha / 255 : alpha && 255 / alpha;
    for (let channel = 0; channel < 3; channel++) data[pixel + channel] *= scale;
  }
  return { ...bitmap, data: new Uint8Array(data.buffer), premultiplied };
}
