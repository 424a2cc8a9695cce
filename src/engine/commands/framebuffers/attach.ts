// §9.2.7 and §9.2.8: attaching images to framebuffer objects.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { FIRST_IMAGE, type AttachedPart, type Attachment } from '../../model/pixels/framebuffer.js';
import { faceOf, TARGET_3D, TARGET_BUFFER, TARGET_CUBE } from '../../model/pixels/texture-target.js';
import type { TextureObject } from '../../model/pixels/texture.js';
import { fail } from '../../model/rule.js';
import { requireBelow, requireEnum, requireNonNegative } from '../../model/rules/common.js';
import { framebufferRules } from '../../model/rules/framebuffer.js';
import { textureRules } from '../../model/rules/texture.js';
import { namedTexture, requireLevel } from '../textures/select.js';
import {
  attachmentPoints,
  boundFramebuffer,
  namedFramebuffer,
  requireObject,
  type FramebufferFinder,
} from './select.js';

type Attach<Rest extends unknown[]> = (
  context: Context,
  targetOrName: number,
  attachment: number,
  ...rest: Rest
) => void;

/** Puts in front of a body the steps that find the attachment points. */
function attacher<Rest extends unknown[]>(
  find: FramebufferFinder,
  body: (context: Context, points: Attachment[], ...rest: Rest) => void,
): Attach<Rest> {
  return (context, which, attachment, ...rest) =>
    body(context, attachmentPoints(requireObject(find(context, which)), attachment), ...rest);
}

function detach(points: Attachment[]): void {
  for (const point of points) point.detach();
}

function attachRenderbuffer(context: Context, points: Attachment[], target: number, name: number): void {
  if (name === 0) return detach(points);
  requireEnum('renderbuffertarget', target, [GL.RENDERBUFFER]);
  const renderbuffer = context.group.renderbuffers.require(name);
  for (const point of points) point.attach(renderbuffer, FIRST_IMAGE);
}

function attachPart(context: Context, points: Attachment[], texture: TextureObject, part: AttachedPart): void {
  const { target } = texture;
  requireNonNegative('layer', part.layer);
  const layers =
    target === TARGET_CUBE
      ? 6
      : target === TARGET_3D
        ? context.limits.MAX_3D_TEXTURE_SIZE
        : context.limits.MAX_ARRAY_TEXTURE_LAYERS;
  requireBelow('layer', part.layer, layers, 'the most layers that the texture can have');
  // WebGL leaves a level past immutable storage to the completeness check.
  const isBounded = texture.immutable && context.behaviors.checksAttachedLevel;
  requireLevel(part.level, isBounded ? texture.view.levels - 1 : texture.highestLevel);
  for (const point of points) point.attach(texture, part);
}

function attachLevel(context: Context, points: Attachment[], name: number, level: number): void {
  if (name === 0) return detach(points);
  const texture = context.group.textures.requireValue(name);
  if (texture.target === TARGET_BUFFER) fail(textureRules.wrongKind, { texture });
  attachPart(context, points, texture, { level, layer: 0, layered: texture.target.layered });
}

function attachLayer(context: Context, points: Attachment[], name: number, level: number, layer: number): void {
  if (name === 0) return detach(points);
  const texture = namedTexture(context, name, (target) => target.layered);
  attachPart(context, points, texture, { level, layer, layered: false });
}

function attacherByTextarget(
  dimensions: number,
): Attach<[textarget: number, name: number, level: number, layer?: number]> {
  return attacher(
    boundFramebuffer,
    (context, points, textarget: number, name: number, level: number, layer: number = 0) => {
      if (name === 0) return detach(points);
      const texture = context.group.textures.require(name);
      const { target } = texture;
      const face = faceOf(textarget);
      const matches = target === TARGET_CUBE ? face >= 0 : target.target === textarget;
      if (!matches || target.arrayed || target === TARGET_BUFFER || target.dimensions !== dimensions) {
        fail(framebufferRules.wrongTextarget, { texture, textarget });
      }
      attachPart(context, points, texture, { level, layer: face >= 0 ? face : layer, layered: false });
    },
  );
}

export const framebufferRenderbuffer = attacher(boundFramebuffer, attachRenderbuffer);
export const framebufferTexture = attacher(boundFramebuffer, attachLevel);
export const framebufferTextureLayer = attacher(boundFramebuffer, attachLayer);
export const framebufferTexture1D = attacherByTextarget(1);
export const framebufferTexture2D = attacherByTextarget(2);
export const framebufferTexture3D = attacherByTextarget(3);
export const namedFramebufferRenderbuffer = attacher(namedFramebuffer, attachRenderbuffer);
export const namedFramebufferTexture = attacher(namedFramebuffer, attachLevel);
export const namedFramebufferTextureLayer = attacher(namedFramebuffer, attachLayer);
