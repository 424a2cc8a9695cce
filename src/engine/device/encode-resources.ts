/** Lays out a stage's textures, images and buffers for its kernel. */
import { Halves, Level, Texture } from '../abi/records.js';
import { isInteger } from '../codegen/pixel/channels.js';
import { hasHalves, type TextureKey } from '../codegen/sampling/key.js';
import { factsOf } from '../codegen/shader-facts.js';
import type { ResourceKey } from '../codegen/stages/resources.js';
import type { BufferDeclaration, Shader } from '../ir/shader.js';
import { halvesIn } from './halves.js';
import { Key } from './key.js';
import type { Queue } from './queue.js';
import { RecordWriter } from './record.js';
import type { BufferRange, StageResources, Surface, TextureBinding } from './types.js';

export interface EncodedResources extends ResourceKey {
  readonly address: number;
  /** Equal for equal keys. */
  readonly name: Key;
}

interface KnownTexture {
  readonly key: TextureKey;
  readonly name: Key;
  readonly filtersHalves: boolean;
  batch: number;
  address: number;
}

const knownTextures = new WeakMap<TextureBinding, KnownTexture>();

function keyOf({ levels, aspect, swizzle, sampler }: TextureBinding): TextureKey {
  const { layout } = levels[0];
  const { magFilter, minFilter, wrap, compare, seamless, reduction } = sampler;
  const mipFilter = levels.length > 1 ? sampler.mipFilter : 'none';
  const anisotropic = sampler.maxAnisotropy > 1 && minFilter === 'linear' && mipFilter !== 'none';
  const choices = { aspect, swizzle, magFilter, minFilter, mipFilter, wrap, compare, seamless, anisotropic, reduction };
  return { name: `${layout.name} ${Object.values(choices).join()}`, layout, ...choices };
}

function writeLevel(queue: Queue, record: RecordWriter, at: number, surface: Surface, isBuffer: boolean): void {
  record.float(at + Level.width, surface.width);
  record.float(at + Level.height, surface.height);
  record.float(at + Level.layers, surface.layers);
  record.word(at + Level.address, queue.read(surface.store) + (surface.width > 0 ? surface.offset : 0));
  // A buffer can be longer than a float counts exactly.
  record.word(at + Level.rowPitch, isBuffer ? surface.width : surface.rowPitch);
  record.word(at + Level.layerPitch, surface.layerPitch);
  record.word(at + Level.samplePitch, surface.samplePitch);
  record.word(at + Level.samples, surface.samples);
}

function encodeTexture(queue: Queue, binding: TextureBinding, isBuffer: boolean): KnownTexture {
  let known = knownTextures.get(binding);
  if (!known) {
    const key = keyOf(binding);
    const filtersHalves = hasHalves(key.layout) && (key.minFilter === 'linear' || key.magFilter === 'linear');
    knownTextures.set(binding, (known = { key, name: Key.empty.and(key.name), filtersHalves, batch: 0, address: 0 }));
  }
  if (known.batch === queue.batch) return known;
  const { levels, sampler, aspect } = binding;
  const record = new RecordWriter(queue, Texture.bytes + levels.length * Level.bytes);
  const hasIntegers = aspect === 'color' ? isInteger(levels[0].layout.color[0]) : aspect === 'stencil';
  if (hasIntegers) record.wordList(Texture.border, sampler.borderColor);
  else record.floatList(Texture.border, sampler.borderColor);
  record.float(Texture.minLod, sampler.minLod);
  record.float(Texture.maxLod, sampler.maxLod);
  record.float(Texture.lodBias, sampler.lodBias);
  record.float(Texture.lastLevel, levels.length - 1);
  record.float(Texture.maxAnisotropy, Math.min(sampler.maxAnisotropy, 16));
  const isSearched = queue.kernels.hasTuned && known.filtersHalves && !isBuffer;
  record.word(
    Texture.halves,
    isSearched ? levels.reduce((kinds, level) => kinds | halvesIn(queue, level), 0) : Halves.any,
  );
  levels.forEach((level, index) => writeLevel(queue, record, Texture.bytes + index * Level.bytes, level, isBuffer));
  // A texture that a draw also renders to must be found again by the next draw.
  known.batch = queue.conflicts || queue.usesExposed ? 0 : queue.batch;
  known.address = record.address;
  return known;
}

const MOST_COPIED_BYTES = 8 << 10;

/** Kernels read uniform blocks unchecked, so one that is too small is replaced by a copy with zeros after it. */
function bufferAddress(queue: Queue, declaration: BufferDeclaration, range: BufferRange | null): number {
  const needed = declaration.kind === 'uniformBlock' ? declaration.size : 4;
  const isCopiable =
    declaration.kind === 'uniformBlock' && needed <= MOST_COPIED_BYTES && range && range.size >= needed;
  const copy = isCopiable && queue.copyIfRewritten(range.store, range.offset, needed);
  if (copy) return copy;
  // A tool's memory keeps no draws apart, but reading it must finish them.
  if (range && range.size >= needed)
    return (declaration.kind === 'probe' ? queue.write(range.store) : queue.read(range.store)) + range.offset;
  const { address } = new RecordWriter(queue, needed);
  if (range) {
    const start = queue.read(range.store) + range.offset;
    queue.heap.bytes.copyWithin(address, start, start + range.size);
  }
  return address;
}

const NOTHING: StageResources = { textures: [], images: [], buffers: [], subroutines: [] };

/** Images and buffers count as read even where they are written: such a command runs in a batch of its own. */
export function encodeResources(queue: Queue, shader: Shader, resources = NOTHING): EncodedResources {
  const { imagesAt, buffersAt, subroutinesAt } = factsOf(shader);
  const record = new RecordWriter(queue, subroutinesAt + 4 * resources.subroutines.length);
  let name = Key.empty;
  const textures = shader.samplers.map(({ dimension }, index) => {
    const binding = resources.textures[index];
    const known = binding && encodeTexture(queue, binding, dimension === 'buffer');
    name = name.and(known?.name);
    if (known) record.word(index * 4, known.address);
    return known?.key ?? null;
  });
  const images = shader.images.map(({ dimension }, index) => {
    const surface = resources.images[index];
    name = name.and(surface?.layout.name);
    if (surface) writeLevel(queue, record, imagesAt + index * Level.bytes, surface, dimension === 'buffer');
    return surface?.layout ?? null;
  });
  shader.buffers.forEach((declaration, index) => {
    const range = resources.buffers[index] ?? null;
    record.word(buffersAt + index * 8, bufferAddress(queue, declaration, range));
    record.word(buffersAt + index * 8 + 4, range?.size ?? 0);
  });
  record.wordList(subroutinesAt, resources.subroutines);
  return { address: record.address, name, textures, images };
}
