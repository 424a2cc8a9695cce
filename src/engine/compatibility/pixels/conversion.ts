// §8.4.4 and §18.2: what happens to pixels between the program and an image, beyond a change of layout.
import * as GL from '../../../generated/constants.js';
import { requireScratch } from '../../commands/transfer/client-memory.js';
import { clientLayout, type ClientFormat, type ClientLayout } from '../../formats/client.js';
import { convertPixels } from '../../formats/convert.js';
import type { Extent, PixelBox } from '../../formats/pixel-box.js';
import type { PixelLayout } from '../../formats/pixel-layout.js';
import type { Context } from '../../model/context.js';

/** A tightly packed copy, with one float for each component of `format`. */
export function asFloats(pixels: PixelBox, extent: Extent, format: number = GL.RGBA): [PixelBox, Float32Array] {
  const box = requireScratch(clientLayout(format, GL.FLOAT)!, extent);
  convertPixels(pixels, box, extent);
  return [box, new Float32Array(box.bytes.buffer)];
}

const isLuminance = (format?: ClientFormat): boolean => !!format?.legacy && format.components[0] === 0;

export function unpacked(_context: Context, pixels: PixelBox, format: ClientFormat): PixelBox {
  if (!isLuminance(format)) return pixels;
  const [gray, , , alpha] = pixels.layout.color;
  return { ...pixels, layout: { bytes: pixels.layout.bytes, color: [gray, gray, gray, alpha] } };
}

export function read(_context: Context, pixels: PixelBox, target: PixelLayout, extent: Extent): PixelBox {
  if (!isLuminance((target as Partial<ClientLayout>).format)) return pixels;
  const [box, values] = asFloats(pixels, extent);
  for (let at = 0; at < values.length; at += 4) values[at] += values[at + 1] + values[at + 2];
  return box;
}
