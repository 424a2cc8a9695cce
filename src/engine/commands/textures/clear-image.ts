// §8.20 and §8.21: invalidating and clearing texture images.
import * as GL from '../../../generated/constants.js';
import { convertPixel } from '../../formats/convert.js';
import { fillBox, isEmpty, shiftBox, wholeRegion, type Region } from '../../formats/pixel-box.js';
import type { Context } from '../../model/context.js';
import { TARGET_BUFFER } from '../../model/pixels/texture-target.js';
import { fail, rejectType } from '../../model/rule.js';
import { textureRules as rules } from '../../model/rules/texture.js';
import { transferRules } from '../../model/rules/transfer.js';
import type { Pixels } from '../../model/values.js';
import { onePixel, requireConvertible, requireTransfer } from '../transfer/client-memory.js';
import { requireImage, requireInside, requireLevel, selectNamed } from './select.js';

function clearRegion(
  context: Context,
  name: number,
  level: number,
  asked: Region | null,
  format: number,
  type: number,
  data: Pixels,
): void {
  const selection = selectNamed(context, name, (target) => target !== TARGET_BUFFER);
  const image = requireImage(selection, level);
  const region = asked ?? wholeRegion(image);
  requireInside(region, image, selection.texture, rules.clearedRegionOutside);
  if (image.format.codec) fail(transferRules.noEncoder, image);
  // No type could put this right, so it is the more useful error.
  if (format === GL.DEPTH_STENCIL && image.format.aspect !== 'depth-stencil')
    fail(transferRules.formatMismatch, {
      format,
      internalFormat: image.internalFormat,
      suitable: image.format.clientFormat,
    });
  const transfer = requireTransfer(context, format, type);
  requireConvertible(transfer, image);
  if (typeof data === 'number' && data !== 0) rejectType('data', 'must be an array or null, not a buffer offset');
  let texel: Uint8Array = new Uint8Array(image.format.pixel.bytes);
  if (data) {
    texel = convertPixel(onePixel(data, type, transfer.layout.bytes), transfer.layout, image.format.pixel);
  }
  if (isEmpty(region)) return;
  for (let sample = 0; sample < image.texels.samples; sample++) {
    fillBox(shiftBox(image.pixels('write', sample), region.x, region.y, region.z), texel, region);
  }
}

export function clearTexImage(
  context: Context,
  texture: number,
  level: number,
  format: number,
  type: number,
  data: Pixels,
): void {
  clearRegion(context, texture, level, null, format, type, data);
}

export function clearTexSubImage(
  context: Context,
  texture: number,
  level: number,
  x: number,
  y: number,
  z: number,
  width: number,
  height: number,
  depth: number,
  format: number,
  type: number,
  data: Pixels,
): void {
  clearRegion(context, texture, level, { x, y, z, width, height, depth }, format, type, data);
}

/** Invalidated texels are undefined, and keeping them as they are is the cheapest way to be that. */
export function invalidateTexSubImage(
  context: Context,
  name: number,
  level: number,
  x: number,
  y: number,
  z: number,
  width: number,
  height: number,
  depth: number,
): void {
  const texture = context.group.textures.require(name);
  requireLevel(level, texture.highestLevel);
  const rest = texture.target === TARGET_BUFFER ? 1 : 0;
  const extent = texture.image(level) ?? { width: texture.bufferTexels, height: rest, depth: rest };
  requireInside({ x, y, z, width, height, depth }, extent, texture, rules.clearedRegionOutside);
  const image = texture.image(level);
  if (image) context.sanitizer?.invalidatingTexels(image, { x, y, z, width, height, depth });
}

export function invalidateTexImage(context: Context, texture: number, level: number): void {
  const { width = 0, height = 0, depth = 0 } = context.group.textures.require(texture).image(level) ?? {};
  invalidateTexSubImage(context, texture, level, 0, 0, 0, width, height, depth);
}
