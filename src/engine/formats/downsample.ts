/** Makes one mipmap level from the level above (OpenGL 4.6 §8.14.4). */
import { createColorRow, readColorRow, writeColorRow, type ColorRow } from './channel-rows.js';
import type { Channel, TexelLayout } from './layout.js';
import { dataViewOf, rowStart, type Extent, type PixelBox } from './pixel-box.js';
import type { PixelLayout } from './pixel-layout.js';
import { linearToSrgbByte, srgbByteTable } from './srgb.js';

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

/** Filters linearly at each target texel's centre, which is a box filter wherever a size is even. */
export function downsample(source: PixelBox, from: Extent, target: PixelBox, to: Extent, texel: TexelLayout): void {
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

/** Whether the device can take this step. */
export function halvesQuickly(from: Extent, to: Extent, texel: TexelLayout): boolean {
  const halves = from.width === to.width * 2 && from.height === to.height * 2 && from.depth === to.depth;
  return halves && texel.bytes === 4 && texel.color.length > 0 && texel.color.every(isByte);
}
