import * as GL from '../../../generated/constants.js';
import type { Context } from '../context.js';
import { GLObject } from '../object.js';
import { Reference } from '../reference.js';
import type { Image } from './image.js';
import type { RenderbufferObject } from './renderbuffer.js';
import { TARGET_CUBE } from './texture-target.js';
import { TextureObject } from './texture.js';

/** Which images of a texture are attached. The face of a cube map is its `layer`. */
export interface AttachedPart {
  readonly level: number;
  readonly layer: number;
  readonly layered: boolean;
}

export const FIRST_IMAGE: AttachedPart = { level: 0, layer: 0, layered: false };

/** One attachment point of a framebuffer object (table 23.25). */
export class Attachment extends Reference<TextureObject | RenderbufferObject> {
  part = FIRST_IMAGE;

  attach(object: TextureObject | RenderbufferObject | null, part: AttachedPart): void {
    const same = this.part.level === part.level && this.part.layer === part.layer && this.part.layered === part.layered;
    this.part = part;
    this.set(object);
    if (!same) this.holder.changed(this.dirtyBits);
  }

  override detach(): void {
    this.attach(null, FIRST_IMAGE);
  }

  get texture(): TextureObject | null {
    return this.target instanceof TextureObject ? this.target : null;
  }

  /** The attached layer or layers, if they exist. */
  get image(): Image | undefined {
    const { target } = this;
    if (!(target instanceof TextureObject)) return target?.image;
    const { level, layer, layered } = this.part;
    if (layered) return target.image(level);
    if (target.target === TARGET_CUBE) return target.image(level, layer);
    const image = target.image(level);
    return image && layer < image.layers ? image.withLayers(layer, 1) : undefined;
  }
}

/** What the default framebuffer and framebuffer objects have in common. */
export abstract class Framebuffer extends GLObject {
  /** As long as the last `drawBuffers` made it; the rest are NONE. */
  drawBuffers: readonly number[];
  readBuffer: number;

  constructor(context: Context, name: number, firstBuffer: number) {
    super(context, 'framebuffer', name);
    this.drawBuffers = [firstBuffer];
    this.readBuffer = firstBuffer;
  }

  /** The image that a draw buffer or the read buffer selects. */
  abstract colorImage(buffer: number): Image | undefined;

  /** The images that a draw buffer writes. */
  drawnImages(buffer: number): Image[] {
    const image = this.colorImage(buffer);
    return image ? [image] : [];
  }

  abstract get depthImage(): Image | undefined;

  abstract get stencilImage(): Image | undefined;
}

export class FramebufferObject extends Framebuffer {
  readonly colors: Attachment[] = [];
  readonly depth: Attachment;
  readonly stencil: Attachment;
  /** Only in WebGL 1 is DEPTH_STENCIL_ATTACHMENT a point of its own. */
  readonly depthStencil: Attachment | null;
  /** §9.2.1: what stands in for the attachments' properties while there are none. */
  readonly defaults = { width: 0, height: 0, layers: 0, samples: 0, fixedSampleLocations: 0 };

  constructor(context: Context, name: number) {
    super(context, name, GL.COLOR_ATTACHMENT0);
    for (let index = 0; index < context.limits.MAX_COLOR_ATTACHMENTS; index++) {
      this.colors.push(new Attachment(this, `COLOR_ATTACHMENT${index}`));
    }
    this.depth = new Attachment(this, 'DEPTH_ATTACHMENT');
    this.stencil = new Attachment(this, 'STENCIL_ATTACHMENT');
    this.depthStencil = context.behaviors.hasDepthStencilPoint
      ? new Attachment(this, 'DEPTH_STENCIL_ATTACHMENT')
      : null;
  }

  get populated(): Attachment[] {
    return (this.holds as Attachment[]).filter((attachment) => attachment.target !== null);
  }

  override colorImage(buffer: number): Image | undefined {
    return buffer === GL.NONE ? undefined : this.colors[buffer - GL.COLOR_ATTACHMENT0].image;
  }

  override get depthImage(): Image | undefined {
    return this.depth.image ?? this.depthStencil?.image;
  }

  override get stencilImage(): Image | undefined {
    return this.stencil.image ?? this.depthStencil?.image;
  }
}
