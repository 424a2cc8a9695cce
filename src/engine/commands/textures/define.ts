/** The checks and effects that all the commands that define an image have in common (§8.5, §8.22). */
import * as GL from '../../../generated/constants.js';
import type { Format } from '../../formats/format.js';
import type { Extent } from '../../formats/pixel-box.js';
import { isGenericCompressed } from '../../formats/table.js';
import type { Context } from '../../model/context.js';
import type { Limits } from '../../model/limits.js';
import type { Image, ImageDescription, ImageTraits } from '../../model/pixels/image.js';
import { highestLevel, TARGET_3D, TARGET_RECTANGLE, type TextureTarget } from '../../model/pixels/texture-target.js';
import { fail } from '../../model/rule.js';
import { failEnum } from '../../model/rules/common.js';
import { textureRules as rules } from '../../model/rules/texture.js';
import { requireExtent, requireLevel, type Definable } from './select.js';

/** In WebGL the client `type` gives an unsized format its size. */
export function findFormat(
  context: Context,
  internalFormat: number,
  type: number = GL.UNSIGNED_BYTE,
): Format | undefined {
  return context.profile.findFormat(internalFormat, type);
}

export function requireRenderableFormat(context: Context, internalFormat: number): Format {
  const format = findFormat(context, internalFormat);
  if (format?.renderable && !isGenericCompressed(internalFormat)) return format;
  failEnum('renderable internal format', internalFormat);
}

export function requireSamples({ limits }: Context, samples: number): number {
  return samples > limits.MAX_SAMPLES ? fail(rules.tooManySamples, { samples, most: limits.MAX_SAMPLES }) : samples;
}

/** Every request for samples gets four. */
export function traitsOf(format: Format, requested: number, samples = 0, fixedSampleLocations = true): ImageTraits {
  const internalFormat = isGenericCompressed(requested) ? format.internalFormat : requested;
  return { format, internalFormat, samples: samples > 0 ? 4 : 0, fixedSampleLocations };
}

export function suitsTarget({ aspect, codec }: Format, target: TextureTarget): boolean {
  if (target === TARGET_3D) return aspect === 'color' && (!codec || codec.family === 'BPTC' || codec.family === 'ASTC');
  return !codec || (target.shrinking === 2 && target !== TARGET_RECTANGLE && !target.multisample);
}

export function requireFormatForTarget({ format, internalFormat }: ImageTraits, target: TextureTarget): void {
  if (format.codec && target.dimensions === 1) failEnum('internal format of a one-dimensional texture', internalFormat);
  if (!suitsTarget(format, target)) fail(rules.formatUnfitForTarget, { internalFormat, target });
}

export function largestExtent(limits: Limits, target: TextureTarget, level: number): Extent {
  const along = (axis: number): number =>
    axis < target.shrinking
      ? limits[target.sizeLimit] >> level
      : axis < target.dimensions
        ? limits.MAX_ARRAY_TEXTURE_LAYERS
        : 1;
  return { width: along(0), height: along(1), depth: along(2) };
}

/** A size that is too large is an error for a texture. For a proxy the answer is `false` instead. */
export function checkSize({ target, texture, limits }: Definable, level: number, extent: Extent): boolean {
  requireLevel(level, highestLevel(target, limits));
  requireExtent(extent);
  const { width, height, depth } = extent;
  if (target.cube && (width !== height || (target.arrayed && depth % 6 !== 0))) fail(rules.notACube, { extent });
  const largest = largestExtent(limits, target, level);
  const fits = width <= largest.width && height <= largest.height && depth <= largest.depth;
  if (!fits && texture)
    fail(rules.tooLarge, {
      extent,
      largest,
      source: `${target.sizeLimit}${target.arrayed ? ' and MAX_ARRAY_TEXTURE_LAYERS' : ''}`,
    });
  return fits;
}

export function requireMutable({ texture }: Definable): void {
  if (texture?.immutable) fail(rules.immutable, { texture });
}

/** How many texels to leave out at each end of each axis. As in Mesa, a border is accepted and then dropped. */
export function borderOf(context: Context, { target }: Definable, border: number): [number, number, number] | null {
  if (border !== 1 || !context.behaviors.hasTextureBorders || target === TARGET_RECTANGLE) return null;
  context.warn(rules.borderDropped, undefined);
  return [1, Number(target.shrinking > 1), Number(target.shrinking > 2)];
}

export function withoutBorder({ width, height, depth }: Extent, [x, y, z]: readonly number[]): Extent {
  return { width: width - 2 * x, height: height - 2 * y, depth: depth - 2 * z };
}

/** Everything that `texImage*` asks of the image itself. It gives what `checkSize` does. */
export function checkDefinition(
  where: Definable,
  level: number,
  description: ImageDescription,
  border: number,
): boolean {
  const fits = checkSize(where, level, description);
  if (border !== 0) fail(rules.border, { border });
  requireFormatForTarget(description, where.target);
  requireMutable(where);
  return fits;
}

function defineProxy(context: Context, target: TextureTarget, level: number, description?: ImageDescription): void {
  const levels = context.textures.proxies.get(target) ?? [];
  levels[level] = description;
  context.textures.proxies.set(target, levels);
}

/** Gives the new image, or nothing for a proxy. */
export function defineImage(
  context: Context,
  { target, texture, face }: Definable,
  level: number,
  description: ImageDescription,
  fits: boolean,
): Image | undefined {
  if (texture) return texture.defineImage(level, face, description);
  defineProxy(context, target, level, fits ? description : undefined);
  return undefined;
}
