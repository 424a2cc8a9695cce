/** The texels of a block, row by row, four numbers to a texel, each in the bits of the decoded layout. */
export type BlockTexels = Int32Array;

export interface BlockCodec {
  readonly family: 'S3TC' | 'RGTC' | 'BPTC' | 'ETC2' | 'ASTC';
  /** Its width and height in texels, unless they are 4. */
  readonly footprint?: readonly [number, number];
  readonly blockBytes: 8 | 16;
  readonly decode: (bytes: Uint8Array, at: number, texels: BlockTexels) => void;
  /** A quick, lossy encoder into zeroed bytes, for formats that accept uncompressed pixels. */
  readonly encode?: (texels: BlockTexels, bytes: Uint8Array, at: number) => void;
}

/** Reads and writes fields upwards from the lowest bit of a block. */
export class BitCursor {
  constructor(
    private readonly bytes: Uint8Array,
    private readonly at: number,
    public position = 0,
  ) {}

  /** At most 16 bits. */
  read(count: number): number {
    const { bytes, position } = this;
    const first = this.at + (position >> 3);
    const shift = position & 7;
    let word = count > 0 ? bytes[first] : 0;
    if (shift + count > 8) word |= bytes[first + 1] << 8;
    if (shift + count > 16) word |= bytes[first + 2] << 16;
    this.position += count;
    return (word >> shift) & ((1 << count) - 1);
  }

  write(count: number, value: number): void {
    for (let bit = 0; bit < count; bit++, this.position++) {
      this.bytes[this.at + (this.position >> 3)] |= ((value >> bit) & 1) << (this.position & 7);
    }
  }
}

/** Widens a value of 4 to 8 bits to a byte by repeating its high bits. */
export function expandToByte(value: number, bits: number): number {
  return (value << (8 - bits)) | (value >> (2 * bits - 8));
}

export function signExtend(value: number, bits: number): number {
  return (value << (32 - bits)) >> (32 - bits);
}

export function clamp(value: number, low: number, high: number): number {
  return value < low ? low : value > high ? high : value;
}

/** A line through the colors of a block, on which an encoder places each texel. */
export interface Fit {
  readonly start: number[];
  readonly end: number[];
  /** For each texel, how far along the line it lies, from 0 to 1. */
  readonly positions: number[];
}

/** Joins the two texels that are furthest apart in `count` components from `first` on. */
export function fitLine(texels: BlockTexels, first: number, count: number): Fit {
  const colors = Array.from({ length: 16 }, (_, i) => [...texels.subarray(i * 4 + first, i * 4 + first + count)]);
  const along = (from: number[], to: number[], color: number[]): number =>
    color.reduce((sum, value, c) => sum + (value - from[c]) * (to[c] - from[c]), 0);
  const furthestFrom = (from: number[]): number[] =>
    colors.reduce((best, color) => (along(from, color, color) > along(from, best, best) ? color : best));
  const start = furthestFrom(colors[0]);
  const end = furthestFrom(start);
  const squaredLength = along(start, end, end) || 1;
  return { start, end, positions: colors.map((color) => clamp(along(start, end, color) / squaredLength, 0, 1)) };
}

export function reverseFit({ start, end, positions }: Fit): Fit {
  return { start: end, end: start, positions: positions.map((position) => 1 - position) };
}
