/** Makes one mipmap level from the level above (OpenGL 4.6 §8.14.4). */
import { createColorRow, readColorRow, writeColorRow, type ColorRow } from './channel-rows.js';
import type { Channel, TexelLayout } from './layout.js';
import { dataViewOf, rowStart, type Extent, type PixelBox } from './pixel-box.js';
import type { PixelLayout } from './pixel-layout.js';
import { linearToSrgbByte, srgbByteTable, srgbToLinear } from './srgb.js';

/** The two source texels around a target texel's centre, and the weight of the second. */
interface Tap {
  readonly first: number;
  readonly second: number;
  readonly weight: number;
}

function taps(from: number, to: number): Tap[] {
  return Array.from({ length: to }, (_, index) => {
    const centre = ((index + 0.5) * from) / to - 0.5;
    const first = Math.floor(centre);
    return { first, second: Math.min(first + 1, from - 1), weight: centre - first };
  });
}

function isByte(channel: Channel): boolean {
  return channel.bits === 8 && channel.encoding === 'unorm';
}

/** Averages 2×2 texels of four bytes, two channels to a word at a time. */
function halveWords(source: PixelBox, target: PixelBox, { width, height, depth }: Extent): void {
  const input = new Int32Array(source.bytes.buffer, source.bytes.byteOffset, source.bytes.length >> 2);
  const output = new Int32Array(target.bytes.buffer, target.bytes.byteOffset, target.bytes.length >> 2);
  const up = source.rowStride >> 2;
  const mask = 0x00ff00ff;
  for (let z = 0; z < depth; z++) {
    for (let y = 0; y < height; y++) {
      let from = rowStart(source, y * 2, z) >> 2;
      let to = rowStart(target, y, z) >> 2;
      for (let x = 0; x < width; x++, from += 2, to++) {
        const a = input[from];
        const b = input[from + 1];
        const c = input[from + up];
        const d = input[from + up + 1];
        const even = (a & mask) + (b & mask) + (c & mask) + (d & mask) + 0x00020002;
        const odd = ((a >> 8) & mask) + ((b >> 8) & mask) + ((c >> 8) & mask) + ((d >> 8) & mask) + 0x00020002;
        output[to] = ((even >> 2) & mask) | (((odd >> 2) & mask) << 8);
      }
    }
  }
}

const LIGHT_STEPS = 16383;

let lightTables: { light: Int32Array; encoded: Uint8Array } | undefined;

/** Whole numbers of light for each sRGB byte, and the sRGB byte for each such number. */
function buildLightTables(): NonNullable<typeof lightTables> {
  const light = Int32Array.from(srgbByteTable(), (linear) => Math.round(linear * LIGHT_STEPS));
  const encoded = new Uint8Array(LIGHT_STEPS + 1);
  for (let byte = 1; byte < 256; byte++) {
    encoded.fill(byte, Math.ceil(srgbToLinear((byte - 0.5) / 255) * LIGHT_STEPS));
  }
  return { light, encoded };
}

/** The same for sRGB, whose colors are averaged as light. */
function halveSrgb(source: PixelBox, target: PixelBox, { width, height, depth }: Extent): void {
  const input = source.bytes;
  const output = target.bytes;
  const up = source.rowStride;
  const { light, encoded } = (lightTables ??= buildLightTables());
  for (let z = 0; z < depth; z++) {
    for (let y = 0; y < height; y++) {
      let from = rowStart(source, y * 2, z);
      let to = rowStart(target, y, z);
      for (let x = 0; x < width; x++, from += 5, to++) {
        for (let component = 0; component < 3; component++, from++, to++) {
          const below = light[input[from]] + light[input[from + 4]];
          output[to] = encoded[(below + light[input[from + up]] + light[input[from + up + 4]] + 2) >> 2];
        }
        output[to] = (input[from] + input[from + 4] + input[from + up] + input[from + up + 4] + 2) >> 2;
      }
    }
  }
}

function mapColors(row: ColorRow, map: (value: number) => number): void {
  for (const values of row.slice(0, 3)) {
    for (let x = 0; x < values.length; x++) values[x] = map(values[x]);
  }
}

function addRow(sum: ColorRow, row: ColorRow, columns: readonly Tap[], scale: number): void {
  for (let component = 0; component < 4; component++) {
    const values = row[component];
    const total = sum[component];
    for (let x = 0; x < total.length; x++) {
      const { first, second, weight } = columns[x];
      total[x] += scale * (weight === 0 ? values[first] : values[first] * (1 - weight) + values[second] * weight);
    }
  }
}

function weighted({ first, second, weight }: Tap): [index: number, weight: number][] {
  const pair: [number, number][] = [
    [first, 1 - weight],
    [second, weight],
  ];
  return weight === 0 ? pair.slice(0, 1) : pair;
}

function filterRows(source: PixelBox, from: Extent, target: PixelBox, to: Extent, texel: TexelLayout): void {
  const layout: PixelLayout = texel.depth ? { bytes: texel.bytes, color: [texel.depth] } : texel;
  const input = dataViewOf(source.bytes);
  const output = dataViewOf(target.bytes);
  const row = createColorRow(from.width);
  const sum = createColorRow(to.width);
  const columns = taps(from.width, to.width);
  const rows = taps(from.height, to.height);
  const linear = srgbByteTable();
  taps(from.depth, to.depth).forEach((slices, z) => {
    rows.forEach((tap, y) => {
      for (const values of sum) values.fill(0);
      for (const [sourceZ, sliceWeight] of weighted(slices)) {
        for (const [sourceY, rowWeight] of weighted(tap)) {
          readColorRow(input, rowStart(source, sourceY, sourceZ), layout, row);
          if (texel.srgb) mapColors(row, (value) => linear[Math.round(value * 255)]);
          addRow(sum, row, columns, sliceWeight * rowWeight);
        }
      }
      if (texel.srgb) mapColors(sum, (value) => linearToSrgbByte(value) / 255);
      writeColorRow(output, rowStart(target, y, z), layout, sum);
    });
  });
}

/** Whether `downsample` has a short path for this step. */
export function halvesQuickly(from: Extent, to: Extent, texel: TexelLayout): boolean {
  const halves = from.width === to.width * 2 && from.height === to.height * 2 && from.depth === to.depth;
  return halves && texel.bytes === 4 && texel.color.length > 0 && texel.color.every(isByte);
}

/** Filters linearly at each target texel's centre, which is a box filter wherever a size is even. */
export function downsample(source: PixelBox, from: Extent, target: PixelBox, to: Extent, texel: TexelLayout): void {
  if (!halvesQuickly(from, to, texel)) filterRows(source, from, target, to, texel);
  else if (texel.srgb) halveSrgb(source, target, to);
  else halveWords(source, target, to);
}
