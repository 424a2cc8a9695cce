/** §8.17. Each function says in words why a texture is incomplete, or gives `null` if it is complete. */
import * as GL from '../../../generated/constants.js';
import { isIntegerColor, type Format } from '../../formats/format.js';
import { isEmpty } from '../../formats/pixel-box.js';
import { enumName } from '../../registry/enum-names.js';
import type { Context } from '../context.js';
import { describeExtent, sameExtent, type Image } from './image.js';
import { repeats, type SamplerParameters } from './sampler.js';
import { levelExtent, TARGET_CUBE, TARGET_RECTANGLE } from './texture-target.js';
import type { TextureObject } from './texture.js';

/** Why a level has no image as a whole. */
export function whyLevelIsMissing(texture: TextureObject, level: number): string {
  const faces = [0, 1, 2, 3, 4, 5].map((face) => texture.image(level, face));
  if (texture.target !== TARGET_CUBE || !faces.some(Boolean)) return `level ${level} has no image`;
  const faceName = (face: number): string => enumName(GL.TEXTURE_CUBE_MAP_POSITIVE_X + face);
  const missing = faces.indexOf(undefined);
  if (missing >= 0) return `level ${level} has no ${faceName(missing)} face`;
  const odd = faces.findIndex((image) => image!.texels !== faces[0]!.texels);
  return `at level ${level}, ${faceName(odd)} is ${faces[odd]} but ${faceName(0)} is ${faces[0]}`;
}

export function whyNotBaseComplete(texture: TextureObject): string | null {
  const base = texture.image(texture.firstLevel);
  if (!base) return whyLevelIsMissing(texture, texture.firstLevel);
  return isEmpty(base) ? `its base level is ${describeExtent(base)}` : null;
}

export function whyNotMipmapComplete(texture: TextureObject): string | null {
  const baseProblem = whyNotBaseComplete(texture);
  if (baseProblem || texture.immutable) return baseProblem;
  const { firstLevel, lastLevel } = texture;
  if (firstLevel > texture.maxLevel)
    return `TEXTURE_BASE_LEVEL ${firstLevel} is above TEXTURE_MAX_LEVEL ${texture.maxLevel}`;
  const base = texture.image(firstLevel)!;
  for (let level = firstLevel + 1; level <= lastLevel; level++) {
    const image = texture.image(level);
    if (!image) return whyLevelIsMissing(texture, level);
    const expected = levelExtent(texture.target, base, level - firstLevel);
    if (image.format !== base.format || !sameExtent(image, expected)) {
      return `level ${level} is ${image} where ${describeExtent(expected)} ${enumName(base.internalFormat)} belongs`;
    }
  }
  return null;
}

/** The rules that do not depend on the format. */
export function whyImagesAreIncomplete(texture: TextureObject, sampling: SamplerParameters): string | null {
  const baseProblem = whyNotBaseComplete(texture);
  if (baseProblem || texture.target.multisample) return baseProblem;
  if (texture.target === TARGET_RECTANGLE) {
    const unfit = sampling.usesMipmaps || repeats(sampling.wrapS) || repeats(sampling.wrapT);
    return unfit ? 'the sampler asks for mipmaps or repetition, which a rectangle texture cannot have' : null;
  }
  const problem = sampling.usesMipmaps ? whyNotMipmapComplete(texture) : null;
  if (problem === null) return null;
  return `TEXTURE_MIN_FILTER is ${enumName(sampling.minFilter)}, which needs mipmaps, but ${problem}. Call generateMipmap, or set the filter to LINEAR`;
}

/** Which part of its texels a texture gives to a shader (§8.16). */
export function sampledAspect(texture: TextureObject, format: Format): 'color' | 'depth' | 'stencil' {
  if (format.aspect !== 'depth-stencil') return format.aspect;
  return texture.depthStencilMode === GL.STENCIL_INDEX ? 'stencil' : 'depth';
}

function isPowerOfTwo(size: number): boolean {
  return (size & (size - 1)) === 0;
}

/** What OpenGL ES, and so WebGL, adds. On the desktop none of it applies. */
function whyProfileCannotSample(context: Context, base: Image, sampling: SamplerParameters): string | null {
  const { behaviors } = context;
  const repeatsOrShrinks = sampling.usesMipmaps || repeats(sampling.wrapS) || repeats(sampling.wrapT);
  if (behaviors.needsPowerOfTwo && repeatsOrShrinks && !(isPowerOfTwo(base.width) && isPowerOfTwo(base.height))) {
    return `it is ${describeExtent(base)}, and ${context.profile.name} repeats and mipmaps only powers of two. Use CLAMP_TO_EDGE and LINEAR`;
  }
  if (!sampling.blendsTexels) return null;
  const { color, depth } = base.format.layout;
  if (
    !behaviors.filtersDepth &&
    depth &&
    base.internalFormat === base.format.internalFormat &&
    sampling.compareMode === GL.NONE
  ) {
    return 'a depth texture without TEXTURE_COMPARE_MODE needs NEAREST filters';
  }
  if (color[0]?.encoding !== 'float' || base.format.codec || color[0].bits <= context.textures.filterableFloatBits)
    return null;
  return `filtering it needs the extension OES_texture_${color[0].bits === 16 ? 'half_' : ''}float_linear`;
}

export function whyIncomplete(context: Context, texture: TextureObject, sampling: SamplerParameters): string | null {
  const problem = whyImagesAreIncomplete(texture, sampling);
  if (problem || texture.target.multisample) return problem;
  const base = texture.image(texture.firstLevel)!;
  const averages = sampling.reduction === GL.WEIGHTED_AVERAGE_ARB || base.format.aspect === 'stencil';
  if (
    sampling.blendsTexels &&
    averages &&
    (isIntegerColor(base.format) || sampledAspect(texture, base.format) === 'stencil')
  ) {
    const filters = `${enumName(sampling.minFilter)} and ${enumName(sampling.magFilter)}`;
    return `its ${enumName(base.internalFormat)} texels are integers, which cannot be blended, but its filters are ${filters}. Set both to NEAREST`;
  }
  return whyProfileCannotSample(context, base, sampling);
}
