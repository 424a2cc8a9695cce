/** How a command finds its texture and image, by target or by name, and the checks that many commands share. */
import { footprintOf } from '../../formats/compressed/blocks.js';
import type { Extent, Region } from '../../formats/pixel-box.js';
import type { Context } from '../../model/context.js';
import type { Limits } from '../../model/limits.js';
import type { GLObject } from '../../model/object.js';
import type { Image } from '../../model/pixels/image.js';
import { whyLevelIsMissing } from '../../model/pixels/texture-completeness.js';
import type { TextureTarget } from '../../model/pixels/texture-target.js';
import {
  faceOf,
  findTextureTarget,
  TARGET_BUFFER,
  TARGET_CUBE,
  TEXTURE_TARGETS,
} from '../../model/pixels/texture-target.js';
import { WHOLE_LEVEL, type TextureObject } from '../../model/pixels/texture.js';
import { fail } from '../../model/rule.js';
import { failEnum, requireNonNegative } from '../../model/rules/common.js';
import { textureRules as rules } from '../../model/rules/texture.js';

export type TargetFilter = (target: TextureTarget) => boolean;

/** A texture, and one of its faces or `WHOLE_LEVEL`. */
export interface Selection {
  readonly texture: TextureObject;
  readonly face: number;
}

/** What a command that defines images was given. `texture` is `null` for a proxy. */
export interface Definable {
  readonly target: TextureTarget;
  readonly texture: TextureObject | null;
  readonly face: number;
  readonly limits: Limits;
}

export const anyTarget: TargetFilter = () => true;

/** The targets whose texels commands can transfer. */
export const transferable: TargetFilter = (target) => !target.multisample && target !== TARGET_BUFFER;

export function withDimensions(dimensions: number): TargetFilter {
  return (target) => transferable(target) && target.dimensions === dimensions;
}

/** A whole cube map level is three-dimensional, with its faces as layers. */
export function dimensionsOf({ texture, face }: Selection): number {
  return texture.target === TARGET_CUBE && face === WHOLE_LEVEL ? 3 : texture.target.dimensions;
}

export function requireTarget(target: number, accepts: TargetFilter = anyTarget): TextureTarget {
  const found = findTextureTarget(target);
  if (found && accepts(found)) return found;
  const expected = TEXTURE_TARGETS.filter(accepts).map((each) => each.target);
  failEnum('texture target', target, expected);
}

export function boundTexture(context: Context, target: number, accepts: TargetFilter): TextureObject {
  return context.textures.bound(requireTarget(target, accepts));
}

export function namedTexture(context: Context, name: number, accepts: TargetFilter): TextureObject {
  const texture = context.group.textures.require(name);
  if (!accepts(texture.target)) fail(rules.wrongKind, { texture });
  return texture;
}

/** For the commands that name a cube map by one of its faces. */
export function selectBound(context: Context, target: number, accepts: TargetFilter): Selection {
  const face = faceOf(target);
  if (face >= 0 && accepts(TARGET_CUBE)) return { texture: context.textures.bound(TARGET_CUBE), face };
  if (target === TARGET_CUBE.target) failEnum('target here, where a cube map is named by one of its faces', target);
  return { texture: boundTexture(context, target, (each) => each !== TARGET_CUBE && accepts(each)), face: WHOLE_LEVEL };
}

export function selectNamed(context: Context, name: number, accepts: TargetFilter): Selection {
  return { texture: namedTexture(context, name, accepts), face: WHOLE_LEVEL };
}

/** Table 8.15. */
export function selectNamedWithDimensions(context: Context, name: number, dimensions: number): Selection {
  return selectNamed(context, name, (each) =>
    each === TARGET_CUBE ? dimensions === 3 : withDimensions(dimensions)(each),
  );
}

export function findProxy(context: Context, target: number, accepts: TargetFilter): Definable | undefined {
  const proxied = TEXTURE_TARGETS.find((each) => each.proxy === target);
  return proxied && accepts(proxied)
    ? { target: proxied, texture: null, face: WHOLE_LEVEL, limits: context.limits }
    : undefined;
}

export function definable({ texture, face }: Selection): Definable {
  return { target: texture.target, texture, face, limits: texture.limits };
}

/** For `texImage*` and its kin, which take faces and proxies. */
export function selectDefinable(context: Context, target: number, accepts: TargetFilter): Definable {
  return findProxy(context, target, accepts) ?? definable(selectBound(context, target, accepts));
}

export function requireLevel(level: number, last: number): void {
  if (level < 0 || level > last) fail(rules.badLevel, { level, last });
}

export function requireImage({ texture, face }: Selection, level: number): Image {
  requireLevel(level, texture.highestLevel);
  return texture.image(level, face) ?? fail(rules.noImage, { texture, reason: whyLevelIsMissing(texture, level) });
}

export function requireExtent({ width, height, depth }: Extent): void {
  requireNonNegative('width', width);
  requireNonNegative('height', height);
  requireNonNegative('depth', depth);
}

export function requireInside(region: Region, extent: Extent, owner: GLObject, broken = rules.regionOutside): void {
  requireExtent(region);
  const { x, y, z, width, height, depth } = region;
  const inside = x + width <= extent.width && y + height <= extent.height && z + depth <= extent.depth;
  if (x < 0 || y < 0 || z < 0 || !inside) fail(broken, { region, extent, owner });
}

/** §8.7: a region of a compressed image consists of whole blocks, unless the image's edge cuts them. */
export function isBlockAligned(image: Image, { x, y, width, height }: Region): boolean {
  const [across, up] = footprintOf(image.format.codec);
  const fits = (start: number, size: number, end: number, edge: number): boolean =>
    start % edge === 0 && (size % edge === 0 || start + size === end);
  return fits(x, width, image.width, across) && fits(y, height, image.height, up);
}
