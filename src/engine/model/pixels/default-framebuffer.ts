import * as GL from '../../../generated/constants.js';
import type { Context } from '../context.js';
import { Framebuffer } from './framebuffer.js';
import type { Image } from './image.js';
import type { Surface } from './surface.js';

const BACK_BUFFERS: readonly number[] = [GL.BACK, GL.BACK_LEFT];
const BOTH_BUFFERS: readonly number[] = [GL.LEFT, GL.FRONT_AND_BACK];

/** A context's view of a surface: which of its buffers are drawn and read. */
export class DefaultFramebuffer extends Framebuffer {
  /** `null` while the context has no surface, which leaves the framebuffer undefined (§9.4.2). */
  surface: Surface | null = null;
  /** The surface was made for this context alone, and ends with it. */
  ownsSurface = false;

  constructor(context: Context) {
    super(context, 0, GL.BACK);
  }

  override get bytes(): number {
    return this.surface?.bytes ?? 0;
  }

  show(surface: Surface | null): void {
    if (surface === this.surface) return;
    this.surface?.listeners.delete(this);
    this.surface = surface;
    surface?.listeners.add(this);
    this.changed();
  }

  /** A single-buffered surface has no back buffer to choose. */
  lacks(buffer: number): boolean {
    return this.surface?.config.buffering === 'single' && BACK_BUFFERS.includes(buffer);
  }

  override colorImage(buffer: number): Image | undefined {
    if (buffer === GL.NONE) return undefined;
    return BACK_BUFFERS.includes(buffer) ? this.surface?.back : this.surface?.front;
  }

  override drawnImages(buffer: number): Image[] {
    const { surface } = this;
    const isBoth = BOTH_BUFFERS.includes(buffer) && surface?.config.buffering === 'double';
    return isBoth ? [surface.front, surface.back] : super.drawnImages(buffer);
  }

  override get depthImage(): Image | undefined {
    const image = this.surface?.depthStencil;
    return image?.format.layout.depth && image;
  }

  override get stencilImage(): Image | undefined {
    const image = this.surface?.depthStencil;
    return image?.format.layout.stencil && image;
  }

  protected override dispose(): void {
    this.surface?.listeners.delete(this);
    if (this.ownsSurface) this.surface?.free();
  }
}
