/** Converts boxes of pixels from any layout to any other (OpenGL 4.6 §8.4.4 and §18.2). */
import { clampRow, createColorRow, readChannel, readColorRow, writeChannel, writeColorRow } from './channel-rows.js';
import type { ColorRow } from './channel-rows.js';
import type { Channel } from './layout.js';
import { copyRows, dataViewOf, isEmpty, rowStart, type Extent, type PixelBox } from './pixel-box.js';
import { isInteger, samePixelLayout, type PixelLayout } from './pixel-layout.js';
import { byteRowConverter, elementRowConverter, type RowConverter } from './quick-rows.js';

export interface Conversion {
  /** Limits colors to [0, 1] on the way. */
  readonly clamp?: boolean;
  readonly alpha?: 'premultiply' | 'unpremultiply';
}

/** Colors that the source lacks become (0, 0, 0, 1). Depth or stencil that it lacks is left as it was. */
export function convertPixels(source: PixelBox, target: PixelBox, extent: Extent, conversion: Conversion = {}): void {
  if (isEmpty(extent)) return;
  const { width, height, depth } = extent;
  const unchanged = !conversion.alpha && !(conversion.clamp && canLeaveUnitRange(source.layout));
  if (unchanged && source.layout.depth?.encoding !== 'float' && samePixelLayout(source.layout, target.layout)) {
    copyRows(source, target, width * source.layout.bytes, height, depth);
    return;
  }
  const convertRow =
    (conversion.alpha === 'unpremultiply' ? null : byteRowConverter(source, target, width, !!conversion.alpha)) ??
    (unchanged ? elementRowConverter(source, target, width) : null) ??
    (target.layout.color.length > 0
      ? colorRowConverter(source, target, width, conversion)
      : depthStencilRowConverter(source, target, width));
  for (let z = 0; z < depth; z++) {
    for (let y = 0; y < height; y++) convertRow(rowStart(source, y, z), rowStart(target, y, z));
  }
}

/** One pixel in the target layout, from the start of `bytes`. */
export function convertPixel(bytes: Uint8Array, from: PixelLayout, to: PixelLayout): Uint8Array {
  const pixel = new Uint8Array(to.bytes);
  const place = { offset: 0, rowStride: 0, sliceStride: 0 };
  const one = { width: 1, height: 1, depth: 1 };
  convertPixels({ ...place, bytes, layout: from }, { ...place, bytes: pixel, layout: to }, one);
  return pixel;
}

function canLeaveUnitRange(layout: PixelLayout): boolean {
  return !!layout.sharedExponent || layout.color.some((c) => c && c.encoding !== 'unorm' && !isInteger(c));
}

function applyAlpha(row: ColorRow, operation: Conversion['alpha']): void {
  const alpha = row[3];
  for (let component = 0; component < 3; component++) {
    const values = row[component];
    for (let x = 0; x < values.length; x++) {
      if (operation === 'premultiply') values[x] *= alpha[x];
      else if (alpha[x] !== 0) values[x] /= alpha[x];
    }
  }
}

function colorRowConverter(source: PixelBox, target: PixelBox, width: number, conversion: Conversion): RowConverter {
  const input = dataViewOf(source.bytes);
  const output = dataViewOf(target.bytes);
  const row = createColorRow(width);
  const clamp = conversion.clamp && canLeaveUnitRange(source.layout);
  return (from, to) => {
    readColorRow(input, from, source.layout, row);
    if (conversion.alpha) applyAlpha(row, conversion.alpha);
    if (clamp) for (const values of row) clampRow(values, 0, 1);
    writeColorRow(output, to, target.layout, row);
  };
}

/** Stencil indices are masked, not clamped (§8.5 and table 18.3). */
function maskIndices(values: Float64Array, channel: Channel): void {
  if (!isInteger(channel)) return;
  const mask = 0xffffffff >>> (32 - channel.bits + (channel.encoding === 'sint' ? 1 : 0));
  for (let x = 0; x < values.length; x++) values[x] = (values[x] & mask) >>> 0;
}

function depthStencilRowConverter(source: PixelBox, target: PixelBox, width: number): RowConverter {
  const input = dataViewOf(source.bytes);
  const output = dataViewOf(target.bytes);
  const values = new Float64Array(width);
  const inLayout = source.layout;
  const outLayout = target.layout;
  return (from, to) => {
    if (inLayout.depth && outLayout.depth) {
      readChannel(input, from, inLayout.bytes, inLayout.depth, values);
      clampRow(values, 0, 1);
      writeChannel(output, to, outLayout.bytes, outLayout.depth, values);
    }
    if (inLayout.stencil && outLayout.stencil) {
      readChannel(input, from, inLayout.bytes, inLayout.stencil, values);
      maskIndices(values, outLayout.stencil);
      writeChannel(output, to, outLayout.bytes, outLayout.stencil, values);
    }
  };
}
