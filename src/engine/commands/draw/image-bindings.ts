/** §8.26: the texels that a shader's image uniforms load and store. */
import type { Surface } from '../../device/types.js';
import { sizedFormat } from '../../formats/table.js';
import type { ImageDeclaration, Shader } from '../../ir/shader.js';
import type { Context } from '../../model/context.js';
import {
  whyImagesAreIncomplete,
  whyLevelIsMissing,
  whyNotBaseComplete,
} from '../../model/pixels/texture-completeness.js';
import { TARGET_BUFFER } from '../../model/pixels/texture-target.js';
import type { ImageUnit } from '../../model/pixels/texture-units.js';
import type { TextureObject } from '../../model/pixels/texture.js';
import { tolerate } from '../../model/rules/lenience.js';
import { textureRules } from '../../model/rules/texture.js';
import { enumName } from '../../registry/enum-names.js';
import { surfaceOf } from '../device-surface.js';
import { bufferSurface, targetOf } from './texture-snapshot.js';

/** Each step gives a surface, or the reason why every access is invalid. */
type Found = Surface | string;

function findLevel(context: Context, texture: TextureObject, { level, layered, layer }: ImageUnit['state']): Found {
  // Nothing is filtered, so whether the format could be does not count. Khronos's suite holds every driver to that.
  const problem = whyImagesAreIncomplete(texture, texture.sampling);
  const reason = `${texture} is incomplete: ${problem}`;
  if (problem && (!context.settings.lenient || level !== texture.firstLevel || whyNotBaseComplete(texture)))
    return reason;
  if (problem) tolerate(context, textureRules.incompleteImage, { reason });
  if (level < texture.firstLevel || level > Math.max(texture.firstLevel, texture.lastLevel)) {
    return `level ${level} is outside the base and maximum levels of ${texture}`;
  }
  const image = texture.image(level);
  if (!image?.texels.stored) return `in ${texture}, ${whyLevelIsMissing(texture, level)}`;
  if (!image.format.imageClass) return `${texture} is ${image}, which is not an image format`;
  if (layered || !texture.target.layered) return surfaceOf(image);
  return layer < image.layers ? surfaceOf(image.withLayers(layer, 1)) : `${texture} has no layer ${layer}`;
}

function findSurface(context: Context, declaration: ImageDeclaration, { target: texture, state }: ImageUnit): Found {
  if (!texture) return 'no texture is bound to it';
  const isBuffer = texture.target === TARGET_BUFFER;
  const surface = isBuffer
    ? (bufferSurface(texture) ?? `${texture} has no texels`)
    : findLevel(context, texture, state);
  if (typeof surface === 'string') return surface;
  const { layout, scalar } = sizedFormat(state.format)!;
  if (layout.bytes !== surface.layout.bytes)
    return `${enumName(state.format)} is not the size of a texel of ${texture}`;
  if (scalar !== declaration.result) return `${enumName(state.format)} does not hold ${declaration.result} values`;
  const declared = targetOf(declaration);
  if (declared.multisample !== texture.target.multisample || (declared === TARGET_BUFFER) !== isBuffer) {
    return `${texture} is ${texture.target.name}, but the uniform's type is for ${declared.name}`;
  }
  return { ...surface, layout };
}

/** By index in `shader.images`. `words` is the default uniform block, which holds each image's unit. */
export function imageBindings(context: Context, shader: Shader, words: Int32Array): (Surface | null)[] {
  return shader.images.map((declaration) => {
    const unit = words[declaration.unitWord];
    const found = findSurface(context, declaration, context.textures.imageUnit(unit));
    if (typeof found !== 'string') return found;
    context.warn(textureRules.invalidImage, { uniform: declaration.name, unit, reason: found });
    return null;
  });
}
