// Chapter 8: the storage, mipmaps and image units of textures.
import * as GL from '../../../generated/constants.js';
import { compressedFormats, renderbufferFormats, sizedFormats } from '../../commands/embedded/formats.js';
import { requireMipmappable } from '../../commands/embedded/textures.js';
import * as desktop from '../../commands/index.js';
import { boundTexture } from '../../commands/textures/select.js';
import type { Context } from '../../model/context.js';
import { TARGET_BUFFER } from '../../model/pixels/texture-target.js';
import { fail } from '../../model/rule.js';
import { requireBelow, requireNonNegative } from '../../model/rules/common.js';
import { textureRules } from '../../model/rules/texture.js';
import { guarded } from '../guarded.js';
import { esRules } from '../rules.js';

function requireSized(context: Context, _target: number, _levels: number, internalFormat: number): void {
  if (!compressedFormats.has(context, internalFormat)) sizedFormats.require(context, internalFormat);
}

export const texStorage2D = guarded(desktop.texStorage2D, requireSized);

export const texStorage3D = guarded(desktop.texStorage3D, requireSized);

function requireRenderable(context: Context, _target: number, _samples: number, internalFormat: number): void {
  renderbufferFormats(context).require(context, internalFormat);
}

export const texStorage2DMultisample = guarded(desktop.texStorage2DMultisample, requireRenderable);
export const texStorage3DMultisample = guarded(desktop.texStorage3DMultisample, requireRenderable);

export const generateMipmap = guarded(desktop.generateMipmap, (context, target) =>
  requireMipmappable(
    context,
    boundTexture(context, target, ({ mipmaps }) => mipmaps),
  ),
);

/** Table 8.26. */
// prettier-ignore
const IMAGE_FORMATS = [
  GL.RGBA32F, GL.RGBA16F, GL.R32F, GL.RGBA32UI, GL.RGBA16UI, GL.RGBA8UI, GL.R32UI, GL.RGBA32I, GL.RGBA16I, GL.RGBA8I,
  GL.R32I, GL.RGBA8, GL.RGBA8_SNORM,
];

export const bindImageTexture = guarded(
  desktop.bindImageTexture,
  (context, unit, name, level, _layered, layer, _access, internalFormat) => {
    requireBelow('unit', unit, context.limits.MAX_IMAGE_UNITS, 'MAX_IMAGE_UNITS');
    requireNonNegative('level', level);
    requireNonNegative('layer', layer);
    if (!IMAGE_FORMATS.includes(internalFormat) && !context.features.has('NV_image_formats'))
      fail(textureRules.notAnImageFormat, { internalFormat });
    const texture = context.group.textures.find(name);
    if (texture && !texture.immutable && texture.target !== TARGET_BUFFER) fail(esRules.mutableImage, { texture });
  },
);
