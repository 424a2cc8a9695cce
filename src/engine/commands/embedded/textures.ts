// What OpenGL ES asks of the sizes and mipmaps of textures.
import { isIntegerColor } from '../../formats/format.js';
import { isEmpty } from '../../formats/pixel-box.js';
import type { Context } from '../../model/context.js';
import { whyNotBaseComplete } from '../../model/pixels/texture-completeness.js';
import type { TextureObject } from '../../model/pixels/texture.js';
import { fail } from '../../model/rule.js';
import { enumName } from '../../registry/enum-names.js';
import { isRenderable } from './formats.js';
import { embeddedRules as rules } from './rules.js';

function isPowerOfTwo(width: number, height: number): boolean {
  return (width & (width - 1)) === 0 && (height & (height - 1)) === 0;
}

export function requireLevelSize(context: Context, level: number, width: number, height: number): void {
  if (!context.features.has('es3') && level > 0 && !isPowerOfTwo(width, height))
    fail(rules.notPowerOfTwo, { width, height });
}

function whyNoMipmaps(context: Context, texture: TextureObject): string | null {
  const base = texture.image(texture.firstLevel);
  if (!base || isEmpty(base)) return whyNotBaseComplete(texture);
  const { format } = base;
  if (format.codec || format.aspect !== 'color' || isIntegerColor(format))
    return `its ${base} texels cannot be averaged`;
  if (!context.features.has('es3') && format.layout.srgb) return `${context.profile.name} does not do that for sRGB`;
  if (!context.features.has('es3') && !isPowerOfTwo(base.width, base.height))
    return `it is ${base}, and ${context.profile.name} needs a power of two`;
  const { encoding, bits } = format.layout.color[0];
  if (encoding === 'float' && bits > context.textures.filterableFloatBits)
    return `filtering ${base} needs the extension OES_texture_${bits === 16 ? 'half_' : ''}float_linear`;
  const isUnsized = base.internalFormat !== format.internalFormat;
  return isUnsized || isRenderable(context, format)
    ? null
    : `${enumName(format.internalFormat)} is not color-renderable`;
}

export function requireMipmappable(context: Context, texture: TextureObject): void {
  const problem = whyNoMipmaps(context, texture);
  if (problem) fail(rules.cannotMipmap, { texture, problem });
}
