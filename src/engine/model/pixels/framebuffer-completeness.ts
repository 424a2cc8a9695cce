/** §9.4: whether a framebuffer is complete, and if not, why. */
import * as GL from '../../../generated/constants.js';
import { isEmpty } from '../../formats/pixel-box.js';
import { enumName } from '../../registry/enum-names.js';
import type { Context } from '../context.js';
import { DefaultFramebuffer } from './default-framebuffer.js';
import type { Attachment, Framebuffer, FramebufferObject } from './framebuffer.js';
import { whyLevelIsMissing, whyNotBaseComplete, whyNotMipmapComplete } from './texture-completeness.js';

/** The size is that which all attachments cover; it is 0 for an incomplete framebuffer. */
export interface FramebufferStatus {
  readonly status: number;
  readonly reason: string;
  readonly width: number;
  readonly height: number;
  readonly layers: number;
  /** 0 or 4. */
  readonly samples: number;
}

/** OpenGL ES 2.0 and WebGL have it; desktop GL does not. */
const FRAMEBUFFER_INCOMPLETE_DIMENSIONS = 0x8cd9;

function incomplete(status: number, reason: string): FramebufferStatus {
  return { status, reason, width: 0, height: 0, layers: 0, samples: 0 };
}

function complete(width: number, height: number, layers: number, samples: number): FramebufferStatus {
  return { status: GL.FRAMEBUFFER_COMPLETE, reason: '', width, height, layers, samples };
}

function whyLevelIsUnusable(context: Context, { texture, part }: Attachment): string | null {
  if (!texture || texture.immutable) return null;
  const { firstLevel, lastLevel } = texture;
  const { attachedBaseMustBeComplete } = context.behaviors;
  if (attachedBaseMustBeComplete && firstLevel > texture.maxLevel) return 'its base level is above its maximum level';
  if (part.level === firstLevel) {
    return part.layered || attachedBaseMustBeComplete ? whyNotBaseComplete(texture) : null;
  }
  if (part.level < firstLevel) return `level ${part.level} is below its base level, ${firstLevel}`;
  const problem = whyNotMipmapComplete(texture);
  if (problem) return `a level other than the base needs complete mipmaps, and ${problem}`;
  return part.level > lastLevel ? `level ${part.level} is past its last level, ${lastLevel}` : null;
}

/** §9.4.1. */
function whyAttachmentIsIncomplete(context: Context, owner: FramebufferObject, attachment: Attachment): string | null {
  const { image, texture, part } = attachment;
  if (!image) {
    if (!texture) return 'it has no storage. Call renderbufferStorage';
    const level = texture.image(part.level);
    return level ? `it has no layer ${part.layer}, being ${level}` : whyLevelIsMissing(texture, part.level);
  }
  if (isEmpty(image)) return `it is ${image}`;
  const { format } = image;
  const single = attachment === owner.depth ? 'depth' : attachment === owner.stencil ? 'stencil' : 'color';
  const aspect = attachment === owner.depthStencil ? 'depth-stencil' : single;
  const suits = owner.depthStencil ? format.aspect === aspect : format.aspect.includes(aspect);
  if (!suits || !context.framebuffers.isRenderable(format)) {
    return `${enumName(image.internalFormat)} is not ${aspect}-renderable`;
  }
  return whyLevelIsUnusable(context, attachment);
}

/** The first pair of attachments for which `differs` holds, in words. */
function findClash(attachments: Attachment[], differs: (a: Attachment, b: Attachment) => boolean): string | null {
  for (const [index, a] of attachments.entries()) {
    const b = attachments.slice(index + 1).find((other) => differs(a, other));
    if (b) return `${a.slot} (${a.target}) and ${b.slot} (${b.target})`;
  }
  return null;
}

function checkStrictAgreement(
  { behaviors }: Context,
  framebuffer: FramebufferObject,
  attachments: Attachment[],
): FramebufferStatus | null {
  const isColor = (attachment: Attachment): boolean => framebuffer.colors.includes(attachment);
  const sizes =
    behaviors.attachmentsShareSize &&
    findClash(attachments, (a, b) => a.image!.width !== b.image!.width || a.image!.height !== b.image!.height);
  if (sizes) return incomplete(FRAMEBUFFER_INCOMPLETE_DIMENSIONS, `${sizes} differ in size`);
  const twice =
    behaviors.colorAttachmentsDiffer && findClash(attachments.filter(isColor), (a, b) => a.image!.overlaps(b.image!));
  if (twice) return incomplete(GL.FRAMEBUFFER_UNSUPPORTED, `${twice} are the same image`);
  const apart =
    behaviors.depthAndStencilAreOne &&
    findClash(
      attachments,
      (a, b) => !isColor(a) && (framebuffer.depthStencil !== null || !a.image!.overlaps(b.image!)),
    );
  return apart ? incomplete(GL.FRAMEBUFFER_UNSUPPORTED, `${apart} must be the same image`) : null;
}

function checkAgreement(framebuffer: FramebufferObject, attachments: Attachment[]): FramebufferStatus | null {
  const samples = findClash(attachments, (a, b) => a.image!.samples !== b.image!.samples);
  if (samples) return incomplete(GL.FRAMEBUFFER_INCOMPLETE_MULTISAMPLE, `${samples} differ in their number of samples`);
  const fixed = findClash(attachments, (a, b) => a.image!.fixedSampleLocations !== b.image!.fixedSampleLocations);
  if (fixed) return incomplete(GL.FRAMEBUFFER_INCOMPLETE_MULTISAMPLE, `${fixed} differ in fixed sample locations`);
  const layered = findClash(attachments, (a, b) => a.part.layered !== b.part.layered);
  if (layered) return incomplete(GL.FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS, `of ${layered}, only one is layered`);
  const layeredColors = framebuffer.colors.filter(({ part }) => part.layered);
  const targets = findClash(layeredColors, (a, b) => a.texture!.target !== b.texture!.target);
  return targets ? incomplete(GL.FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS, `${targets} have different targets`) : null;
}

/** §9.4.2. */
function checkObject(context: Context, framebuffer: FramebufferObject): FramebufferStatus {
  const attachments = framebuffer.populated;
  if (attachments.length === 0) {
    const { width, height, layers, samples } = framebuffer.defaults;
    if (width > 0 && height > 0) return complete(width, height, Math.max(layers, 1), samples > 0 ? 4 : 0);
    return incomplete(GL.FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT, 'nothing is attached');
  }
  for (const attachment of attachments) {
    const problem = whyAttachmentIsIncomplete(context, framebuffer, attachment);
    if (problem === null) continue;
    return incomplete(
      GL.FRAMEBUFFER_INCOMPLETE_ATTACHMENT,
      `${attachment.slot} holds ${attachment.target}, but ${problem}`,
    );
  }
  const disagreement =
    checkAgreement(framebuffer, attachments) ?? checkStrictAgreement(context, framebuffer, attachments);
  if (disagreement) return disagreement;
  const images = attachments.map(({ image }) => image!);
  return complete(
    Math.min(...images.map(({ width }) => width)),
    Math.min(...images.map(({ texels }) => texels.extent.height)),
    Math.min(...images.map(({ layers }) => layers)),
    images[0].samples,
  );
}

function checkDefault({ surface }: DefaultFramebuffer): FramebufferStatus {
  if (surface) return complete(surface.config.width, surface.config.height, 1, surface.config.samples);
  return incomplete(GL.FRAMEBUFFER_UNDEFINED, 'the context has no surface. Bind a framebuffer object to draw into');
}

const known = new WeakMap<Framebuffer, { revision: number; status: FramebufferStatus }>();

/** The same object for as long as the framebuffer and its attachments do not change. */
export function framebufferStatus(context: Context, framebuffer: Framebuffer): FramebufferStatus {
  const entry = known.get(framebuffer);
  if (entry?.revision === framebuffer.revision) return entry.status;
  const status =
    framebuffer instanceof DefaultFramebuffer
      ? checkDefault(framebuffer)
      : checkObject(context, framebuffer as FramebufferObject);
  known.set(framebuffer, { revision: framebuffer.revision, status });
  return status;
}
