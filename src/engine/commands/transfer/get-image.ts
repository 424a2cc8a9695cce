// §8.11.4: reading texture images back.
import { blocksCovering } from '../../formats/compressed/blocks.js';
import { convertPixels } from '../../formats/convert.js';
import { unitBytes } from '../../formats/format.js';
import { copyRows, isEmpty, shiftBox, wholeRegion, type Region } from '../../formats/pixel-box.js';
import type { Context } from '../../model/context.js';
import type { Image } from '../../model/pixels/image.js';
import { WHOLE_LEVEL } from '../../model/pixels/texture.js';
import { fail } from '../../model/rule.js';
import { textureRules } from '../../model/rules/texture.js';
import { transferRules } from '../../model/rules/transfer.js';
import type { NumberArray } from '../../registry/types.js';
import {
  dimensionsOf,
  isBlockAligned,
  requireImage,
  requireInside,
  requireLevel,
  selectBound,
  selectNamed,
  transferable,
  type Selection,
} from '../textures/select.js';
import {
  deliver,
  finishPacking,
  packBlocks,
  packPixels,
  requireConvertible,
  requireTransfer,
  UNBOUNDED,
  type Destination,
} from './client-memory.js';

type Result = NumberArray | undefined;

const NOTHING = { width: 0, height: 0, depth: 0 };

/** A level without an image has nothing to read, which is an error only for a whole cube map. */
function findRegion(selection: Selection, level: number, asked: Region | null): [Image | undefined, Region] {
  const { texture, face } = selection;
  requireLevel(level, texture.highestLevel);
  const image =
    texture.target.cube && face === WHOLE_LEVEL ? requireImage(selection, level) : texture.image(level, face);
  const region = asked ?? wholeRegion(image ?? NOTHING);
  requireInside(region, image ?? NOTHING, texture);
  // Along an axis that the texture lacks, not even an empty region is allowed.
  const unusedAxes = [region.height, region.depth].slice(dimensionsOf(selection) - 1);
  if (asked && unusedAxes.includes(0))
    fail(textureRules.regionOutside, { region, extent: image ?? NOTHING, owner: texture });
  return [image, region];
}

function readImage(
  context: Context,
  selection: Selection,
  level: number,
  asked: Region | null,
  format: number,
  type: number,
  bufSize: number,
  to: Destination,
): Result {
  const [image, region] = findRegion(selection, level, asked);
  const transfer = requireTransfer(context, format, type);
  if (image) requireConvertible(transfer, image, image.format.aspect.includes(transfer.layout.format.aspect));
  const { box, result } = packPixels(context, transfer, region, dimensionsOf(selection), bufSize, to);
  if (!image || isEmpty(region)) return result;
  context.sanitizer?.readingTexels(image, region, 'program', 'texture', transfer.layout.format.aspect);
  convertPixels(shiftBox(image.pixels('read'), region.x, region.y, region.z), box, region);
  finishPacking(context, transfer, box, region);
  return result;
}

export function getTexImage(
  context: Context,
  target: number,
  level: number,
  format: number,
  type: number,
  to: Destination,
): Result {
  return getnTexImage(context, target, level, format, type, UNBOUNDED, to);
}

export function getnTexImage(
  context: Context,
  target: number,
  level: number,
  format: number,
  type: number,
  bufSize: number,
  to: Destination,
): Result {
  return readImage(context, selectBound(context, target, transferable), level, null, format, type, bufSize, to);
}

export function getTextureImage(
  context: Context,
  texture: number,
  level: number,
  format: number,
  type: number,
  bufSize: number,
  to: Destination,
): Result {
  return readImage(context, selectNamed(context, texture, transferable), level, null, format, type, bufSize, to);
}

export function getTextureSubImage(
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
  bufSize: number,
  to: Destination,
): Result {
  const region = { x, y, z, width, height, depth };
  return readImage(context, selectNamed(context, texture, transferable), level, region, format, type, bufSize, to);
}

function readBlocks(
  context: Context,
  selection: Selection,
  level: number,
  asked: Region | null,
  bufSize: number,
  to: Destination,
): Result {
  const [image, region] = findRegion(selection, level, asked);
  if (!image?.format.codec) fail(textureRules.notCompressed, { level });
  if (!isBlockAligned(image, region)) fail(transferRules.unalignedCopy, { region });
  const blocks = blocksCovering(image.format.codec, region);
  const blockBytes = unitBytes(image.format);
  const { box, result } = packBlocks(context, blockBytes, blocks, dimensionsOf(selection), bufSize, to);
  if (!isEmpty(region))
    copyRows(image.units('read', region), box, blocks.width * blockBytes, blocks.height, blocks.depth);
  deliver(box, blocks.width * blockBytes, blocks.height, blocks.depth);
  return result;
}

export function getCompressedTexImage(context: Context, target: number, level: number, to: Destination): Result {
  return getnCompressedTexImage(context, target, level, UNBOUNDED, to);
}

export function getnCompressedTexImage(
  context: Context,
  target: number,
  level: number,
  bufSize: number,
  to: Destination,
): Result {
  return readBlocks(context, selectBound(context, target, transferable), level, null, bufSize, to);
}

export function getCompressedTextureImage(
  context: Context,
  texture: number,
  level: number,
  bufSize: number,
  to: Destination,
): Result {
  return readBlocks(context, selectNamed(context, texture, transferable), level, null, bufSize, to);
}

export function getCompressedTextureSubImage(
  context: Context,
  texture: number,
  level: number,
  x: number,
  y: number,
  z: number,
  width: number,
  height: number,
  depth: number,
  bufSize: number,
  to: Destination,
): Result {
  const region = { x, y, z, width, height, depth };
  return readBlocks(context, selectNamed(context, texture, transferable), level, region, bufSize, to);
}
