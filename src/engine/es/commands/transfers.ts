// §8.5 to §8.7 and §16.1: pixels on their way into textures and out of framebuffers.
import * as GL from '../../../generated/constants.js';
import {
  compressedFormats,
  desktopFormat,
  desktopType,
  ETC1_RGB8_OES,
  internalFormats,
  pixelFormats,
  pixelTypes,
  requireCombination,
} from '../../commands/embedded/formats.js';
import { requireCopyFormat, requireReadPair } from '../../commands/embedded/reads.js';
import { embeddedRules } from '../../commands/embedded/rules.js';
import { requireLevelSize } from '../../commands/embedded/textures.js';
import * as desktop from '../../commands/index.js';
import { checkDefinition, findFormat, traitsOf } from '../../commands/textures/define.js';
import { byTarget } from '../../commands/textures/edit.js';
import { definable, requireExtent, requireImage, type Selection } from '../../commands/textures/select.js';
import { UNBOUNDED, type Destination } from '../../commands/transfer/client-memory.js';
import { requireReadImages } from '../../commands/transfer/read-source.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import type { Pixels } from '../../model/values.js';
import { enumName } from '../../registry/enum-names.js';
import type { NumberArray } from '../../registry/types.js';
import { guarded } from '../guarded.js';
import { esRules } from '../rules.js';

type Tail = [format: number, type: number, pixels: Pixels];

/** S3TC, RGTC and BPTC can be given plain pixels to compress. ETC and ASTC cannot. */
const isCompressible = (context: Context, internalFormat: number): boolean =>
  compressedFormats.has(context, internalFormat) && /S3TC|RGTC|BPTC/.test(enumName(internalFormat));

function requireCompressible(context: Context, internalFormat: number, format: number, type: number): void {
  const name = enumName(internalFormat);
  const wanted = name.includes('FLOAT') ? GL.FLOAT : name.includes('SIGNED') ? GL.BYTE : GL.UNSIGNED_BYTE;
  const fits = name.includes('S3TC')
    ? format === GL.RGB || format === GL.RGBA
    : format === context.profile.findFormat(internalFormat, GL.NONE)!.base && type === wanted;
  if (!fits) fail(embeddedRules.formatCombination, { internalFormat, format, type });
}

/** Gives the format and type by their desktop names. */
function requireFilling(context: Context, internalFormat: number, [format, type, pixels]: Tail): Tail {
  // A format without a size takes half floats only as HALF_FLOAT_OES.
  if (type === GL.HALF_FLOAT && format === internalFormat)
    fail(embeddedRules.formatCombination, { internalFormat, format, type });
  if (isCompressible(context, internalFormat)) requireCompressible(context, internalFormat, format, type);
  else requireCombination(context, internalFormat, format, desktopType(type));
  return [desktopFormat(format), desktopType(type), pixels];
}

function requirePixels(context: Context, [format, type]: Tail): void {
  pixelFormats.require(context, format);
  pixelTypes.require(context, type);
}

function requireDefinition(context: Context, internalFormat: number, tail: Tail): Tail {
  requirePixels(context, tail);
  if (!isCompressible(context, internalFormat))
    internalFormats.require(context, internalFormat, embeddedRules.badInternalFormat);
  return requireFilling(context, internalFormat, tail);
}

function requireReplacement(context: Context, selection: Selection, level: number, tail: Tail): Tail {
  requirePixels(context, tail);
  return requireFilling(context, requireImage(selection, level).internalFormat, tail);
}

export function texImage2D(
  context: Context,
  target: number,
  level: number,
  internalFormat: number,
  width: number,
  height: number,
  border: number,
  ...tail: Tail
): void {
  const { texture } = byTarget(context, target, 2);
  requireLevelSize(context, level, width, height);
  desktop.texImage2D(
    context,
    target,
    level,
    internalFormat,
    width,
    height,
    border,
    ...requireDefinition(context, internalFormat, tail),
  );
  // OES_depth_texture's formats, which have no size, read as luminance.
  texture.depthMode =
    internalFormat === GL.DEPTH_COMPONENT || internalFormat === GL.DEPTH_STENCIL ? GL.LUMINANCE : GL.RED;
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
  ...tail: Tail
): void {
  byTarget(context, target, 3);
  desktop.texImage3D(
    context,
    target,
    level,
    internalFormat,
    width,
    height,
    depth,
    border,
    ...requireDefinition(context, internalFormat, tail),
  );
}

export function texSubImage2D(
  context: Context,
  target: number,
  level: number,
  x: number,
  y: number,
  width: number,
  height: number,
  ...tail: Tail
): void {
  const selection = byTarget(context, target, 2);
  requireExtent({ width, height, depth: 1 });
  desktop.texSubImage2D(
    context,
    target,
    level,
    x,
    y,
    width,
    height,
    ...requireReplacement(context, selection, level, tail),
  );
}

export function texSubImage3D(
  context: Context,
  target: number,
  level: number,
  x: number,
  y: number,
  z: number,
  width: number,
  height: number,
  depth: number,
  ...tail: Tail
): void {
  const selection = byTarget(context, target, 3);
  requireExtent({ width, height, depth });
  desktop.texSubImage3D(
    context,
    target,
    level,
    x,
    y,
    z,
    width,
    height,
    depth,
    ...requireReplacement(context, selection, level, tail),
  );
}

export const compressedTexImage2D = guarded(
  desktop.compressedTexImage2D,
  (context, _target, level, format, width, height) => {
    compressedFormats.require(context, format);
    requireLevelSize(context, level, width, height);
  },
);

export const compressedTexImage3D = guarded(desktop.compressedTexImage3D, (context, _target, _level, format) => {
  compressedFormats.require(context, format);
  if (format === ETC1_RGB8_OES)
    fail(esRules.compressedTarget, { problem: 'an ETC1 image can have only two dimensions' });
});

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
  const where = definable(byTarget(context, target, 2));
  const format = findFormat(context, internalFormats.require(context, internalFormat))!;
  checkDefinition(where, level, { ...traitsOf(format, internalFormat), width, height, depth: 1 }, border);
  requireLevelSize(context, level, width, height);
  const [source] = requireReadImages(context, 'color');
  const isSized = format.internalFormat === internalFormat;
  requireCopyFormat(context, source, internalFormat, format, isSized);
  if (!isSized && source.format.internalFormat === GL.RGB10_A2)
    fail(embeddedRules.copyFormat, { source, internalFormat, problem: 'no format without a size stands for 10 bits' });
  desktop.copyTexImage2D(context, target, level, internalFormat, x, y, width, height, border);
}

function requireCopyInto(context: Context, dimensions: number, target: number, level: number): void {
  const { internalFormat, format } = requireImage(byTarget(context, target, dimensions), level);
  requireCopyFormat(context, requireReadImages(context, 'color')[0], internalFormat, format, false);
}

export const copyTexSubImage2D = guarded(desktop.copyTexSubImage2D, (context, target, level) =>
  requireCopyInto(context, 2, target, level),
);
export const copyTexSubImage3D = guarded(desktop.copyTexSubImage3D, (context, target, level) =>
  requireCopyInto(context, 3, target, level),
);

export function readnPixels(
  context: Context,
  x: number,
  y: number,
  width: number,
  height: number,
  format: number,
  type: number,
  bufSize: number,
  to: Destination,
): NumberArray | undefined {
  requireExtent({ width, height, depth: 1 });
  requirePixels(context, [format, type, null]);
  requireReadPair(context, requireReadImages(context, 'color')[0], format, desktopType(type));
  return desktop.readnPixels(context, x, y, width, height, format, desktopType(type), bufSize, to);
}

export function readPixels(
  context: Context,
  x: number,
  y: number,
  width: number,
  height: number,
  format: number,
  type: number,
  to: Destination,
): NumberArray | undefined {
  return readnPixels(context, x, y, width, height, format, type, UNBOUNDED, to);
}
