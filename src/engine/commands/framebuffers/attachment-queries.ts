// §9.2.3: what is attached to a framebuffer.
import * as GL from '../../../generated/constants.js';
import { componentBits, componentType } from '../../formats/format.js';
import type { Context } from '../../model/context.js';
import type { DefaultFramebuffer } from '../../model/pixels/default-framebuffer.js';
import { FramebufferObject, type Attachment, type Framebuffer } from '../../model/pixels/framebuffer.js';
import type { Image } from '../../model/pixels/image.js';
import { TARGET_CUBE } from '../../model/pixels/texture-target.js';
import { fail } from '../../model/rule.js';
import { failEnum, requireEnum } from '../../model/rules/common.js';
import { framebufferRules as rules } from '../../model/rules/framebuffer.js';
import { attachmentPoints, boundFramebuffer, namedFramebuffer } from './select.js';

const DEFAULT_BUFFERS = [
  GL.FRONT,
  GL.FRONT_LEFT,
  GL.FRONT_RIGHT,
  GL.BACK,
  GL.BACK_LEFT,
  GL.BACK_RIGHT,
  GL.DEPTH,
  GL.STENCIL,
];

interface Attached {
  readonly objectType: number;
  readonly image: Image | undefined;
  /** Absent for the default framebuffer. */
  readonly point?: Attachment;
}

function findInDefault(framebuffer: DefaultFramebuffer, attachment: number): Attached {
  requireEnum('buffer of the default framebuffer', attachment, DEFAULT_BUFFERS);
  let image = framebuffer.colorImage(attachment);
  if (attachment === GL.FRONT_RIGHT || attachment === GL.BACK_RIGHT || framebuffer.lacks(attachment)) image = undefined;
  if (attachment === GL.DEPTH) image = framebuffer.depthImage;
  if (attachment === GL.STENCIL) image = framebuffer.stencilImage;
  return { objectType: image ? GL.FRAMEBUFFER_DEFAULT : GL.NONE, image };
}

function findInObject(framebuffer: FramebufferObject, attachment: number, pname: number): Attached {
  const [point, stencil] = attachmentPoints(framebuffer, attachment);
  if (stencil && (stencil.target !== point.target || pname === GL.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE)) {
    fail(rules.depthAndStencilDiffer, { pname });
  }
  return {
    objectType: point.texture ? GL.TEXTURE : point.target ? GL.RENDERBUFFER : GL.NONE,
    image: point.image,
    point,
  };
}

function textureParameter({ texture, part }: Attachment, pname: number): number | undefined {
  if (!texture) return undefined;
  const isFace = texture.target === TARGET_CUBE && !part.layered;
  // prettier-ignore
  switch (pname) {
    case GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL: return part.level;
    case GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE: return isFace ? GL.TEXTURE_CUBE_MAP_POSITIVE_X + part.layer : 0;
    case GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER: return isFace ? 0 : part.layer;
    case GL.FRAMEBUFFER_ATTACHMENT_LAYERED: return Number(part.layered);
  }
  return undefined;
}

function attachmentParameter(framebuffer: Framebuffer, attachment: number, pname: number): number {
  const { objectType, image, point } =
    framebuffer instanceof FramebufferObject
      ? findInObject(framebuffer, attachment, pname)
      : findInDefault(framebuffer as DefaultFramebuffer, attachment);
  if (pname === GL.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) return objectType;
  if (pname === GL.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME && objectType !== GL.FRAMEBUFFER_DEFAULT) return point?.name ?? 0;
  if (objectType === GL.NONE) fail(rules.nothingAttached, { framebuffer, attachment });
  const format = image?.format;
  if (pname >= GL.FRAMEBUFFER_ATTACHMENT_RED_SIZE && pname <= GL.FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE) {
    return componentBits(format, pname - GL.FRAMEBUFFER_ATTACHMENT_RED_SIZE);
  }
  if (pname === GL.FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) return format?.layout.srgb ? GL.SRGB : GL.LINEAR;
  if (pname === GL.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) {
    const isStencil = attachment === GL.STENCIL || attachment === GL.STENCIL_ATTACHMENT;
    return componentType(format, isStencil ? 5 : format?.layout.depth ? 4 : format?.base === GL.ALPHA ? 3 : 0);
  }
  return (point && textureParameter(point, pname)) ?? failEnum('pname for this kind of attachment', pname);
}

export function getFramebufferAttachmentParameteriv(
  context: Context,
  target: number,
  attachment: number,
  pname: number,
): number[] {
  return [attachmentParameter(boundFramebuffer(context, target), attachment, pname)];
}

export function getNamedFramebufferAttachmentParameteriv(
  context: Context,
  framebuffer: number,
  attachment: number,
  pname: number,
): number[] {
  return [attachmentParameter(namedFramebuffer(context, framebuffer), attachment, pname)];
}
