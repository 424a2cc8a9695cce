import { encodeBlocks, footprintOf } from '../../formats/compressed/blocks.js';
import { convertPixels, type Conversion } from '../../formats/convert.js';
import { unitBytes, type Format } from '../../formats/format.js';
import { isEmpty, shiftBox, type ByteBox, type Extent, type PixelBox, type Region } from '../../formats/pixel-box.js';
import { enumName } from '../../registry/enum-names.js';
import { sanitizing } from '../sanitizing.js';
import { boxOf, type Access, type Texels } from './texels.js';

/** How an image was specified. A proxy has nothing more. */
export interface ImageDescription extends Extent {
  readonly format: Format;
  /** As the program named it, which may be unsized. */
  readonly internalFormat: number;
  /** 0 or 4. */
  readonly samples: number;
  readonly fixedSampleLocations: boolean;
}

export type ImageTraits = Omit<ImageDescription, keyof Extent>;

export function describeExtent({ width, height, depth }: Extent): string {
  return depth === 1 ? `${width}×${height}` : `${width}×${height}×${depth}`;
}

export function sameExtent(a: Extent, b: Extent): boolean {
  return a.width === b.width && a.height === b.height && a.depth === b.depth;
}

/** A texture level, cube face or renderbuffer: some layers of a `Texels`, read in some format. */
export class Image implements ImageDescription {
  readonly format: Format;
  readonly internalFormat: number;
  readonly samples: number;
  readonly fixedSampleLocations: boolean;
  readonly width: number;
  readonly height: number;
  readonly depth: number;

  constructor(
    readonly texels: Texels,
    traits: ImageTraits,
    readonly firstLayer = 0,
    readonly layers = texels.extent.depth,
    /** Commands address the layers of a one-dimensional array as rows. */
    readonly rowsAreLayers = false,
  ) {
    this.format = traits.format;
    this.internalFormat = traits.internalFormat;
    this.samples = traits.samples;
    this.fixedSampleLocations = traits.fixedSampleLocations;
    this.width = texels.extent.width;
    this.height = rowsAreLayers ? layers : texels.extent.height;
    this.depth = rowsAreLayers ? 1 : layers;
  }

  /** `first` counts from this image's first layer. */
  withLayers(first: number, count: number): Image {
    return new Image(this.texels, this, this.firstLayer + first, count, this.rowsAreLayers);
  }

  overlaps(other: Image): boolean {
    const apart =
      this.firstLayer + this.layers <= other.firstLayer || other.firstLayer + other.layers <= this.firstLayer;
    return this.texels === other.texels && !apart;
  }

  /** The uncompressed texels of one sample, addressed as commands do. The image must not be empty. */
  pixels(access: Access, sample = 0): PixelBox {
    const allocation = this.texels.uncompressed(this.format);
    const { bytes, offset, rowStride, sliceStride } = boxOf(allocation, access, 0, 0, 0, this.firstLayer);
    return {
      bytes,
      offset: offset + sample * allocation.shape.samplePitch,
      rowStride: this.rowsAreLayers ? sliceStride : rowStride,
      sliceStride,
      layout: this.format.pixel,
    };
  }

  /** The stored texels or blocks from a texel on; `z` is always the layer. Call `blocksChanged` after writing. */
  units(access: Access, { x, y, z }: Region): ByteBox {
    const [across, up] = footprintOf(this.format.codec);
    return boxOf(this.texels.stored!, access, unitBytes(this.format), x / across, y / up, this.firstLayer + z);
  }

  blocksChanged(region: Region): void {
    this.texels.blocksChanged({ ...region, z: this.firstLayer + region.z });
  }

  /** Stores pixels, compressing them if the format is compressed. */
  write(source: PixelBox, region: Region, conversion?: Conversion): void {
    if (isEmpty(region)) return;
    sanitizing.active?.writingTexels(this, region);
    convertPixels(source, shiftBox(this.pixels('write'), region.x, region.y, region.z), region, conversion);
    this.pixelsChanged(region);
  }

  /** Call after writing through `pixels`. For a compressed format the region must start on a block. */
  pixelsChanged(region: Region): void {
    const { codec, layout } = this.format;
    if (!codec) return;
    const pixels = shiftBox(this.pixels('read'), region.x, region.y, region.z);
    encodeBlocks(codec, pixels, layout, this.units('write', region), region);
    this.blocksChanged(region);
  }

  /** Returns the image to the state of new memory. */
  zero(): void {
    const { stored, extent } = this.texels;
    if (!stored) return;
    const { layerPitch } = stored.shape;
    stored.store.write().fill(0, this.firstLayer * layerPitch, (this.firstLayer + this.layers) * layerPitch);
    this.blocksChanged({ ...extent, x: 0, y: 0, z: 0, depth: this.layers });
  }

  toString(): string {
    return `${describeExtent(this)} ${enumName(this.internalFormat)}`;
  }
}
