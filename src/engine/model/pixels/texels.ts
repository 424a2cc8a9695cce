import { blocksCovering, decodeBlocks, footprintOf } from '../../formats/compressed/blocks.js';
import type { BlockCodec } from '../../formats/compressed/codec.js';
import type { Format } from '../../formats/format.js';
import type { ByteBox, Extent, Region } from '../../formats/pixel-box.js';
import { fillBox, isEmpty, scratchBox, wholeRegion } from '../../formats/pixel-box.js';
import { surfaceShape, type Shape } from '../../formats/shape.js';
import type { Store } from '../../memory/store.js';
import type { Memory } from '../memory.js';

export type Access = 'read' | 'write';

/** A store and how an image lies in it. */
export interface Allocation {
  readonly store: Store;
  readonly shape: Shape;
}

/** The part of an allocation from one texel (or block) on. */
export function boxOf({ store, shape }: Allocation, access: Access, unit: number, x = 0, y = 0, z = 0): ByteBox {
  const offset = x * unit + y * shape.rowPitch + z * shape.layerPitch;
  return { bytes: store[access](), offset, rowStride: shape.rowPitch, sliceStride: shape.layerPitch };
}

function blockShape(codec: BlockCodec, extent: Extent): Shape {
  const { blockBytes } = codec;
  const { width, height, depth } = blocksCovering(codec, extent);
  const layerPitch = width * blockBytes * height;
  return { rowPitch: width * blockBytes, samplePitch: layerPitch, layerPitch, byteLength: layerPitch * depth };
}

/**
 * The memory of one mipmap level or renderbuffer. Its depth counts slices, layers or cube faces. The device reads only
 * uncompressed texels, so compressed blocks have a decoded copy for each format through which they are viewed.
 */
export class Texels {
  /** `null` if a dimension is 0. */
  readonly stored: Allocation | null = null;
  private owners = 1;
  private readonly decoded = new Map<Format, Allocation>();

  /** Fails with `OUT_OF_MEMORY`, leaving nothing behind. `replacedBytes` are about to be freed by the caller. */
  constructor(
    private readonly memory: Memory,
    format: Format,
    readonly extent: Extent,
    readonly samples: 1 | 4,
    replacedBytes = 0,
  ) {
    if (isEmpty(extent)) return;
    const shape = format.codec ? blockShape(format.codec, extent) : this.shapeOf(format);
    this.stored = { store: memory.allocate(shape.byteLength, replacedBytes), shape };
    if (!format.codec) return;
    try {
      this.addDecodedCopy(format, replacedBytes);
    } catch (failure) {
      this.free();
      throw failure;
    }
    this.decodeZeros(format);
  }

  get bytes(): number {
    let bytes = this.stored?.store.byteLength ?? 0;
    for (const { store } of this.decoded.values()) bytes += store.byteLength;
    return bytes;
  }

  /** Where the texels are in the layout of `format`. */
  uncompressed(format: Format): Allocation {
    return format.codec ? this.decoded.get(format)! : this.stored!;
  }

  /** Prepares for a view that reads the blocks in another format. */
  viewAs(format: Format): void {
    if (!format.codec || this.decoded.has(format)) return;
    this.addDecodedCopy(format, 0);
    this.blocksChanged(wholeRegion(this.extent));
  }

  /** Brings the decoded copies up to date. The region is in texels and starts on a block. */
  blocksChanged({ x, y, z, width, height, depth }: Region): void {
    const extent = {
      width: Math.min(width, this.extent.width - x),
      height: Math.min(height, this.extent.height - y),
      depth,
    };
    for (const [{ codec, layout }, copy] of this.decoded) {
      const [across, up] = footprintOf(codec);
      const blocks = boxOf(this.stored!, 'read', codec!.blockBytes, x / across, y / up, z);
      decodeBlocks(codec!, blocks, boxOf(copy, 'write', layout.bytes, x, y, z), layout, extent);
    }
  }

  /** For one more owner, which must call `free` too. */
  retain(): void {
    this.owners++;
  }

  free(): void {
    if (--this.owners > 0) return;
    this.memory.free(this.stored?.store ?? null);
    for (const { store } of this.decoded.values()) this.memory.free(store);
  }

  private shapeOf(format: Format): Shape {
    const { width, height, depth } = this.extent;
    return surfaceShape(format.layout, width, height, depth, this.samples);
  }

  private addDecodedCopy(format: Format, replacedBytes: number): void {
    const shape = this.shapeOf(format);
    this.decoded.set(format, { store: this.memory.allocate(shape.byteLength, replacedBytes), shape });
  }

  /** In every format a block of zeros is one flat color, so one texel of it stands for all. */
  private decodeZeros(format: Format): void {
    const one = { width: 1, height: 1, depth: 1 };
    const texel = scratchBox(format.layout, one);
    decodeBlocks(format.codec!, boxOf(this.stored!, 'read', 0), texel, format.layout, one);
    fillBox(boxOf(this.uncompressed(format), 'write', 0), texel.bytes, this.extent);
  }
}

/** Makes all the texels or, if memory runs out, none. */
export function allocateTogether(makers: readonly (() => Texels)[]): Texels[] {
  const made: Texels[] = [];
  try {
    for (const make of makers) made.push(make());
  } catch (failure) {
    for (const texels of made) texels.free();
    throw failure;
  }
  return made;
}

export function totalBytes(all: Iterable<Texels>): number {
  let bytes = 0;
  for (const texels of all) bytes += texels.bytes;
  return bytes;
}
