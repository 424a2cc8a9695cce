/** Decides which of a stage's resources need planes for this command, and binds them beside the originals. */
import { attributeBytes } from '../codegen/stages/attributes.js';
import { probedResources } from '../device/probed.js';
import type {
  BufferRange,
  Settings,
  StageResources,
  Surface,
  Swizzle,
  TextureBinding,
  VertexInput,
} from '../device/types.js';
import type { Store } from '../memory/store.js';
import type { BarrierBit, Barriers } from './memory/barriers.js';
import { bytePlane, setBytes } from './memory/bytes.js';
import { locationsRead } from './memory/ranges.js';
import type { Shadow, Shadows } from './memory/shadow.js';
import { channelsOf, texelPlane, wordsLayout } from './memory/texels.js';
import { memoryOfPlane, SHADOW_LOCATIONS, type Instrumented, type Plane, type Watched } from './shader/variant.js';
import type { Stage } from './stages.js';

const BITS_OF_BLOCKS: Record<string, BarrierBit | undefined> = {
  storageBlock: 'SHADER_STORAGE_BARRIER_BIT',
  atomicCounters: 'ATOMIC_COUNTER_BARRIER_BIT',
};

/** The texels of a buffer have no pitches. */
export const isBufferSurface = ({ layerPitch }: Surface): boolean => layerPitch === 0;

/** The stores that a stage's code can write. */
export function writtenStores({ writtenBuffers, writtenImages }: Stage, { buffers, images }: StageResources): Store[] {
  const written = [
    ...[...writtenBuffers].map((index) => buffers[index]),
    ...[...writtenImages].map((index) => images[index]),
  ];
  return written.flatMap((each) => each?.store ?? []);
}

export const watchesMemory = (watched: Watched | null): boolean =>
  watched !== null &&
  watched.unsetTextures.length + Object.keys({ ...watched.images, ...watched.buffers, ...watched.attributes }).length >
    0;

export class Watching {
  constructor(
    private readonly shadows: Shadows,
    private readonly barriers: Barriers,
    private readonly settings: Settings,
  ) {}

  /** A shadow whose stamps mean something now. */
  stamped(store: Store): Shadow {
    const shadow = this.shadows.of(store);
    if (shadow.era !== this.barriers.era) for (const plane of ['writer', 'reader'] as const) shadow.drop(plane);
    shadow.era = this.barriers.era;
    return shadow;
  }

  private planesOf(store: Store, bit: BarrierBit | undefined, written: readonly Store[], findsRaces: boolean): Plane[] {
    const isWritten = bit !== undefined && written.includes(store);
    if (!isWritten && !this.shadows.find(store)) return [];
    const shadow = this.stamped(store);
    const planes: Plane[] = shadow.hasUnset() ? ['unset'] : [];
    if (isWritten || (bit && shadow.lastStamp >= this.barriers.firstUncovered(bit))) planes.push('writer');
    if (isWritten && findsRaces) planes.push('reader');
    return planes;
  }

  /** `null` if there is nothing to say. `written` are the stores that the whole command can write. */
  watch(
    { original }: Stage,
    resources: StageResources,
    input: VertexInput | null,
    written: readonly Store[],
    findsRaces: boolean,
  ): Watched | null {
    let watched: Watched | null = null;
    const note = (): Watched =>
      (watched ??= { mipmapped: [], unsetTextures: [], images: {}, channels: [], buffers: {}, attributes: {} });
    resources.textures.forEach((binding, index) => {
      if (!binding || isBufferSurface(binding.levels[0])) return;
      const { levels, sampler, aspect } = binding;
      const used = sampler.mipFilter === 'none' ? 1 : levels.length;
      if (used > 1) note().mipmapped.push(index);
      const channels = channelsOf(levels[0].layout, aspect);
      for (let level = 0; level < used; level++) {
        if (this.shadows.find(levels[level].store)?.hasUnset(channels)) return void note().unsetTextures.push(index);
      }
    });
    resources.images.forEach((surface, index) => {
      if (!surface) return;
      note().channels[index] = surface.layout.color.length;
      const { store, offset, width, layout } = surface;
      const isBuffer = isBufferSurface(surface);
      // A buffer's planes hold words, which a narrower texel does not fill.
      if (isBuffer && layout.bytes < 4 && written.includes(store))
        setBytes(this.shadows.of(store), offset, offset + width * layout.bytes, false);
      const planes =
        isBuffer && layout.bytes < 4
          ? []
          : this.planesOf(store, 'SHADER_IMAGE_ACCESS_BARRIER_BIT', written, findsRaces);
      if (planes.length > 0) note().images[index] = planes;
    });
    resources.buffers.forEach((range, index) => {
      const planes =
        range && this.planesOf(range.store, BITS_OF_BLOCKS[original.buffers[index].kind], written, findsRaces);
      if (planes?.length) note().buffers[index] = planes;
    });
    for (const location of input ? locationsRead(original) : []) {
      const array = input!.arrays[location];
      if (!array?.store || !this.shadows.find(array.store)?.hasUnset()) continue;
      const { type, size, bgra } = array.format;
      note().attributes[location] = bgra || /double|10/.test(type) ? 0 : size;
    }
    return watched;
  }

  private planeTexture({ levels, aspect, swizzle, sampler }: TextureBinding): TextureBinding | null {
    const planes = levels.map((level) => texelPlane(this.shadows.of(level.store), 'unset', level, this.settings));
    if (planes.includes(null)) return null;
    const channels = aspect === 'color' ? levels[0].layout.color.length : 1;
    const pick = (source: Swizzle): Swizzle =>
      typeof source !== 'number' || source >= channels ? 'zero' : aspect === 'stencil' ? 1 : source;
    return {
      levels: planes as Surface[],
      aspect: 'color',
      swizzle: swizzle.map(pick) as unknown as TextureBinding['swizzle'],
      sampler: { ...sampler, compare: null, borderColor: [0, 0, 0, 0] },
    };
  }

  private planeImage(surface: Surface, name: Plane): Surface | null {
    const shadow = this.shadows.of(surface.store);
    const { bytes } = surface.layout;
    if (!isBufferSurface(surface)) {
      const plane = texelPlane(shadow, name, surface, this.settings);
      return plane && { ...plane, layout: wordsLayout() };
    }
    const store = bytePlane(shadow, name);
    return store && { ...surface, store, layout: { ...wordsLayout(), name: `first word of ${bytes}`, bytes } };
  }

  bind(made: Instrumented, watched: Watched | null, resources: StageResources, table: BufferRange): StageResources {
    const { shader, addedSamplers, addedImages } = made;
    const memories: (BufferRange | null)[] = [table];
    for (const [index, planes] of Object.entries(watched?.buffers ?? {})) {
      const range = resources.buffers[Number(index)]!;
      for (const name of planes!) {
        const store = bytePlane(this.shadows.of(range.store), name);
        memories[memoryOfPlane(Number(index), name)] = store && { ...range, store };
      }
    }
    const extended = <Item>(own: readonly (Item | null)[], length: number, added: (Item | null)[]): (Item | null)[] =>
      added.length === 0
        ? (own as Item[])
        : [...Array.from({ length: length - added.length }, (_, index) => own[index] ?? null), ...added];
    return {
      ...probedResources(resources, shader, memories),
      textures: extended(
        resources.textures,
        shader.samplers.length,
        addedSamplers.map((of) => this.planeTexture(resources.textures[of]!)),
      ),
      images: extended(
        resources.images,
        shader.images.length,
        addedImages.map(([of, name]) => this.planeImage(resources.images[of]!, name)),
      ),
    };
  }

  bindAttributes(input: VertexInput, { attributes }: Watched): VertexInput {
    const arrays = [...input.arrays];
    for (const [location, components] of Object.entries(attributes)) {
      const array = input.arrays[Number(location)]!;
      const bytes = components ? attributeBytes(array.format) / components : 4;
      const type = bytes === 1 ? 'unsignedByte' : bytes === 2 ? 'unsignedShort' : 'unsignedInt';
      const format = { type, size: (components || 1) as 1, bgra: false, conversion: 'integer' } as const;
      arrays[SHADOW_LOCATIONS + Number(location)] = {
        ...array,
        format,
        store: bytePlane(this.shadows.of(array.store!), 'unset'),
      };
    }
    return { ...input, arrays };
  }
}
