/** Reads and writes the 2×2 pixels of a quad in an attachment, as one vector for each word of a texel. */
import type { TexelLayout } from '../../formats/layout.js';
import type { Value } from '../../ir/ir.js';
import { Attachment } from '../../abi/records.js';
import { LANES, type MachineBuilder } from '../machine.js';

/** Words: the lower left pixel, and its layer if the framebuffer has several. */
export interface QuadPlace {
  readonly x: Value;
  readonly y: Value;
  readonly layer: Value | null;
}

export class QuadMemory {
  private readonly rows: Value[];

  /** `index` picks among the `Attachment` records at `attachments`. */
  constructor(
    private readonly b: MachineBuilder,
    private readonly layout: TexelLayout,
    attachments: Value,
    index: number,
    place: QuadPlace,
    sample: Value,
  ) {
    const field = (offset: number): Value => b.field(attachments, index * Attachment.bytes + offset);
    const pitch = field(Attachment.rowPitch);
    let offset = b.iadd(b.imul(place.y, pitch), b.imul(place.x, layout.bytes));
    if (place.layer) offset = b.iadd(offset, b.imul(place.layer, field(Attachment.layerPitch)));
    const first = b.iadd(b.iadd(field(Attachment.address), b.imul(field(Attachment.samplePitch), sample)), offset);
    this.rows = [first, b.iadd(first, pitch)];
  }

  private pixels(): Value[] {
    return this.rows.flatMap((row) => [row, this.b.iadd(row, this.layout.bytes)]);
  }

  load(): Value[] {
    const { b, rows } = this;
    const { bytes } = this.layout;
    if (bytes > 8) return b.loadWords(this.pixels(), bytes / 4, 'changing');
    if (bytes === 8) {
      const [lower, upper] = rows.map((row) => b.load('v128.load', row, 0, 'changing'));
      return b.deinterleave(lower, upper);
    }
    let packed = b.loadLanes((bytes * 16) as 16 | 32 | 64, rows, 0, 'changing');
    if (bytes === 1) packed = b.simd('i16x8.extend_low_i8x16_u', packed);
    return [bytes === 4 ? packed : b.simd('i32x4.extend_low_i16x8_u', packed)];
  }

  /** Bits beyond the texel's size must be zero. */
  store(words: Value[]): void {
    const { b, rows } = this;
    const { bytes } = this.layout;
    if (bytes === 16) {
      const texels = b.transpose(words);
      this.pixels().forEach((address, lane) => b.store(address, 0, texels[lane]));
    } else if (bytes === 12) {
      const pixels = this.pixels();
      words.forEach((word, index) => LANES.forEach((lane) => b.storeLane(32, pixels[lane], index * 4, word, lane)));
    } else if (bytes === 8) {
      b.store(rows[0], 0, b.shuffleLanes(words[0], words[1], 0, 4, 1, 5));
      b.store(rows[1], 0, b.shuffleLanes(words[0], words[1], 2, 6, 3, 7));
    } else {
      let packed = words[0];
      if (bytes <= 2) packed = b.simd('i16x8.narrow_i32x4_u', packed, packed);
      if (bytes === 1) packed = b.simd('i8x16.narrow_i16x8_u', packed, packed);
      rows.forEach((row, lane) => b.storeLane(bytes * 16, row, 0, packed, lane));
    }
  }
}
