// EGL images (EGL 1.5 §3.9, OES_EGL_image): one image that textures and renderbuffers of any context can all show.
import { boundTexture } from '../../engine/commands/textures/select.js';
import type { Context } from '../../engine/model/context.js';
import type { Image } from '../../engine/model/pixels/image.js';
import { whyImagesAreIncomplete } from '../../engine/model/pixels/texture-completeness.js';
import { faceOf, TARGET_2D, TARGET_CUBE } from '../../engine/model/pixels/texture-target.js';
import { defineRules, fail, rule } from '../../engine/model/rule.js';
import { requireEnum } from '../../engine/model/rules/common.js';
import { framebufferRules } from '../../engine/model/rules/framebuffer.js';
import { textureRules } from '../../engine/model/rules/texture.js';
import * as GL from '../../generated/constants.js';
import { ImageFault } from './protocol.js';

const rules = defineRules('egl-image', {
  notAnImage: rule(
    GL.INVALID_VALUE,
    'OES_EGL_image',
    () => 'this is not an image from eglCreateImage, or it has been destroyed.',
  ),
  notRenderable: rule(
    GL.INVALID_OPERATION,
    'OES_EGL_image',
    ({ image }: { image: Image }) => `a ${image} image cannot be drawn to, so it cannot be a renderbuffer's.`,
  ),
});

/** Each step gives an image, or an `ImageFault`. */
type Found = Image | number;

function findLevel(context: Context, target: number, name: number, level: number, layer: number): Found {
  const texture = context.group.textures.find(name);
  const face = faceOf(target);
  if (!texture || texture.target.target !== (face >= 0 ? TARGET_CUBE.target : target)) return ImageFault.parameter;
  const hasOtherLevels = Array.from({ length: texture.highestLevel }, (_, step) => texture.image(step + 1, 0)).some(
    Boolean,
  );
  const isComplete = whyImagesAreIncomplete(texture, texture.sampling) === null;
  if (!isComplete && (level > 0 || hasOtherLevels || !texture.image(0))) return ImageFault.parameter;
  const image = texture.image(level, face);
  if (!image) return ImageFault.match;
  return layer < image.layers ? image.withLayers(layer, 1) : ImageFault.parameter;
}

function findRenderbuffer(context: Context, name: number): Found {
  const image = context.group.renderbuffers.find(name)?.image;
  return image?.samples === 0 ? image : ImageFault.parameter;
}

/** By the handle that the program has. */
export class EglImages {
  private readonly images = new Map<number, Image>();

  /** Gives an `ImageFault`, or 0. */
  create(
    context: Context | undefined,
    handle: number,
    target: number,
    name: number,
    level: number,
    layer: number,
  ): number {
    if (!context) return ImageFault.match;
    const found =
      target === GL.RENDERBUFFER ? findRenderbuffer(context, name) : findLevel(context, target, name, level, layer);
    if (typeof found === 'number') return found;
    if (!found.texels.stored) return ImageFault.parameter;
    if ([...this.images.values()].some((other) => other.overlaps(found))) return ImageFault.access;
    this.destroy(handle);
    found.texels.retain();
    this.images.set(handle, found);
    return 0;
  }

  destroy(handle: number): void {
    this.images.get(handle)?.texels.free();
    this.images.delete(handle);
  }

  /** The two GL commands. No other door has images to give them, so they have no generated entry points. */
  use(context: Context, target: number, handle: number, isRenderbuffer: boolean): void {
    const command = `eGLImageTarget${isRenderbuffer ? 'RenderbufferStorage' : 'Texture2D'}OES`;
    context.capture?.begin(command, [target, handle]);
    try {
      context.command = command;
      context.requireVersion(1);
      requireEnum('target', target, [isRenderbuffer ? GL.RENDERBUFFER : GL.TEXTURE_2D]);
      const image = this.images.get(handle) ?? fail(rules.notAnImage);
      if (isRenderbuffer) this.showInRenderbuffer(context, image);
      else this.showInTexture(context, image);
    } catch (error) {
      context.recover(error);
    } finally {
      context.leave();
    }
  }

  private showInTexture(context: Context, image: Image): void {
    const texture = boundTexture(context, GL.TEXTURE_2D, (target) => target === TARGET_2D);
    if (texture.immutable) fail(textureRules.immutable, { texture });
    texture.shareImage(image);
  }

  private showInRenderbuffer({ framebuffers }: Context, image: Image): void {
    const renderbuffer = framebuffers.renderbuffer.target ?? fail(framebufferRules.noRenderbuffer);
    if (!framebuffers.isRenderable(image.format)) fail(rules.notRenderable, { image });
    renderbuffer.shareImage(image);
  }
}
