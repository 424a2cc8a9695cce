/** The textures that a shader's samplers read, and the warnings about them. */
import * as GL from '../../../generated/constants.js';
import type { TextureBinding } from '../../device/types.js';
import type { ImageDeclaration, Shader } from '../../ir/shader.js';
import type { Context } from '../../model/context.js';
import { FramebufferObject, type Attachment } from '../../model/pixels/framebuffer.js';
import { sampledAspect } from '../../model/pixels/texture-completeness.js';
import { TEXTURE_TARGETS } from '../../model/pixels/texture-target.js';
import type { TextureObject } from '../../model/pixels/texture.js';
import { textureRules as rules } from '../../model/rules/texture.js';
import { checksUndefined, reportUndefined } from '../../model/rules/undefined-behavior.js';
import { targetOf, textureSnapshot, withDecoding, type TextureSnapshot } from './texture-snapshot.js';

const SAMPLER_PREFIXES = { float: 'sampler', int: 'isampler', uint: 'usampler' };

/** §11.1.3.5: why a lookup through this sampler type is undefined, if it is. */
function whyMismatched(declaration: ImageDeclaration, { binding, scalar }: TextureSnapshot): string | null {
  if (declaration.result !== scalar) return `its ${scalar} texels need one of the ${SAMPLER_PREFIXES[scalar]} types`;
  if (declaration.shadow && binding!.aspect !== 'depth') return 'a shadow sampler needs a depth texture';
  if (declaration.shadow === (binding!.sampler.compare !== null)) return null;
  return `TEXTURE_COMPARE_MODE must be ${declaration.shadow ? 'COMPARE_REF_TO_TEXTURE for a' : 'NONE except for a'} shadow sampler`;
}

/** On the desktop only an attachment that the draw can write closes a loop; in WebGL any does. */
function closesLoop(context: Context, framebuffer: FramebufferObject, attachment: Attachment, aspect: string): boolean {
  if (context.behaviors.maskedAttachmentClosesLoop) return true;
  const { depthTest, depthMask, stencilTest, front, back, colorMasks } = context.fragment;
  if (attachment === framebuffer.depth) return aspect === 'depth' && depthTest && depthMask;
  if (attachment === framebuffer.stencil)
    return aspect === 'stencil' && stencilTest && (front.writeMask | back.writeMask) !== 0;
  const buffer = GL.COLOR_ATTACHMENT0 + framebuffer.colors.indexOf(attachment);
  return colorMasks[framebuffer.drawBuffers.indexOf(buffer)] > 0;
}

function isHeldBy(texture: TextureObject, framebuffer: FramebufferObject): boolean {
  for (let reference = texture.firstReference; reference !== null; reference = reference.next) {
    if (reference.holder === framebuffer) return true;
  }
  return false;
}

/** In WebGL a depth or stencil texture that only its filters make incomplete must still suit the sampler's type. */
function mismatchDespiteFilters(texture: TextureObject, { result }: ImageDeclaration): string | null {
  const format = texture.image(texture.firstLevel)?.format;
  if (!format || format.aspect === 'color') return null;
  const scalar = sampledAspect(texture, format) === 'stencil' ? 'uint' : 'float';
  return scalar === result ? null : `its ${scalar} texels need one of the ${SAMPLER_PREFIXES[scalar]} types`;
}

/** §9.3.1: an attachment of the draw framebuffer whose texels the sampler can reach. */
function findLoop(context: Context, texture: TextureObject, binding: TextureBinding): Attachment | undefined {
  const framebuffer = context.framebuffers.draw.object;
  if (!(framebuffer instanceof FramebufferObject)) return undefined;
  if (texture.storage.target === null && !isHeldBy(texture, framebuffer)) return undefined;
  const levels = binding.sampler.mipFilter === 'none' ? 1 : binding.levels.length;
  return framebuffer.populated.find((attachment) => {
    const attached = attachment.texture;
    if (attached !== texture && (!texture.storage.target || attached?.storage.target !== texture.storage.target))
      return false;
    const { image } = attachment;
    for (let step = 0; image && step < levels; step++) {
      if (texture.image(texture.firstLevel + step)?.overlaps(image))
        return closesLoop(context, framebuffer, attachment, binding.aspect);
    }
    return false;
  });
}

function diagnose(context: Context, shader: Shader, declaration: ImageDeclaration, unit: number): void {
  const { textures } = context;
  const target = targetOf(declaration);
  const texture = textures.bound(target, unit);
  const snapshot = textureSnapshot(context, texture, textures.sampler(unit));
  const use = { uniform: declaration.name, unit, texture };
  if (snapshot.binding === null) {
    const mismatch = context.behaviors.forbidsUndefined ? mismatchDespiteFilters(texture, declaration) : null;
    if (mismatch) return reportUndefined(context, rules.samplerMismatch, { ...use, reason: mismatch });
    if (!context.warns) return;
    if (texture.name !== 0 || texture.image(0, 0))
      return context.warn(rules.sampledIncomplete, { ...use, reason: snapshot.reason });
    // Batching libraries leave units empty that no fragment reads, which is nothing for the sanitizer alone to say.
    if (context.sanitizer && !context.settings.debug && !context.settings.foreign) return;
    const other = TEXTURE_TARGETS.map((each) => textures.named(unit, each)).find(Boolean) ?? null;
    return context.warn(rules.sampledEmptyUnit, { ...use, target, other });
  }
  const reason = whyMismatched(declaration, snapshot);
  if (reason) return reportUndefined(context, rules.samplerMismatch, { ...use, reason });
  const attachment = shader.stage === 'compute' ? undefined : findLoop(context, texture, snapshot.binding);
  if (attachment)
    reportUndefined(context, rules.feedbackLoop, { ...use, attachment: `${attachment.slot} of ${attachment.holder}` });
}

/** By index in `shader.samplers`. `words` is the default uniform block, which holds each sampler's unit. */
export function textureBindings(context: Context, shader: Shader, words: Int32Array): (TextureBinding | null)[] {
  const { textures } = context;
  const diagnoses = checksUndefined(context);
  return shader.samplers.map((declaration) => {
    const unit = words[declaration.unitWord];
    if (diagnoses) diagnose(context, shader, declaration, unit);
    const { binding, scalar } = textureSnapshot(
      context,
      textures.bound(targetOf(declaration), unit),
      textures.sampler(unit),
    );
    // Mesa hands a shader the bits of the texels, whatever type it expects.
    const readable =
      binding !== null &&
      (scalar === declaration.result || context.settings.lenient) &&
      (!declaration.shadow || binding.aspect === 'depth');
    if (!readable) return null;
    return declaration.isFetched ? withDecoding(textures.bound(targetOf(declaration), unit), binding) : binding;
  });
}
