// §8.6: filling texture images from the read framebuffer.
import { convertPixels } from '../../formats/convert.js';
import { isIntegerColor } from '../../formats/format.js';
import { isEmpty, shiftBox, wholeRegion, type PixelBox, type Region } from '../../formats/pixel-box.js';
import type { Context } from '../../model/context.js';
import type { ImageTraits } from '../../model/pixels/image.js';
import { fail } from '../../model/rule.js';
import { failEnum } from '../../model/rules/common.js';
import { transferRules } from '../../model/rules/transfer.js';
import { borderOf, checkDefinition, defineImage, findFormat, traitsOf, withoutBorder } from '../textures/define.js';
import { byName, byTarget, requireEncoder, requireWritable, type Selector } from '../textures/edit.js';
import { definable, requireImage, type Selection } from '../textures/select.js';
import { requireScratch } from './client-memory.js';
import { readInto, requireReadImages, type ReadArea } from './read-source.js';

/**
 * Takes the pixels first, because the texture may be the read buffer. Pixels outside the framebuffer are those of
 * `background`, or zero.
 */
function capture(
  context: Context,
  { format, internalFormat }: ImageTraits,
  area: ReadArea,
  isNewImage: boolean,
  background?: PixelBox,
): PixelBox {
  const images = requireReadImages(context, format.aspect);
  const [source] = images;
  if (isIntegerColor(source.format) !== isIntegerColor(format)) {
    fail(transferRules.copyFromUnsuitableBuffer, { source, internalFormat, difference: 'integer' });
  }
  if (isNewImage && !source.format.layout.srgb !== !format.layout.srgb) {
    fail(transferRules.copyFromUnsuitableBuffer, { source, internalFormat, difference: 'sRGB' });
  }
  const extent = { width: area.width, height: area.height, depth: 1 };
  const pixels = requireScratch(format.pixel, extent);
  if (background) convertPixels(background, pixels, extent);
  readInto(context, images, area, pixels);
  return pixels;
}

function copyToNewImage(
  context: Context,
  selection: Selection,
  level: number,
  internalFormat: number,
  whole: ReadArea,
  border: number,
): void {
  const where = definable(selection);
  const margins = borderOf(context, where, border);
  const area = margins
    ? { x: whole.x + margins[0], y: whole.y + margins[1], ...withoutBorder({ ...whole, depth: 1 }, margins) }
    : whole;
  // §8.6: a copy cannot name its format by a number of components.
  const format =
    (internalFormat > 4 && findFormat(context, internalFormat)) || failEnum('internal format', internalFormat);
  const description = { ...traitsOf(format, internalFormat), width: area.width, height: area.height, depth: 1 };
  checkDefinition(where, level, description, margins ? 0 : border);
  requireEncoder(description);
  const pixels = capture(context, description, area, true);
  defineImage(context, where, level, description, true)!.write(pixels, wholeRegion(description));
  context.profile.imageHook?.levelChanged(context, selection.texture, level);
}

export function copyTexImage1D(
  context: Context,
  target: number,
  level: number,
  internalFormat: number,
  x: number,
  y: number,
  width: number,
  border: number,
): void {
  copyToNewImage(context, byTarget(context, target, 1), level, internalFormat, { x, y, width, height: 1 }, border);
}

export function copyTexImage2D(
  context: Context,
  target: number,
  level: number,
  internalFormat: number,
  x: number,
  y: number,
  width: number,
  height: number,
  border: number,
): void {
  copyToNewImage(context, byTarget(context, target, 2), level, internalFormat, { x, y, width, height }, border);
}

function copyToRegion(context: Context, selection: Selection, level: number, offsets: number[], area: ReadArea): void {
  const image = requireImage(selection, level);
  const [x, y = 0, z = 0] = offsets;
  const region: Region = { x, y, z, width: area.width, height: area.height, depth: 1 };
  requireWritable(selection, image, region);
  const background = isEmpty(region) ? undefined : shiftBox(image.pixels('read'), x, y, z);
  image.write(capture(context, image, area, false, background), region);
  context.profile.imageHook?.levelChanged(context, selection.texture, level);
}

type Head = [context: Context, targetOrName: number, level: number];
type Area = [x: number, y: number, width: number, height: number];

type CopyForms = [
  (...parameters: [...Head, xOffset: number, x: number, y: number, width: number]) => void,
  (...parameters: [...Head, xOffset: number, yOffset: number, ...Area]) => void,
  (...parameters: [...Head, xOffset: number, yOffset: number, zOffset: number, ...Area]) => void,
];

function copyCommands(select: Selector): CopyForms {
  return [
    (context, which, level, xOffset, x, y, width) =>
      copyToRegion(context, select(context, which, 1), level, [xOffset], { x, y, width, height: 1 }),
    (context, which, level, xOffset, yOffset, x, y, width, height) =>
      copyToRegion(context, select(context, which, 2), level, [xOffset, yOffset], { x, y, width, height }),
    (context, which, level, xOffset, yOffset, zOffset, x, y, width, height) =>
      copyToRegion(context, select(context, which, 3), level, [xOffset, yOffset, zOffset], { x, y, width, height }),
  ];
}

export const [copyTexSubImage1D, copyTexSubImage2D, copyTexSubImage3D] = copyCommands(byTarget);
export const [copyTextureSubImage1D, copyTextureSubImage2D, copyTextureSubImage3D] = copyCommands(byName);
