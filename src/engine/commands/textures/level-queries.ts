// §8.11.3: the state of one image of a texture or proxy.
import * as GL from '../../../generated/constants.js';
import { blocksCovering } from '../../formats/compressed/blocks.js';
import { componentBits, componentType, sharedExponentBits, unitBytes } from '../../formats/format.js';
import type { Context } from '../../model/context.js';
import type { ImageDescription } from '../../model/pixels/image.js';
import { highestLevel, TARGET_BUFFER } from '../../model/pixels/texture-target.js';
import type { TextureObject } from '../../model/pixels/texture.js';
import { fail } from '../../model/rule.js';
import { failEnum } from '../../model/rules/common.js';
import { textureRules } from '../../model/rules/texture.js';
import { traitsOf } from './define.js';
import { anyTarget, definable, requireLevel, selectDefinable, selectNamed, type Definable } from './select.js';

const SIZES: number[] = [
  GL.TEXTURE_RED_SIZE,
  GL.TEXTURE_GREEN_SIZE,
  GL.TEXTURE_BLUE_SIZE,
  GL.TEXTURE_ALPHA_SIZE,
  GL.TEXTURE_DEPTH_SIZE,
  GL.TEXTURE_STENCIL_SIZE,
];
const TYPES: number[] = [
  GL.TEXTURE_RED_TYPE,
  GL.TEXTURE_GREEN_TYPE,
  GL.TEXTURE_BLUE_TYPE,
  GL.TEXTURE_ALPHA_TYPE,
  GL.TEXTURE_DEPTH_TYPE,
];

function describeBufferImage(texture: TextureObject): ImageDescription | undefined {
  if (!texture.buffer.target) return undefined;
  const { format } = texture.bufferView!;
  return { ...traitsOf(format, format.internalFormat), width: texture.bufferTexels, height: 1, depth: 1 };
}

function describeImage(
  context: Context,
  { target, texture, face }: Definable,
  level: number,
): ImageDescription | undefined {
  if (!texture) return context.textures.proxies.get(target)?.[level];
  return target === TARGET_BUFFER ? describeBufferImage(texture) : texture.image(level, Math.max(face, 0));
}

function levelParameter(context: Context, where: Definable, level: number, pname: number): number {
  const { target, texture } = where;
  requireLevel(level, highestLevel(target, context.limits));
  const image = describeImage(context, where, level);
  const format = image?.format;
  const added = context.profile.imageHook?.levelParameter(format, pname);
  if (added !== undefined) return added;
  if (SIZES.includes(pname)) return componentBits(format, SIZES.indexOf(pname));
  if (TYPES.includes(pname)) return componentType(format, TYPES.indexOf(pname));
  const view = texture?.bufferView;
  // prettier-ignore
  switch (pname) {
    case GL.TEXTURE_WIDTH: return image?.width ?? 0;
    case GL.TEXTURE_HEIGHT: return image?.height ?? 0;
    case GL.TEXTURE_DEPTH: return image?.depth ?? 0;
    case GL.TEXTURE_SAMPLES: return image?.samples ?? 0;
    case GL.TEXTURE_FIXED_SAMPLE_LOCATIONS: return Number(image?.fixedSampleLocations ?? true);
    case GL.TEXTURE_SHARED_SIZE: return sharedExponentBits(format);
    case GL.TEXTURE_COMPRESSED: return format?.codec ? GL.TRUE : GL.FALSE;
    case GL.TEXTURE_BUFFER_DATA_STORE_BINDING: return texture?.buffer.name ?? 0;
    case GL.TEXTURE_BUFFER_OFFSET: return view?.offset ?? 0;
    case GL.TEXTURE_BUFFER_SIZE: return view?.size ?? texture?.bufferBytes ?? 0;
    case GL.TEXTURE_INTERNAL_FORMAT:
      return image?.internalFormat ?? (target === TARGET_BUFFER ? (view?.format.internalFormat ?? GL.R8) : GL.RGBA);
  }
  if (pname !== GL.TEXTURE_COMPRESSED_IMAGE_SIZE) failEnum('pname', pname);
  if (!texture || !image?.format.codec) fail(textureRules.notCompressed, { level });
  const { width, height, depth } = blocksCovering(image.format.codec, image);
  return width * height * depth * unitBytes(image.format);
}

export function getTexLevelParameteriv(context: Context, target: number, level: number, pname: number): number[] {
  return [levelParameter(context, selectDefinable(context, target, anyTarget), level, pname)];
}

export function getTextureLevelParameteriv(context: Context, texture: number, level: number, pname: number): number[] {
  return [levelParameter(context, definable(selectNamed(context, texture, anyTarget)), level, pname)];
}

export const getTexLevelParameterfv = getTexLevelParameteriv;
export const getTextureLevelParameterfv = getTextureLevelParameteriv;
