// §8.7: images given as compressed blocks.
import { blocksCovering } from '../../formats/compressed/blocks.js';
import { unitBytes, type Format } from '../../formats/format.js';
import { copyRows, isEmpty, wholeRegion, type ByteBox, type Extent, type Region } from '../../formats/pixel-box.js';
import type { Context } from '../../model/context.js';
import type { Image } from '../../model/pixels/image.js';
import { TARGET_RECTANGLE } from '../../model/pixels/texture-target.js';
import { fail } from '../../model/rule.js';
import { failEnum } from '../../model/rules/common.js';
import { textureRules } from '../../model/rules/texture.js';
import { transferRules as rules } from '../../model/rules/transfer.js';
import type { Pixels } from '../../model/values.js';
import { checkDefinition, defineImage, findFormat, traitsOf } from '../textures/define.js';
import { requireEditable, subImageCommands } from '../textures/edit.js';
import { dimensionsOf, requireImage, selectDefinable, withDimensions, type Selection } from '../textures/select.js';
import { unpackBlocks } from './client-memory.js';

function requireCompressedFormat(context: Context, internalFormat: number, dimensions: number): Format {
  const format = findFormat(context, internalFormat);
  if (!format?.codec) failEnum('specific compressed format', internalFormat);
  if (dimensions === 1) failEnum('format for a one-dimensional texture', internalFormat);
  return format;
}

function requireImageSize(format: Format, extent: Extent, imageSize: number): void {
  const { width, height, depth } = blocksCovering(format.codec, extent);
  const expected = width * height * depth * unitBytes(format);
  if (imageSize !== expected) fail(rules.imageSize, { imageSize, expected });
}

function storeBlocks(image: Image, source: ByteBox, region: Region): void {
  if (isEmpty(region)) return;
  const { width, height, depth } = blocksCovering(image.format.codec, region);
  copyRows(source, image.units('write', region), width * unitBytes(image.format), height, depth);
  image.blocksChanged(region);
}

function specifyBlocks(
  context: Context,
  dimensions: number,
  target: number,
  level: number,
  internalFormat: number,
  extent: Extent,
  border: number,
  imageSize: number,
  data: Pixels,
): void {
  const where = selectDefinable(
    context,
    target,
    (each) => each !== TARGET_RECTANGLE && withDimensions(dimensions)(each),
  );
  const format = requireCompressedFormat(context, internalFormat, dimensions);
  const description = { ...traitsOf(format, internalFormat), ...extent };
  const fits = checkDefinition(where, level, description, border);
  requireImageSize(format, extent, imageSize);
  const source =
    where.texture &&
    unpackBlocks(context, unitBytes(format), blocksCovering(format.codec, extent), dimensions, data, true);
  const image = defineImage(context, where, level, description, fits);
  if (source) storeBlocks(image!, source, wholeRegion(extent));
  if (where.texture) context.profile.imageHook?.levelChanged(context, where.texture, level);
}

export function compressedTexImage1D(
  context: Context,
  target: number,
  level: number,
  internalFormat: number,
  width: number,
  border: number,
  imageSize: number,
  data: Pixels,
): void {
  specifyBlocks(context, 1, target, level, internalFormat, { width, height: 1, depth: 1 }, border, imageSize, data);
}

export function compressedTexImage2D(
  context: Context,
  target: number,
  level: number,
  internalFormat: number,
  width: number,
  height: number,
  border: number,
  imageSize: number,
  data: Pixels,
): void {
  specifyBlocks(context, 2, target, level, internalFormat, { width, height, depth: 1 }, border, imageSize, data);
}

export function compressedTexImage3D(
  context: Context,
  target: number,
  level: number,
  internalFormat: number,
  width: number,
  height: number,
  depth: number,
  border: number,
  imageSize: number,
  data: Pixels,
): void {
  specifyBlocks(context, 3, target, level, internalFormat, { width, height, depth }, border, imageSize, data);
}

function replaceBlocks(
  context: Context,
  selection: Selection,
  level: number,
  region: Region,
  internalFormat: number,
  imageSize: number,
  data: Pixels,
): void {
  const { texture } = selection;
  if (texture.target === TARGET_RECTANGLE) fail(textureRules.wrongKind, { texture });
  const dimensions = dimensionsOf(selection);
  const format = requireCompressedFormat(context, internalFormat, dimensions);
  const image = requireImage(selection, level);
  if (image.format !== format) fail(rules.otherCompression, { format: internalFormat, image });
  requireEditable(selection, image, region);
  requireImageSize(format, region, imageSize);
  const source = unpackBlocks(
    context,
    unitBytes(format),
    blocksCovering(format.codec, region),
    dimensions,
    data,
    false,
  );
  if (source) storeBlocks(image, source, region);
  context.profile.imageHook?.levelChanged(context, selection.texture, level);
}

const subImage = subImageCommands(replaceBlocks);

export const [compressedTexSubImage1D, compressedTexSubImage2D, compressedTexSubImage3D] = subImage.byTarget;
export const [compressedTextureSubImage1D, compressedTextureSubImage2D, compressedTextureSubImage3D] = subImage.byName;
