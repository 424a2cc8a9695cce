// §8.5 and §8.6: defining and replacing images with pixels from the program.
import { shiftBox, wholeRegion, type Extent, type Region } from '../../formats/pixel-box.js';
import type { Context } from '../../model/context.js';
import type { ImageTraits } from '../../model/pixels/image.js';
import { fail } from '../../model/rule.js';
import { textureRules } from '../../model/rules/texture.js';
import type { Pixels } from '../../model/values.js';
import { borderOf, checkDefinition, defineImage, findFormat, traitsOf, withoutBorder } from '../textures/define.js';
import { requireEncoder, requireWritable, subImageCommands } from '../textures/edit.js';
import {
  dimensionsOf,
  requireExtent,
  requireImage,
  selectDefinable,
  withDimensions,
  type Selection,
} from '../textures/select.js';
import { requireConvertible, requireUpload, unpackConversion, unpackPixels, type Transfer } from './client-memory.js';

/** Depth and depth-stencil pixels go into either kind of image. */
function requireUploadable(transfer: Transfer, image: ImageTraits): void {
  requireConvertible(transfer, image, !!transfer.layout.depth && !!image.format.layout.depth);
}

function specifyImage(
  context: Context,
  dimensions: number,
  target: number,
  level: number,
  internalFormat: number,
  extent: Extent,
  border: number,
  format: number,
  type: number,
  pixels: Pixels,
): void {
  const where = selectDefinable(context, target, withDimensions(dimensions));
  const transfer = requireUpload(context, format, type);
  const stored =
    findFormat(context, internalFormat, type) ?? fail(textureRules.unknownInternalFormat, { internalFormat });
  const margins = stored.codec ? null : borderOf(context, where, border);
  const description = Object.assign(
    traitsOf(stored, internalFormat),
    margins ? withoutBorder(extent, margins) : extent,
  );
  const fits = checkDefinition(where, level, description, margins ? 0 : border);
  requireUploadable(transfer, description);
  requireEncoder(description);
  const source = where.texture && unpackPixels(context, transfer, extent, dimensions, pixels, true);
  const image = defineImage(context, where, level, description, fits);
  if (source)
    image!.write(
      margins ? shiftBox(source, ...margins) : source,
      wholeRegion(description),
      unpackConversion(context, transfer),
    );
  if (where.texture) context.profile.imageHook?.levelChanged(context, where.texture, level);
}

export function texImage1D(
  context: Context,
  target: number,
  level: number,
  internalFormat: number,
  width: number,
  border: number,
  format: number,
  type: number,
  pixels: Pixels,
): void {
  specifyImage(context, 1, target, level, internalFormat, { width, height: 1, depth: 1 }, border, format, type, pixels);
}

export function texImage2D(
  context: Context,
  target: number,
  level: number,
  internalFormat: number,
  width: number,
  height: number,
  border: number,
  format: number,
  type: number,
  pixels: Pixels,
): void {
  specifyImage(context, 2, target, level, internalFormat, { width, height, depth: 1 }, border, format, type, pixels);
}

export function texImage3D(
  context: Context,
  target: number,
  level: number,
  internalFormat: number,
  width: number,
  height: number,
  depth: number,
  border: number,
  format: number,
  type: number,
  pixels: Pixels,
): void {
  specifyImage(context, 3, target, level, internalFormat, { width, height, depth }, border, format, type, pixels);
}

function replaceRegion(
  context: Context,
  selection: Selection,
  level: number,
  region: Region,
  format: number,
  type: number,
  pixels: Pixels,
): void {
  requireExtent(region);
  const image = requireImage(selection, level);
  const transfer = requireUpload(context, format, type);
  requireWritable(selection, image, region);
  requireUploadable(transfer, image);
  const source = unpackPixels(context, transfer, region, dimensionsOf(selection), pixels, false);
  if (source) image.write(source, region, unpackConversion(context, transfer));
  context.profile.imageHook?.levelChanged(context, selection.texture, level);
}

const subImage = subImageCommands(replaceRegion);

export const [texSubImage1D, texSubImage2D, texSubImage3D] = subImage.byTarget;
export const [textureSubImage1D, textureSubImage2D, textureSubImage3D] = subImage.byName;
