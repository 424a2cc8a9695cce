import * as GL from '../../../generated/constants.js';
import type { Extent } from '../../formats/pixel-box.js';
import type { Limits } from '../limits.js';

type SizeLimit = keyof Limits & `MAX_${string}TEXTURE${string}_SIZE`;

/** What one of the eleven texture targets implies (§8.1, §8.5). */
export interface TextureTarget {
  /** Its place in `TEXTURE_TARGETS`. */
  readonly index: number;
  readonly name: string;
  readonly target: number;
  readonly proxy: number;
  readonly bindingQuery: number;
  /** How many size arguments specify an image. */
  readonly dimensions: number;
  /** How many of those shrink from level to level; the other, if any, counts layers. */
  readonly shrinking: number;
  /** The limit on those sizes. */
  readonly sizeLimit: SizeLimit;
  readonly mipmaps: boolean;
  readonly arrayed: boolean;
  /** It has slices, layers or faces. */
  readonly layered: boolean;
  readonly cube: boolean;
  readonly multisample: boolean;
}

const targets: TextureTarget[] = [];

function define(name: string, shrinking: number, sizeLimit: SizeLimit, mipmaps: boolean): TextureTarget {
  const constants: Record<string, number> = GL;
  const arrayed = name.endsWith('ARRAY');
  const cube = name.startsWith('CUBE');
  const target = {
    index: targets.length,
    name: `TEXTURE_${name}`,
    target: constants[`TEXTURE_${name}`],
    proxy: constants[`PROXY_TEXTURE_${name}`] ?? -1,
    bindingQuery: constants[`TEXTURE_BINDING_${name}`],
    dimensions: arrayed ? shrinking + 1 : shrinking,
    shrinking,
    sizeLimit,
    mipmaps,
    arrayed,
    layered: arrayed || cube || shrinking === 3,
    cube,
    multisample: name.includes('MULTISAMPLE'),
  };
  targets.push(target);
  return target;
}

export const TARGET_2D = define('2D', 2, 'MAX_TEXTURE_SIZE', true);
export const TARGET_CUBE = define('CUBE_MAP', 2, 'MAX_CUBE_MAP_TEXTURE_SIZE', true);
export const TARGET_3D = define('3D', 3, 'MAX_3D_TEXTURE_SIZE', true);
export const TARGET_2D_ARRAY = define('2D_ARRAY', 2, 'MAX_TEXTURE_SIZE', true);
define('1D', 1, 'MAX_TEXTURE_SIZE', true);
export const TARGET_1D_ARRAY = define('1D_ARRAY', 1, 'MAX_TEXTURE_SIZE', true);
define('CUBE_MAP_ARRAY', 2, 'MAX_CUBE_MAP_TEXTURE_SIZE', true);
export const TARGET_RECTANGLE = define('RECTANGLE', 2, 'MAX_RECTANGLE_TEXTURE_SIZE', false);
export const TARGET_BUFFER = define('BUFFER', 1, 'MAX_TEXTURE_BUFFER_SIZE', false);
define('2D_MULTISAMPLE', 2, 'MAX_TEXTURE_SIZE', false);
define('2D_MULTISAMPLE_ARRAY', 2, 'MAX_TEXTURE_SIZE', false);

export const TEXTURE_TARGETS: readonly TextureTarget[] = targets;

export function findTextureTarget(target: number): TextureTarget | undefined {
  for (let index = 0; index < targets.length; index++) {
    if (targets[index].target === target) return targets[index];
  }
  return undefined;
}

/** The highest level that a texture of the largest size has. */
export function highestLevel({ mipmaps, sizeLimit }: TextureTarget, limits: Limits): number {
  return mipmaps ? 31 - Math.clz32(limits[sizeLimit]) : 0;
}

/** 0 to 5 for the six face targets, otherwise -1. */
export function faceOf(target: number): number {
  const face = target - GL.TEXTURE_CUBE_MAP_POSITIVE_X;
  return face >= 0 && face < 6 ? face : -1;
}

/** The size of the level that lies `steps` below one of size `base` (§8.14.3). */
export function levelExtent({ shrinking }: TextureTarget, base: Extent, steps: number): Extent {
  return {
    width: Math.max(1, base.width >> steps),
    height: shrinking > 1 ? Math.max(1, base.height >> steps) : base.height,
    depth: shrinking > 2 ? Math.max(1, base.depth >> steps) : base.depth,
  };
}

/** The number of levels in a full mipmap. */
export function fullLevelCount({ shrinking, mipmaps }: TextureTarget, { width, height, depth }: Extent): number {
  if (!mipmaps) return 1;
  return 32 - Math.clz32(Math.max(width, shrinking > 1 ? height : 1, shrinking > 2 ? depth : 1));
}
