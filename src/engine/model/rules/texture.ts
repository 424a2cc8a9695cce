import * as GL from '../../../generated/constants.js';
import type { Extent, Region } from '../../formats/pixel-box.js';
import { enumName } from '../../registry/enum-names.js';
import type { GLObject } from '../object.js';
import { describeExtent } from '../pixels/image.js';
import type { TextureTarget } from '../pixels/texture-target.js';
import type { TextureObject } from '../pixels/texture.js';
import { defineRules, rule, warning } from '../rule.js';

type Texture = { texture: TextureObject };
type Named = { internalFormat: number };
type Outside = { region: Region; extent: Extent; owner: GLObject };
/** A sampler or image uniform, and the unit that it names. */
type Use = { uniform: string; unit: number };

export function describeRegion(region: Region): string {
  return `${describeExtent(region)} at (${region.x}, ${region.y}, ${region.z})`;
}

const outside = ({ region, extent, owner }: Outside): string =>
  `the region ${describeRegion(region)} does not lie inside the ${describeExtent(extent)} image of ${owner}.`;

export const textureRules = defineRules('texture', {
  targetIsFixed: rule(
    GL.INVALID_OPERATION,
    '8.1',
    ({ texture, target }: Texture & { target: number }) =>
      `${texture} is a ${texture.target.name} texture for life, so it cannot be bound to ${enumName(target)}.`,
  ),
  unitsPastLimit: rule(
    GL.INVALID_OPERATION,
    '8.1',
    ({ first, count, limit, source }: { first: number; count: number; limit: number; source: string }) =>
      `${count} units from unit ${first} on go past ${source}, which is ${limit}.`,
  ),
  wrongKind: rule(
    GL.INVALID_OPERATION,
    '8.6',
    ({ texture }: Texture) => `${texture} is a ${texture.target.name} texture, which this command does not take.`,
  ),
  badLevel: rule(
    GL.INVALID_VALUE,
    '8.5',
    ({ level, last }: { level: number; last: number }) =>
      `level is ${level}; it must be ${last === 0 ? '0' : `from 0 to ${last}`} for this texture.`,
  ),
  tooLarge: rule(
    GL.INVALID_VALUE,
    '8.5',
    ({ extent, largest, source }: { extent: Extent; largest: Extent; source: string }) =>
      `${describeExtent(extent)} is too large; by ${source}, this image can be at most ${describeExtent(largest)}.`,
  ),
  notACube: rule(
    GL.INVALID_VALUE,
    '8.5',
    ({ extent }: { extent: Extent }) =>
      `${describeExtent(extent)} cannot be a cube map: faces are square, and an array has six layers for each cube.`,
  ),
  borderDropped: warning(
    'OpenGL 4.6 compatibility §8.5.3',
    () => "the image's border is dropped, as most drivers drop it. Lookups beyond the edge read TEXTURE_BORDER_COLOR.",
    GL.DEBUG_TYPE_PORTABILITY,
  ),
  border: rule(GL.INVALID_VALUE, '8.5', ({ border }: { border: number }) => `border is ${border}; it must be 0.`),
  unknownInternalFormat: rule(
    GL.INVALID_VALUE,
    '8.5',
    ({ internalFormat }: Named) =>
      `${enumName(internalFormat)} is not an internal format of the core profile. Use a sized one such as RGBA8, or R8 with a swizzle for luminance.`,
  ),
  formatUnfitForTarget: rule(
    GL.INVALID_OPERATION,
    '8.5',
    ({ internalFormat, target }: Named & { target: TextureTarget }) =>
      `a ${target.name} texture cannot have the format ${enumName(internalFormat)}.`,
  ),
  noImage: rule(
    GL.INVALID_OPERATION,
    '8.6',
    ({ texture, reason }: Texture & { reason: string }) =>
      `in ${texture}, ${reason}. Define it with texStorage or texImage.`,
  ),
  regionOutside: rule(GL.INVALID_VALUE, '8.6', outside),
  clearedRegionOutside: rule(GL.INVALID_OPERATION, '8.21', outside),
  immutable: rule(
    GL.INVALID_OPERATION,
    '8.19.1',
    ({ texture }: Texture) =>
      `${texture} has immutable storage. Change its contents with texSubImage, or make a new texture.`,
  ),
  storageForDefault: rule(
    GL.INVALID_OPERATION,
    '8.19',
    ({ texture }: Texture) => `${texture} cannot have immutable storage. Bind a texture of your own first.`,
  ),
  notPositive: rule(
    GL.INVALID_VALUE,
    '8.19',
    ({ parameter, value }: { parameter: string; value: number }) => `${parameter} is ${value}; it must be at least 1.`,
  ),
  tooManyLevels: rule(
    GL.INVALID_OPERATION,
    '8.19',
    ({ levels, extent, most }: { levels: number; extent: Extent; most: number }) =>
      `levels is ${levels}, but a ${describeExtent(extent)} texture of this target has at most ${most}.`,
  ),
  tooManySamples: rule(
    GL.INVALID_OPERATION,
    '8.8',
    ({ samples, most }: { samples: number; most: number }) =>
      `samples is ${samples}; it must be at most MAX_SAMPLES, which is ${most}.`,
  ),
  bufferRange: rule(
    GL.INVALID_VALUE,
    '8.9',
    (range: { offset: number; size: number; buffer: GLObject; alignment: number }) =>
      `${range.size} bytes at offset ${range.offset} must be a non-empty range inside ${range.buffer} (${range.buffer.bytes} bytes) that starts at a multiple of ${range.alignment}.`,
  ),
  parameterUnfitForTarget: rule(
    GL.INVALID_OPERATION,
    '8.10',
    ({ texture, pname, value }: Texture & { pname: number; value: number }) =>
      `${texture} is a ${texture.target.name} texture, whose ${enumName(pname)} cannot be set to ${pname === GL.TEXTURE_BASE_LEVEL ? value : enumName(value)}.`,
  ),
  anisotropyBelowOne: rule(
    GL.INVALID_VALUE,
    '8.10',
    ({ value }: { value: number }) => `TEXTURE_MAX_ANISOTROPY is ${value}; it must be at least 1.`,
  ),
  notCompressed: rule(
    GL.INVALID_OPERATION,
    '8.11.4',
    ({ level }: { level: number }) => `level ${level} of this texture does not hold a compressed image.`,
  ),
  viewNameInUse: rule(
    GL.INVALID_OPERATION,
    '8.18',
    ({ texture }: Texture) =>
      `${texture} already has a target. A view needs a name from genTextures that was never bound.`,
  ),
  viewOfMutable: rule(
    GL.INVALID_OPERATION,
    '8.18',
    ({ texture }: Texture) => `${texture} has no immutable storage to view. Define it with texStorage.`,
  ),
  viewIncompatible: rule(
    GL.INVALID_OPERATION,
    '8.18',
    ({ texture, is, as }: Texture & { is: string; as: string }) =>
      `${texture} is ${is}, which cannot be viewed as ${as}.`,
  ),
  viewRange: rule(
    GL.INVALID_VALUE,
    '8.18',
    ({ parameter, value, needed }: { parameter: string; value: number; needed: string }) =>
      `${parameter} is ${value}; it must be ${needed}.`,
  ),
  notAnImageFormat: rule(
    GL.INVALID_VALUE,
    '8.26',
    ({ internalFormat }: Named) => `${enumName(internalFormat)} is not a format that an image unit can have.`,
  ),
  unfitForImageUnit: rule(
    GL.INVALID_OPERATION,
    '8.26',
    ({ texture }: Texture) => `level 0 of ${texture} is empty or has a format that an image unit cannot have.`,
  ),
  sampledIncomplete: warning(
    '8.17',
    ({ uniform, unit, texture, reason }: Use & Texture & { reason: string }) =>
      `${uniform} reads (0, 0, 0, 1), because ${texture} on unit ${unit} is incomplete: ${reason}.`,
  ),
  sampledEmptyUnit: warning(
    '8.17',
    ({ uniform, unit, target, other }: Use & { target: TextureTarget; other: TextureObject | null }) =>
      `${uniform} reads (0, 0, 0, 1), because unit ${unit} has no ${target.name} texture` +
      `${other ? ` (it has ${other}, a ${other.target.name})` : ''}. Bind one there, or set the uniform to the right unit.`,
  ),
  samplerMismatch: warning(
    '11.1.3.5',
    ({ uniform, unit, texture, reason }: Use & Texture & { reason: string }) =>
      `${uniform} does not suit ${texture} on unit ${unit}: ${reason}.`,
  ),
  feedbackLoop: warning(
    '9.3.1',
    ({ uniform, unit, texture, attachment }: Use & Texture & { attachment: string }) =>
      `${uniform} reads ${texture} on unit ${unit}, whose texels are also ${attachment}. Draw into another texture.`,
  ),
  incompleteImage: warning(
    '8.26',
    ({ reason }: { reason: string }) => `image loads and stores need a complete texture, but ${reason}.`,
  ),
  invalidImage: warning(
    '8.26',
    ({ uniform, unit, reason }: Use & { reason: string }) =>
      `${uniform} reads zero and ignores writes, because of image unit ${unit}: ${reason}.`,
  ),
});
