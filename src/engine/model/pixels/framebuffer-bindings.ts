import type { Format } from '../../formats/format.js';
import * as GL from '../../../generated/constants.js';
import type { Context } from '../context.js';
import { DIRTY_READ_TARGET, DIRTY_RENDER_TARGET } from '../dirty.js';
import type { NameSpace } from '../name-space.js';
import { DefaultingReference, LastingReference, Reference } from '../reference.js';
import { DefaultFramebuffer } from './default-framebuffer.js';
import type { Framebuffer, FramebufferObject } from './framebuffer.js';
import type { RenderbufferObject } from './renderbuffer.js';

export class FramebufferBindings {
  readonly names: NameSpace<FramebufferObject>;
  readonly default: DefaultFramebuffer;
  readonly draw: DefaultingReference<Framebuffer>;
  readonly read: DefaultingReference<Framebuffer>;
  readonly renderbuffer: Reference<RenderbufferObject>;
  private renderable = (format: Format): boolean => format.renderable;

  constructor(private readonly context: Context) {
    const { width, height, samples } = context.settings;
    this.names = context.nameSpace('framebuffer');
    this.default = new DefaultFramebuffer(context);
    this.default.configure({ width, height, samples, color: GL.RGBA8, depthStencil: GL.DEPTH24_STENCIL8 });
    new LastingReference(context, 'default framebuffer').set(this.default);
    this.draw = new DefaultingReference<Framebuffer>(context, 'DRAW_FRAMEBUFFER', DIRTY_RENDER_TARGET, this.default);
    this.read = new DefaultingReference<Framebuffer>(context, 'READ_FRAMEBUFFER', DIRTY_READ_TARGET, this.default);
    this.renderbuffer = new Reference(context, 'RENDERBUFFER');
  }

  /** Which formats make a complete attachment. WebGL narrows it, and sets it again when an extension widens it. */
  get isRenderable(): (format: Format) => boolean {
    return this.renderable;
  }

  set isRenderable(test: (format: Format) => boolean) {
    this.renderable = test;
    for (const object of this.context.group.objects) {
      if (object.kind === 'framebuffer') object.changed();
    }
  }
}
