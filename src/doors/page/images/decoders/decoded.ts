import type { Bitmap } from '../../../webgl/images/bitmap.js';

/** As many as the largest texture has. */
const MOST_PIXELS = 2 ** 28;

export const CUT_SHORT = 'it ends before its last pixel';
export const DAMAGED = 'its data is damaged or cut short';

/** Call this before decoding: a few bytes can claim any size. */
export function requireSize(width: number, height: number): void {
  if (width * height === 0) throw new Error('it has no pixels');
  if (width * height > MOST_PIXELS) throw new Error(`it has ${width}×${height} pixels, and the limit is 2²⁸ in all`);
}

export function toBitmap({ width, height, data }: { width: number; height: number; data: ArrayBufferView }): Bitmap {
  return { width, height, data: new Uint8Array(data.buffer, data.byteOffset, data.byteLength), premultiplied: false };
}
