import * as GL from '../../../generated/constants.js';
import type { Format } from '../../formats/format.js';
import type { Context } from '../context.js';
import { DIRTY_RASTER, DIRTY_READ_TARGET, DIRTY_RENDER_TARGET } from '../dirty.js';
import type { NameSpace } from '../name-space.js';
import { DefaultingReference, LastingReference, Reference } from '../reference.js';
import { DefaultFramebuffer } from './default-framebuffer.js';
import type { Framebuffer, FramebufferObject } from './framebuffer.js';
import type { RenderbufferObject } from './renderbuffer.js';
import { Surface, type SurfaceConfig } from './surface.js';

export class FramebufferBindings {
  readonly names: NameSpace<FramebufferObject>;
  readonly default: DefaultFramebuffer;
  readonly draw: DefaultingReference<Framebuffer>;
  readonly read: DefaultingReference<Framebuffer>;
  readonly renderbuffer: Reference<RenderbufferObject>;
  /** Holds a second default framebuffer while the context reads from another surface than it draws to. */
  private reader: Reference<DefaultFramebuffer> | undefined;
  private hasHadSurface = false;
  private renderable = (format: Format): boolean => format.renderable;

  constructor(private readonly context: Context) {
    this.names = context.nameSpace('framebuffer');
    this.default = new DefaultFramebuffer(context);
    new LastingReference(context, 'default framebuffer').set(this.default);
    this.draw = new DefaultingReference<Framebuffer>(context, 'DRAW_FRAMEBUFFER', DIRTY_RENDER_TARGET, this.default);
    this.read = new DefaultingReference<Framebuffer>(context, 'READ_FRAMEBUFFER', DIRTY_READ_TARGET, this.default);
    this.renderbuffer = new Reference(context, 'RENDERBUFFER');
  }

  /** What name 0 stands for when reading. */
  get defaultRead(): DefaultFramebuffer {
    return this.reader?.target ?? this.default;
  }

  /** Gives the context its surfaces, as `eglMakeCurrent` does. The first sets the viewport and scissor box (§13.8.1). */
  show(draw: Surface | null, read: Surface | null = draw): void {
    const { readBuffer } = this.defaultRead;
    const reader = read === draw ? this.default : (this.reader?.target ?? new DefaultFramebuffer(this.context));
    this.default.show(draw);
    reader.show(read);
    reader.readBuffer = readBuffer;
    this.read.replaceFallback(reader);
    if (read !== draw) this.reader ??= new LastingReference(this.context, 'default framebuffer');
    this.reader?.set(read === draw ? null : reader);
    if (draw === null || this.hasHadSurface) return;
    this.hasHadSurface = true;
    const { width, height, buffering } = draw.config;
    const { raster } = this.context;
    raster.viewports.fill([0, 0, width, height]);
    raster.scissors.fill(raster.viewports[0]);
    this.context.changed(DIRTY_RASTER);
    if (buffering !== 'single') return;
    this.default.drawBuffers = [GL.FRONT];
    reader.readBuffer = GL.FRONT;
  }

  /** Makes a surface that counts against the share group's memory, and that ends with the context. */
  showOwnSurface(config: SurfaceConfig): Surface {
    const surface = new Surface(this.context.group.memory, config);
    this.show(surface);
    this.default.ownsSurface = true;
    return surface;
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
