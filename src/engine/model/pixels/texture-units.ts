import * as GL from '../../../generated/constants.js';
import type { Context } from '../context.js';
import { DIRTY_IMAGES, DIRTY_TEXTURES } from '../dirty.js';
import { LastingReference, Reference } from '../reference.js';
import type { ImageDescription } from './image.js';
import type { SamplerObject } from './sampler.js';
import type { TextureTarget } from './texture-target.js';
import { TextureObject } from './texture.js';

/** Table 23.45, besides the texture. */
export interface ImageUnitState {
  readonly level: number;
  readonly layered: boolean;
  readonly layer: number;
  readonly access: number;
  readonly format: number;
}

export const UNBOUND_IMAGE: ImageUnitState = {
  level: 0,
  layered: false,
  layer: 0,
  access: GL.READ_ONLY,
  format: GL.R8,
};

export class ImageUnit extends Reference<TextureObject> {
  state = UNBOUND_IMAGE;

  constructor(
    private readonly context: Context,
    index: number,
  ) {
    super(context, 'IMAGE_BINDING', DIRTY_IMAGES, index);
  }

  bind(texture: TextureObject | null, state: ImageUnitState): void {
    this.state = state;
    this.set(texture);
    this.context.changed(DIRTY_IMAGES);
  }

  override detach(): void {
    if (!this.context.settings.keepIndexedBindingsOnDelete) this.bind(null, UNBOUND_IMAGE);
  }
}

/** Texture, sampler and image binding points. There are thousands, so each is made when it is first used. */
export class TextureUnits {
  activeUnit = 0;
  seamlessCubeMaps: boolean;
  /** By proxy target, then level. */
  readonly proxies = new Map<TextureTarget, (ImageDescription | undefined)[]>();
  private floatBits: number;
  /** By unit, then target. An empty binding point stands for the default texture. */
  private readonly textures: (Reference<TextureObject> | undefined)[][] = [];
  private readonly samplers: (Reference<SamplerObject> | undefined)[] = [];
  private readonly images: (ImageUnit | undefined)[] = [];
  private readonly defaults: (Reference<TextureObject> | undefined)[] = [];

  constructor(private readonly context: Context) {
    const { initial } = context.profile;
    this.seamlessCubeMaps = initial.seamlessCubeMaps;
    this.floatBits = initial.filterableFloatBits;
  }

  /** The widest float channels that can be filtered. WebGL's extensions raise it. */
  get filterableFloatBits(): number {
    return this.floatBits;
  }

  set filterableFloatBits(bits: number) {
    this.floatBits = bits;
    for (const object of this.context.group.objects) {
      if (object.kind === 'texture') object.changed();
    }
  }

  /** The named texture that is bound, if any. */
  named(unit: number, target: TextureTarget): TextureObject | null {
    return this.textures[unit]?.[target.index]?.target ?? null;
  }

  bound(target: TextureTarget, unit = this.activeUnit): TextureObject {
    return this.named(unit, target) ?? this.defaultTexture(target);
  }

  bind(unit: number, target: TextureTarget, texture: TextureObject | null): void {
    const points = (this.textures[unit] ??= []);
    (points[target.index] ??= new Reference(this.context, target.name, DIRTY_TEXTURES, unit)).set(texture);
  }

  unbindAll(unit: number): void {
    for (const point of this.textures[unit] ?? []) point?.set(null);
  }

  sampler(unit: number): SamplerObject | null {
    return this.samplers[unit]?.target ?? null;
  }

  bindSampler(unit: number, sampler: SamplerObject | null): void {
    (this.samplers[unit] ??= new Reference(this.context, 'SAMPLER_BINDING', DIRTY_TEXTURES, unit)).set(sampler);
  }

  imageUnit(unit: number): ImageUnit {
    return (this.images[unit] ??= new ImageUnit(this.context, unit));
  }

  private defaultTexture(target: TextureTarget): TextureObject {
    let hold = this.defaults[target.index];
    if (hold === undefined) {
      hold = this.defaults[target.index] = new LastingReference(this.context, `default ${target.name}`, DIRTY_TEXTURES);
      hold.set(new TextureObject(this.context, 0, target));
    }
    return hold.target!;
  }
}
