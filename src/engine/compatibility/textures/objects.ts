// §8.1 and §8.10: residence, priority and the other parameters that only old textures have. Also the EXT binds.
import * as GL from '../../../generated/constants.js';
import { boundFramebuffer } from '../../commands/framebuffers/select.js';
import * as core from '../../commands/index.js';
import { clamp } from '../../commands/pipeline-state/update.js';
import { generateLevels } from '../../commands/textures/mipmaps.js';
import type { Context } from '../../model/context.js';
import { whyNotBaseComplete } from '../../model/pixels/texture-completeness.js';
import type { TextureObject } from '../../model/pixels/texture.js';
import { requireEnum, requireNonNegative } from '../../model/rules/common.js';
import type { Bodies } from '../body.js';

const LARGEST_INTEGER = 0x7fffffff;

export function setParameter(texture: TextureObject, pname: number, value: number, isInteger: boolean): boolean {
  if (pname === GL.GENERATE_MIPMAP) texture.generatesMipmaps = value !== 0;
  else if (pname === GL.TEXTURE_PRIORITY) texture.priority = clamp(isInteger ? value / LARGEST_INTEGER : value, 0, 1);
  else if (pname !== GL.DEPTH_TEXTURE_MODE) return false;
  else {
    requireEnum('DEPTH_TEXTURE_MODE', value, [GL.RED, GL.LUMINANCE, GL.INTENSITY, GL.ALPHA]);
    texture.depthMode = value;
  }
  return true;
}

export function getParameter(texture: TextureObject, pname: number, asInteger: boolean): number[] | undefined {
  // prettier-ignore
  switch (pname) {
    case GL.GENERATE_MIPMAP: return [Number(texture.generatesMipmaps)];
    case GL.DEPTH_TEXTURE_MODE: return [texture.depthMode];
    case GL.TEXTURE_RESIDENT: return [GL.TRUE];
    case GL.TEXTURE_PRIORITY: return [asInteger ? Math.round(texture.priority * LARGEST_INTEGER) : Math.fround(texture.priority)];
  }
  return undefined;
}

/** §8.14.5. A cube map waits for its sixth face. */
export function levelChanged(context: Context, texture: TextureObject, level: number): void {
  if (!texture.generatesMipmaps || level !== texture.firstLevel || !texture.target.mipmaps) return;
  const codec = texture.image(level)?.format.codec;
  if (!whyNotBaseComplete(texture) && (!codec || codec.encode)) generateLevels(context, texture);
}

export const TEXTURE_OBJECT_BODIES: Bodies = {
  /** There is one kind of memory, so every texture is resident, and then `residences` is left alone. */
  areTexturesResident(context, n: number, names: ArrayLike<number>): boolean {
    requireNonNegative('n', n);
    for (let index = 0; index < n; index++) context.group.textures.requireValue(names[index] >>> 0);
    return true;
  },
  prioritizeTextures(context, n: number, names: ArrayLike<number>, priorities: ArrayLike<number>): void {
    requireNonNegative('n', n);
    for (let index = 0; index < n; index++) {
      const texture = context.group.textures.find(names[index] >>> 0);
      if (texture) texture.priority = clamp(priorities[index], 0, 1);
    }
  },
  bindFramebufferEXT(context, target: number, name: number): void {
    boundFramebuffer(context, target);
    context.framebuffers.names.claim(name);
    core.bindFramebuffer(context, target, name);
  },
  bindRenderbufferEXT(context, target: number, name: number): void {
    requireEnum('target', target, [GL.RENDERBUFFER]);
    context.group.renderbuffers.claim(name);
    core.bindRenderbuffer(context, target, name);
  },
};
