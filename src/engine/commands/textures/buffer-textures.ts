// §8.9: textures whose texels are those of a buffer.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { TARGET_BUFFER } from '../../model/pixels/texture-target.js';
import type { TextureObject } from '../../model/pixels/texture.js';
import { fail } from '../../model/rule.js';
import { failEnum } from '../../model/rules/common.js';
import { textureRules } from '../../model/rules/texture.js';
import { boundTexture, namedTexture, type TargetFilter } from './select.js';

const isBuffer: TargetFilter = (target) => target === TARGET_BUFFER;

function attachBuffer(
  context: Context,
  texture: TextureObject,
  internalFormat: number,
  name: number,
  offset: number,
  size: number | null,
): void {
  const format = context.profile.findFormat(internalFormat, GL.UNSIGNED_BYTE);
  if (!format?.bufferTexture || format.internalFormat !== internalFormat)
    failEnum('internal format of a buffer texture', internalFormat);
  const buffer = name === 0 ? null : context.group.buffers.require(name);
  const alignment = context.limits.TEXTURE_BUFFER_OFFSET_ALIGNMENT;
  if (buffer && size !== null && (offset < 0 || size <= 0 || offset + size > buffer.size || offset % alignment !== 0)) {
    fail(textureRules.bufferRange, { offset, size, buffer, alignment });
  }
  texture.bufferView = buffer ? { format, offset, size } : { format, offset: 0, size: 0 };
  texture.buffer.set(buffer);
  texture.changed();
}

export function texBufferRange(
  context: Context,
  target: number,
  internalFormat: number,
  buffer: number,
  offset = 0,
  size: number | null = null,
): void {
  attachBuffer(context, boundTexture(context, target, isBuffer), internalFormat, buffer, offset, size);
}

export function textureBufferRange(
  context: Context,
  texture: number,
  internalFormat: number,
  buffer: number,
  offset = 0,
  size: number | null = null,
): void {
  attachBuffer(context, namedTexture(context, texture, isBuffer), internalFormat, buffer, offset, size);
}

export const texBuffer = texBufferRange;
export const textureBuffer = textureBufferRange;
