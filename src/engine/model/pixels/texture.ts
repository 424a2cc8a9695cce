import * as GL from '../../../generated/constants.js';
import type { Format } from '../../formats/format.js';
import type { Extent } from '../../formats/pixel-box.js';
import type { BufferObject } from '../buffer.js';
import type { Context } from '../context.js';
import { GLObject } from '../object.js';
import { Reference } from '../reference.js';
import { Image, sameExtent, type ImageDescription, type ImageTraits } from './image.js';
import { SamplerParameters } from './sampler.js';
import { allocateTogether, Texels, totalBytes } from './texels.js';
import type { TextureTarget } from './texture-target.js';
import { fullLevelCount, highestLevel, TARGET_1D_ARRAY, TARGET_CUBE, TARGET_RECTANGLE } from './texture-target.js';

/** Selects all six faces of a cube map level, or the one image that a level of any other texture has. */
export const WHOLE_LEVEL = -1;

/** Takes over a texture's memory when its first view is made, so that the memory can outlive any one of them. */
export class TextureStorage extends GLObject {
  constructor(
    context: Context,
    private readonly texels: readonly Texels[],
    private readonly origin: string,
  ) {
    super(context, 'textureStorage', -1);
  }

  override get bytes(): number {
    return totalBytes(this.texels);
  }

  protected override dispose(): void {
    for (const texels of this.texels) texels.free();
  }

  override toString(): string {
    return `the storage first made for ${this.origin}`;
  }
}

/** The part of immutable storage that a texture shows (table 23.15). All 0 while the texture is mutable. */
export interface ViewRange {
  readonly minLevel: number;
  readonly levels: number;
  readonly minLayer: number;
  readonly layers: number;
}

/** §8.9: the range of a buffer that a buffer texture reads. */
export interface BufferView {
  readonly format: Format;
  readonly offset: number;
  /** `null` follows the buffer's size. */
  readonly size: number | null;
}

export class TextureObject extends GLObject {
  readonly sampling = new SamplerParameters();
  baseLevel = 0;
  maxLevel = 1000;
  swizzle: readonly number[] = [GL.RED, GL.GREEN, GL.BLUE, GL.ALPHA];
  depthStencilMode: number = GL.DEPTH_COMPONENT;
  /** These three can be set only in the compatibility profile. */
  depthMode: number;
  generatesMipmaps = false;
  priority = 1;
  immutableLevels = 0;
  view: ViewRange = { minLevel: 0, levels: 0, minLayer: 0, layers: 0 };
  bufferView: BufferView | null = null;
  readonly buffer = new Reference<BufferObject>(this, 'TEXTURE_BUFFER_DATA_STORE');
  readonly storage = new Reference<TextureStorage>(this, 'storage');
  /** By level, then face. Faces that have the same size and format share six-layer texels. */
  private levels: (Image | undefined)[][] = [];

  constructor(
    context: Context,
    name: number,
    readonly target: TextureTarget,
  ) {
    super(context, 'texture', name);
    this.depthMode = context.profile.initial.depthTextureMode;
    if (target !== TARGET_RECTANGLE) return;
    this.sampling.minFilter = GL.LINEAR;
    this.sampling.wrapS = this.sampling.wrapT = this.sampling.wrapR = GL.CLAMP_TO_EDGE;
  }

  get immutable(): boolean {
    return this.immutableLevels > 0;
  }

  override get bytes(): number {
    return totalBytes(this.ownTexels());
  }

  /** The last level that commands may name. */
  get highestLevel(): number {
    return highestLevel(this.target, this.limits);
  }

  /** The base level in effect (§8.14.3). */
  get firstLevel(): number {
    return this.immutable ? Math.min(this.baseLevel, this.view.levels - 1) : this.baseLevel;
  }

  /** The last level that sampling may reach, which §8.14.3 calls q. It can lie below `firstLevel`. */
  get lastLevel(): number {
    const first = this.firstLevel;
    if (this.immutable) return Math.min(Math.max(this.maxLevel, first), this.view.levels - 1);
    const base = this.image(first, 0);
    const last = base ? first + fullLevelCount(this.target, base) - 1 : first;
    return Math.min(last, this.maxLevel, this.highestLevel);
  }

  /** A whole cube map level exists only if its six faces agree. */
  image(level: number, face = WHOLE_LEVEL): Image | undefined {
    const faces = this.levels[level];
    if (this.target !== TARGET_CUBE) return faces?.[0];
    if (face !== WHOLE_LEVEL) return faces?.[face];
    const first = faces?.[0];
    return first && faces.every((image) => image?.texels === first.texels) ? first.withLayers(0, 6) : undefined;
  }

  /** Gives one level or face of a mutable texture new, zeroed contents. */
  defineImage(level: number, face: number, description: ImageDescription): Image {
    const index = Math.max(face, 0);
    const faces = [...(this.levels[level] ?? this.emptyLevel())];
    const replaced = faces[index]?.texels;
    faces[index] = undefined;
    const orphaned = faces.some((image) => image?.texels === replaced) ? undefined : replaced;
    const twin = faces.find((image) => image?.format === description.format && sameExtent(image, description));
    const texels = twin?.texels ?? this.allocate(description, description, orphaned?.bytes ?? 0);
    const image = this.facesOf(texels, description)[index];
    if (twin) image.zero();
    faces[index] = image;
    this.levels[level] = faces;
    orphaned?.free();
    this.changed();
    return image;
  }

  /** Gives up all its levels, and shows an image that others show too. */
  shareImage(image: Image): void {
    image.texels.retain();
    this.dispose();
    this.levels = [[image]];
    this.changed();
  }

  /** Replaces whole levels from `first` on. A texture that is made immutable also loses all its other levels. */
  defineLevels(first: number, extents: readonly Extent[], traits: ImageTraits, immutable: boolean): void {
    const before = this.ownTexels();
    const replaced = immutable ? before : this.texelsOf(this.levels.slice(first, first + extents.length));
    const replacedBytes = totalBytes(replaced);
    const made = allocateTogether(extents.map((extent) => () => this.allocate(traits, extent, replacedBytes)));
    if (immutable) this.levels = [];
    made.forEach((texels, step) => (this.levels[first + step] = this.facesOf(texels, traits)));
    for (const texels of replaced) texels.free();
    if (immutable) {
      const layers = this.target.arrayed || this.target.cube ? made[0].extent.depth : 1;
      this.immutableLevels = made.length;
      this.view = { minLevel: 0, levels: made.length, minLayer: 0, layers };
    }
    this.changed();
  }

  /** §8.18: makes this new texture show part of `original`. `range` counts from the original's own view. */
  becomeView(context: Context, original: TextureObject, traits: ImageTraits, range: ViewRange): void {
    if (original.storage.target === null) {
      original.storage.set(new TextureStorage(context, [...original.ownTexels()], String(original)));
    }
    this.storage.set(original.storage.target);
    const minLayer = original.view.minLayer + range.minLayer;
    for (let level = 0; level < range.levels; level++) {
      const { texels } = original.image(range.minLevel + level, 0)!;
      const layers = this.target.shrinking === 3 ? texels.extent.depth : range.layers;
      this.levels[level] = this.facesOf(texels, traits, minLayer, layers);
    }
    this.immutableLevels = original.immutableLevels;
    this.view = { ...range, minLevel: original.view.minLevel + range.minLevel, minLayer };
  }

  /** The bytes of its buffer that a buffer texture can read now. */
  get bufferBytes(): number {
    if (this.bufferView === null || this.buffer.target === null) return 0;
    const rest = Math.max(0, this.buffer.target.size - this.bufferView.offset);
    return Math.min(rest, this.bufferView.size ?? rest);
  }

  get bufferTexels(): number {
    return Math.min(
      Math.floor(this.bufferBytes / (this.bufferView?.format.layout.bytes ?? 1)),
      this.limits[this.target.sizeLimit],
    );
  }

  protected override dispose(): void {
    for (const texels of this.ownTexels()) texels.free();
    this.levels = [];
  }

  override toString(): string {
    return this.name === 0 ? `the default ${this.target.name} texture` : super.toString();
  }

  private emptyLevel(): undefined[] {
    return Array(this.target === TARGET_CUBE ? 6 : 1).fill(undefined);
  }

  private allocate(traits: ImageTraits, { width, height, depth }: Extent, replacedBytes: number): Texels {
    const extent =
      this.target === TARGET_1D_ARRAY
        ? { width, height: 1, depth: height }
        : { width, height, depth: this.target === TARGET_CUBE ? 6 : depth };
    return new Texels(this.group.memory, traits.format, extent, traits.samples ? 4 : 1, replacedBytes);
  }

  private facesOf(texels: Texels, traits: ImageTraits, firstLayer = 0, layers = texels.extent.depth): Image[] {
    if (this.target === TARGET_CUBE)
      return this.emptyLevel().map((_, face) => new Image(texels, traits, firstLayer + face, 1));
    return [new Image(texels, traits, firstLayer, layers, this.target === TARGET_1D_ARRAY)];
  }

  private texelsOf(levels: readonly (Image | undefined)[][]): Set<Texels> {
    return new Set(levels.flat().flatMap((image) => (image ? [image.texels] : [])));
  }

  private ownTexels(): Set<Texels> {
    return this.texelsOf(this.storage.target === null ? this.levels : []);
  }
}
