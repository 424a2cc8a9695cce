import { Level, Texture } from '../../abi/records.js';
import type { Value } from '../../ir/ir.js';
import type { MachineBuilder } from '../machine.js';
import type { ImageType } from './key.js';

/** The `Level` record that each lane reads from. */
export class LevelFields {
  private vectors: Value[] | undefined;

  /** `record` is the address of the record: a word if the lanes share it, and a lane value otherwise. */
  constructor(
    private readonly b: MachineBuilder,
    readonly record: Value,
  ) {}

  /** `index` is a word or a lane value, and must be one of the texture's levels. */
  static of(b: MachineBuilder, texture: Value, index: Value): LevelFields {
    const first = b.iadd(texture, Texture.bytes);
    return new LevelFields(b, b.iadd(index.type === 'word' ? first : b.splat(first), b.imul(index, Level.bytes)));
  }

  get(name: Exclude<keyof typeof Level, 'bytes'>): Value {
    const { b, record } = this;
    if (record.type === 'word') return b.broadcast(record, Level[name]);
    return (this.vectors ??= b.loadWords(b.lanesOf(record), Level.bytes / 4))[Level[name] / 4];
  }

  /** Along an axis, as a float. */
  size(axis: number): Value {
    return this.get((['width', 'height', 'layers'] as const)[axis]);
  }

  /** The address of the row above each of four addresses. */
  rowsAbove(addresses: Value): Value[] {
    const { b, record } = this;
    if (record.type === 'lane') return b.lanesOf(b.iadd(addresses, this.get('rowPitch')));
    return b.lanesOf(addresses).map((address) => b.iadd(address, b.field(record, Level.rowPitch)));
  }

  /** Integer coordinates, which must be inside the level. */
  address(texelBytes: number, x: Value, y?: Value, layer?: Value): Value {
    const { b } = this;
    let row = this.get('address');
    if (layer) row = b.iadd(row, b.imul(layer, this.get('layerPitch')));
    if (y) row = b.iadd(row, b.imul(y, this.get('rowPitch')));
    return b.iadd(row, b.imul(x, texelBytes));
  }

  /** Integer sizes along each axis, then the number of layers and faces. A buffer's length is kept as its row pitch. */
  extent(type: ImageType): Value[] {
    const { b } = this;
    if (type.dimension === 'buffer') return [this.get('rowPitch')];
    const axes = type.dimension === '1D' ? [0] : [0, 1];
    if (type.arrayed || type.dimension === '3D' || type.dimension === 'cube') axes.push(2);
    return axes.map((axis) => b.nearestInteger(this.size(axis)));
  }

  /** What `textureSize` and `imageSize` give, padded to three. */
  reportedSize(type: ImageType): Value[] {
    const { b } = this;
    const [width, height = b.int(0), layers = b.int(0)] = this.extent(type);
    return [width, height, type.dimension === 'cube' ? b.nearestInteger(b.fmul(this.size(2), 1 / 6)) : layers];
  }

  /**
   * Finds a texel by integer coordinates: one for each entry of `extent`, then any sample. Lanes outside the level get
   * the address of its first texel.
   */
  locate(type: ImageType, texelBytes: number, coordinates: readonly Value[]): { address: Value; inside: Value } {
    const { b } = this;
    const bounds = this.extent(type);
    if (type.dimension === 'multisample') bounds.push(this.get('samples'));
    const inside = bounds.reduce((all, bound, axis) => b.and(all, b.ult(coordinates[axis], bound)), b.bool(true));
    const safe = bounds.map((_, axis) => b.and(coordinates[axis], inside));
    const sample = type.dimension === 'multisample' ? safe.pop() : undefined;
    const [x, y, layer] = type.dimension === '1D' ? [safe[0], undefined, safe[1]] : safe;
    const address = this.address(texelBytes, x!, y, layer);
    return { address: sample ? b.iadd(address, b.imul(sample, this.get('samplePitch'))) : address, inside };
  }
}
