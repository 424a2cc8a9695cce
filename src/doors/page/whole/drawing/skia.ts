// The 2D canvas library, loaded on first use, and the way from our pictures to its own.
import type * as Skia from '@napi-rs/canvas';
import { withAlpha, type Bitmap } from '../../../webgl/images/bitmap.js';
import { loadPeer } from '../peers.js';

let library: typeof Skia | undefined;

export const skia = (): typeof Skia => (library ??= loadPeer<typeof Skia>('@napi-rs/canvas'));

export function skiaImageData({ width, height, data }: Pick<Bitmap, 'width' | 'height' | 'data'>): Skia.ImageData {
  return new (skia().ImageData)(new Uint8ClampedArray(data.buffer, data.byteOffset, data.length), width, height);
}

const copies = new WeakMap<Bitmap, Skia.Canvas>();

export function skiaCanvasOf(bitmap: Bitmap): Skia.Canvas {
  let canvas = copies.get(bitmap);
  if (canvas) return canvas;
  copies.set(bitmap, (canvas = skia().createCanvas(bitmap.width, bitmap.height)));
  canvas.getContext('2d').putImageData(skiaImageData(withAlpha(bitmap, false)), 0, 0);
  return canvas;
}

export function bitmapOf(context: Skia.SKRSContext2D, width: number, height: number): Bitmap {
  const { data } = context.getImageData(0, 0, width, height);
  return { width, height, data: new Uint8Array(data.buffer, data.byteOffset, data.length), premultiplied: false };
}

async function decode(bytes: Uint8Array): Promise<Bitmap> {
  const image = await skia().loadImage(Buffer.from(bytes));
  const context = skia().createCanvas(image.width, image.height).getContext('2d');
  context.drawImage(image, 0, 0);
  return bitmapOf(context, image.width, image.height);
}

/** SVG, AVIF and BMP. `null` for the formats that have decoders of their own. */
export function decodeOtherFormats(bytes: Uint8Array): Promise<Bitmap> | null {
  const opening = String.fromCharCode(...bytes.subarray(0, 1024));
  return /^BM|^.{4}ftypavi[fs]|^(\xef\xbb\xbf)?\s*(<\?xml|<!--|<!DOCTYPE svg|(?=<svg)).*<svg/s.test(opening)
    ? decode(bytes)
    : null;
}
