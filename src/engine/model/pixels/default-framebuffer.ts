import { sizedFormat } from '../../formats/table.js';
import * as GL from '../../../generated/constants.js';
import type { Context } from '../context.js';
import { Framebuffer } from './framebuffer.js';
import { Image } from './image.js';
import { allocateTogether, Texels, totalBytes } from './texels.js';

export interface DrawableConfig {
  readonly width: number;
  readonly height: number;
  /** 0 or 4. */
  readonly samples: number;
  /** A sized color format. */
  readonly color: number;
  /** A sized depth, stencil or depth-stencil format, or NONE. */
  readonly depthStencil: number;
}

/** The framebuffer that a window system would provide. Nothing swaps, so its front and back buffers are one image. */
export class DefaultFramebuffer extends Framebuffer {
  config!: DrawableConfig;
  color!: Image;
  /** Where a multisample color buffer is resolved for reading. */
  resolved: Image | undefined;
  private depthStencil: Image | undefined;
  private texels: Texels[] = [];

  constructor(context: Context) {
    super(context, 0, GL.BACK);
  }

  override get bytes(): number {
    return totalBytes(this.texels);
  }

  /** Replaces all the buffers with zeroed ones or, if memory runs out, keeps the old. */
  configure(config: DrawableConfig): void {
    const { width, height, samples, color, depthStencil } = config;
    const plans = [[color, samples], depthStencil ? [depthStencil, samples] : [], samples ? [color, 0] : []];
    const traits = plans
      .filter((plan) => plan.length > 0)
      .map(([internalFormat, samples]) => {
        return { format: sizedFormat(internalFormat)!, internalFormat, samples, fixedSampleLocations: true };
      });
    const extent = { width, height, depth: 1 };
    const { bytes, group } = this;
    const made = allocateTogether(
      traits.map((each) => () => new Texels(group.memory, each.format, extent, each.samples ? 4 : 1, bytes)),
    );
    this.dispose();
    this.texels = made;
    const images = made.map((texels, index) => new Image(texels, traits[index]));
    this.config = config;
    this.color = images[0];
    this.depthStencil = depthStencil ? images[1] : undefined;
    this.resolved = samples ? images.at(-1) : undefined;
    this.changed();
  }

  override colorImage(buffer: number): Image | undefined {
    return buffer === GL.NONE ? undefined : this.color;
  }

  override get depthImage(): Image | undefined {
    return this.depthStencil?.format.layout.depth && this.depthStencil;
  }

  override get stencilImage(): Image | undefined {
    return this.depthStencil?.format.layout.stencil && this.depthStencil;
  }

  protected override dispose(): void {
    for (const texels of this.texels) texels.free();
    this.texels = [];
  }
}
