import { sizedFormat } from '../../formats/table.js';
import type { Memory } from '../memory.js';
import { Image } from './image.js';
import { allocateTogether, Texels, totalBytes } from './texels.js';

export interface SurfaceConfig {
  readonly width: number;
  readonly height: number;
  /** 0 or 4. */
  readonly samples: number;
  /** A sized color format. */
  readonly color: number;
  /** A sized depth, stencil or depth-stencil format, or NONE. */
  readonly depthStencil: number;
  /**
   * `double` has a front and a back image, and `single` a front image alone. `merged` calls itself double-buffered but
   * has one image under both names, which suits a surface that is never swapped.
   */
  readonly buffering: 'single' | 'double' | 'merged';
}

/** The images that a window system provides. A surface belongs to no context: any can draw to it, one after another. */
export class Surface {
  config!: SurfaceConfig;
  back!: Image;
  front!: Image;
  depthStencil: Image | undefined;
  /** Where a multisample color buffer is resolved for reading. */
  resolved: Image | undefined;
  /** Told when the images are replaced. */
  readonly listeners = new Set<{ changed(): void }>();
  private texels: Texels[] = [];

  constructor(
    private readonly memory: Memory,
    config: SurfaceConfig,
  ) {
    this.configure(config);
  }

  get bytes(): number {
    return totalBytes(this.texels);
  }

  /** Replaces all the images with zeroed ones or, if memory runs out, keeps the old. */
  configure(config: SurfaceConfig): void {
    const { width, height, samples, color, depthStencil, buffering } = config;
    const plans = {
      back: [color, samples],
      front: buffering === 'double' && [color, samples],
      depthStencil: depthStencil !== 0 && [depthStencil, samples],
      resolved: samples > 0 && [color, 0],
    };
    const wanted = Object.entries(plans).flatMap(([name, plan]) => {
      if (!plan) return [];
      const [internalFormat, count] = plan;
      return { name, format: sizedFormat(internalFormat)!, internalFormat, samples: count, fixedSampleLocations: true };
    });
    const extent = { width, height, depth: 1 };
    const { bytes, memory } = this;
    const made = allocateTogether(
      wanted.map((each) => () => new Texels(memory, each.format, extent, each.samples ? 4 : 1, bytes)),
    );
    this.free();
    this.texels = made;
    const images = Object.fromEntries(wanted.map((each, index) => [each.name, new Image(made[index], each)]));
    this.config = config;
    this.back = images.back;
    this.front = images.front ?? images.back;
    this.depthStencil = images.depthStencil;
    this.resolved = images.resolved;
    for (const listener of this.listeners) listener.changed();
  }

  resize(width: number, height: number): void {
    if (width !== this.config.width || height !== this.config.height) this.configure({ ...this.config, width, height });
  }

  /** Shows the back image. It is copied, since many programs rely on finding the last frame still there. */
  swap(): void {
    const { front, back } = this;
    if (front !== back) front.texels.stored?.store.copyFrom(back.texels.stored!.store);
  }

  /** Call once no context uses the surface. */
  free(): void {
    for (const texels of this.texels) texels.free();
    this.texels = [];
  }
}
