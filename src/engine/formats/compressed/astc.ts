/** The low dynamic range profile of ASTC. Sections are those of KHR_texture_compression_astc_hdr. */
import { decodeEndpoints, partitioner, type Endpoints } from './astc-endpoints.js';
import {
  field,
  RANGES,
  readSequence,
  sequenceBits,
  unquantizeColor,
  unquantizeWeight,
  type Range,
} from './astc-sequences.js';
import { BitCursor, type BlockCodec } from './codec.js';

/** In the order of their enums. */
// prettier-ignore
export const ASTC_FOOTPRINTS = [
  [4, 4], [5, 4], [5, 5], [6, 5], [6, 6], [8, 5], [8, 6], [8, 8], [10, 5], [10, 6], [10, 8], [10, 10], [12, 10], [12, 12],
] as const;

/** What a block or texel decodes to if its encoding is illegal. */
const MAGENTA = [0xffff, 0, 0xffff, 0xffff];
const VOID_EXTENT = 0x1fc;

type ReadBits = (first: number, count: number) => number;

interface Grid {
  readonly width: number;
  readonly height: number;
  readonly planes: number;
  readonly range: Range;
}

/** Table C.2.8. `null` for a reserved mode. */
function readGrid(mode: number): Grid | null {
  const [low, next, a, b] = [field(mode, 0, 2), field(mode, 2, 2), field(mode, 5, 2), field(mode, 7, 2)];
  if (low === 0 && next === 0) return null;
  const grid = (width: number, height: number, flags = field(mode, 9, 2)): Grid => ({
    width,
    height,
    planes: 1 + (flags >> 1),
    range: RANGES[((low || next) - 1) * 2 + field(mode, 4, 1) + (flags & 1) * 6],
  });
  if (low !== 0) {
    if (next < 2) return grid(b + 4 + next * 4, a + 2);
    if (next === 2) return grid(a + 2, b + 8);
    return b < 2 ? grid(a + 2, b + 6) : grid(b, a + 2);
  }
  if (b < 2) return b === 0 ? grid(12, a + 2) : grid(a + 2, 12);
  if (b === 2) return grid(a + 6, field(mode, 9, 2) + 6, 0);
  return a === 0 ? grid(6, 10) : a === 1 ? grid(10, 6) : null;
}

/** §C.2.23. */
function constantColor(read: ReadBits): readonly number[] {
  const extent = [12, 25, 38, 51].map((first) => read(first, 13));
  const isSound = extent.every((bound) => bound === 0x1fff) || (extent[0] < extent[1] && extent[2] < extent[3]);
  return isSound && read(9, 3) === 0b110 ? [64, 80, 96, 112].map((first) => read(first, 16)) : MAGENTA;
}

/** §C.2.11: each partition's endpoint mode, and how many bits that takes from below `end`. */
function readModes(read: ReadBits, partitions: number, end: number): [modes: number[], taken: number] {
  if (partitions === 1) return [[read(13, 4)], 0];
  const selector = read(23, 2);
  if (selector === 0) return [Array(partitions).fill(read(25, 4)), 0];
  const taken = 3 * partitions - 4;
  const packed = read(25, 4) | (read(end - taken, taken) << 4);
  const modeOf = (index: number): number =>
    (selector - 1 + field(packed, index, 1)) * 4 + field(packed, partitions + 2 * index, 2);
  return [Array.from({ length: partitions }, (_, index) => modeOf(index)), taken];
}

/** §C.2.22: the colours have the finest range that fits the bits that are left. */
function readEndpoints(cursor: BitCursor, modes: number[], end: number): (Endpoints | null)[] | null {
  const counts = modes.map((mode) => ((mode >> 2) + 1) * 2);
  const total = counts.reduce((sum, count) => sum + count);
  const range = RANGES.findLast((each, index) => index >= 4 && sequenceBits(each, total) <= end - cursor.position);
  if (total > 18 || !range) return null;
  const values = readSequence(cursor, range, total).map((value) => unquantizeColor(value, range));
  return modes.map((mode, index) => decodeEndpoints(mode, values.splice(0, counts[index])));
}

/** Weights run down from the last bit of the block. */
function readWeights(block: Uint8Array, { range }: Grid, count: number): number[] {
  const mirrored = new Uint8Array(16);
  for (let bit = 0; bit < 96; bit++) mirrored[bit >> 3] |= field(block[15 - (bit >> 3)], 7 - (bit & 7), 1) << (bit & 7);
  return readSequence(new BitCursor(mirrored, 0), range, count).map((value) => unquantizeWeight(value, range));
}

/** §C.2.18: where a texel lies in the grid, in sixteenths. */
function gridPosition(texel: number, texels: number, points: number): number {
  return (Math.floor((1024 + (texels >> 1)) / (texels - 1)) * texel * (points - 1) + 32) >> 6;
}

function weightAt(weights: readonly number[], { width, planes }: Grid, plane: number, s: number, t: number): number {
  const [across, up] = [s & 15, t & 15];
  const far = (across * up + 8) >> 4;
  const point = (step: number): number => weights[((t >> 4) * width + (s >> 4) + step) * planes + plane] ?? 0;
  return (
    (point(0) * (16 - across - up + far) +
      point(1) * (across - far) +
      point(width) * (up - far) +
      point(width + 1) * far +
      8) >>
    4
  );
}

/** Writes 16-bit components, or gives the one colour that the whole block has. */
function decodeBlock(
  block: Uint8Array,
  width: number,
  height: number,
  srgb: boolean,
  texels: Int32Array,
): readonly number[] | null {
  const read: ReadBits = (first, count) => new BitCursor(block, 0, first).read(count);
  if (read(0, 9) === VOID_EXTENT) return constantColor(read);
  const grid = readGrid(read(0, 11));
  const partitions = read(11, 2) + 1;
  if (!grid || grid.width > width || grid.height > height || (grid.planes === 2 && partitions === 4)) return MAGENTA;
  const weightCount = grid.width * grid.height * grid.planes;
  const weightBits = sequenceBits(grid.range, weightCount);
  if (weightCount > 64 || weightBits < 24 || weightBits > 96) return MAGENTA;
  const [modes, modeBits] = readModes(read, partitions, 128 - weightBits);
  const colorsEnd = 128 - weightBits - modeBits - (grid.planes - 1) * 2;
  const endpoints = readEndpoints(new BitCursor(block, 0, partitions === 1 ? 17 : 29), modes, colorsEnd);
  if (!endpoints) return MAGENTA;

  const secondPlaneComponent = grid.planes === 2 ? read(colorsEnd, 2) : -1;
  const weights = readWeights(block, grid, weightCount);
  const partitionAt = partitioner(read(13, 10), partitions);
  const spacing = width * height < 31 ? 2 : 1;
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const pair = endpoints[partitionAt(x * spacing, y * spacing)];
      const [s, t] = [gridPosition(x, width, grid.width), gridPosition(y, height, grid.height)];
      const usual = weightAt(weights, grid, 0, s, t);
      if (!pair) texels.set(MAGENTA, at);
      for (let component = 0; pair && component < 4; component++) {
        const weight = component === secondPlaneComponent ? weightAt(weights, grid, 1, s, t) : usual;
        const mixed = pair[0][component] * (64 - weight) + pair[1][component] * weight;
        // §C.2.19: an endpoint's low byte repeats its high one, or is a half for sRGB.
        texels[at + component] = ((srgb && component < 3 ? mixed * 256 + 128 * 64 : mixed * 257) + 32) >> 6;
      }
    }
  }
  return null;
}

/** An sRGB block decodes to bytes, and a linear one to 16-bit components. */
export function astc(footprint: readonly [number, number], srgb: boolean): BlockCodec {
  return {
    family: 'ASTC',
    footprint,
    blockBytes: 16,
    decode(bytes, at, texels) {
      const flat = decodeBlock(bytes.subarray(at, at + 16), ...footprint, srgb, texels);
      for (let index = 0; index < texels.length; index++)
        texels[index] = (flat ? flat[index & 3] : texels[index]) >> (srgb ? 8 : 0);
    },
  };
}
