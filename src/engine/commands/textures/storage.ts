// §8.8 and §8.19: multisample images and immutable storage.
import type { Extent } from '../../formats/pixel-box.js';
import type { Context } from '../../model/context.js';
import type { ImageTraits } from '../../model/pixels/image.js';
import { fullLevelCount, levelExtent } from '../../model/pixels/texture-target.js';
import { WHOLE_LEVEL } from '../../model/pixels/texture.js';
import { fail } from '../../model/rule.js';
import { failEnum } from '../../model/rules/common.js';
import { textureRules as rules } from '../../model/rules/texture.js';
import {
  checkDefinition,
  checkSize,
  defineImage,
  findFormat,
  requireFormatForTarget,
  requireMutable,
  requireRenderableFormat,
  requireSamples,
  traitsOf,
} from './define.js';
import {
  boundTexture,
  definable,
  findProxy,
  selectNamed,
  withDimensions,
  type Definable,
  type TargetFilter,
} from './select.js';

type Finder = (context: Context, targetOrName: number, accepts: TargetFilter) => Definable;

const byTarget: Finder = (context, target, accepts) =>
  findProxy(context, target, accepts) ??
  definable({ texture: boundTexture(context, target, accepts), face: WHOLE_LEVEL });

const byName: Finder = (context, name, accepts) => definable(selectNamed(context, name, accepts));

function requirePositive(parameter: string, value: number): void {
  if (value < 1) fail(rules.notPositive, { parameter, value });
}

function requireSized(context: Context, internalFormat: number): ImageTraits {
  const format = findFormat(context, internalFormat);
  if (format?.internalFormat !== internalFormat) failEnum('sized internal format', internalFormat);
  return traitsOf(format, internalFormat);
}

function defineStorage(
  context: Context,
  where: Definable,
  levels: number,
  traits: ImageTraits,
  extent: Extent,
  supported = true,
): void {
  const { target, texture } = where;
  for (const [parameter, value] of Object.entries({ levels, ...extent })) requirePositive(parameter, value);
  requireFormatForTarget(traits, target);
  const fits = checkSize(where, 0, extent) && supported;
  const most = fullLevelCount(target, extent);
  if (levels > most) fail(rules.tooManyLevels, { levels, extent, most });
  if (texture?.name === 0) fail(rules.storageForDefault, { texture });
  requireMutable(where);
  const extents = Array.from({ length: levels }, (_, level) => levelExtent(target, extent, level));
  if (texture) texture.defineLevels(0, extents, traits, true);
  else context.textures.proxies.set(target, fits ? extents.map((each) => ({ ...traits, ...each })) : []);
}

type StorageCommand = (
  context: Context,
  which: number,
  levels: number,
  internalFormat: number,
  width: number,
  height?: number,
  depth?: number,
) => void;

function storageCommand(find: Finder, dimensions: number): StorageCommand {
  return (context, which, levels, internalFormat, width, height = 1, depth = 1) => {
    const where = find(context, which, withDimensions(dimensions));
    defineStorage(context, where, levels, requireSized(context, internalFormat), { width, height, depth });
  };
}

export const texStorage1D = storageCommand(byTarget, 1);
export const texStorage2D = storageCommand(byTarget, 2);
export const texStorage3D = storageCommand(byTarget, 3);
export const textureStorage1D = storageCommand(byName, 1);
export const textureStorage2D = storageCommand(byName, 2);
export const textureStorage3D = storageCommand(byName, 3);

type MultisampleHead = [
  context: Context,
  which: number,
  samples: number,
  internalFormat: number,
  width: number,
  height: number,
];

type MultisampleForms = [
  (...parameters: [...MultisampleHead, fixedSampleLocations: boolean]) => void,
  (...parameters: [...MultisampleHead, depth: number, fixedSampleLocations: boolean]) => void,
];

/** The 2D and 3D forms of a command that defines a multisample image. */
function multisampleCommands(find: Finder, immutable: boolean): MultisampleForms {
  const define = (
    context: Context,
    where: Definable,
    samples: number,
    internalFormat: number,
    extent: Extent,
    fixed: boolean,
  ): void => {
    requirePositive('samples', samples);
    const format = requireRenderableFormat(context, internalFormat);
    if (immutable) requireSized(context, internalFormat);
    // A proxy answers a sample count that is too high as it does a size that is too large.
    const supported = where.texture !== null || samples <= context.limits.MAX_SAMPLES;
    const traits = traitsOf(format, internalFormat, supported ? requireSamples(context, samples) : 0, fixed);
    if (immutable) return defineStorage(context, where, 1, traits, extent, supported);
    const description = { ...traits, ...extent };
    defineImage(context, where, 0, description, checkDefinition(where, 0, description, 0) && supported);
  };
  const findWith = (context: Context, which: number, arrayed: boolean): Definable =>
    find(context, which, (target) => target.multisample && target.arrayed === arrayed);
  return [
    (context, which, samples, internalFormat, width, height, fixed) =>
      define(context, findWith(context, which, false), samples, internalFormat, { width, height, depth: 1 }, fixed),
    (context, which, samples, internalFormat, width, height, depth, fixed) =>
      define(context, findWith(context, which, true), samples, internalFormat, { width, height, depth }, fixed),
  ];
}

export const [texImage2DMultisample, texImage3DMultisample] = multisampleCommands(byTarget, false);
export const [texStorage2DMultisample, texStorage3DMultisample] = multisampleCommands(byTarget, true);
export const [textureStorage2DMultisample, textureStorage3DMultisample] = multisampleCommands(byName, true);
