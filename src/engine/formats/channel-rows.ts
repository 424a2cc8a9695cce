/** Reads and writes one channel of a run of pixels as numbers: the slow path that serves every pair of layouts. */
import type { Channel } from './layout.js';
import type { PixelLayout } from './pixel-layout.js';
import {
  decodeHalf,
  decodeUnsignedFloat,
  encodeHalf,
  encodeSharedExponent,
  encodeUnsignedFloat,
  sharedExponentScale,
} from './small-floats.js';

function largestUnsigned(bits: number): number {
  return 0xffffffff >>> (32 - bits);
}

/** The size of the aligned word that holds a channel. */
function wordBytes(channel: Channel, pixelBytes: number): number {
  const whole = channel.bits === 8 || channel.bits === 16 || channel.bits === 32;
  return whole && channel.offset % channel.bits === 0 ? channel.bits >> 3 : Math.min(pixelBytes, 4);
}

function readBits(data: DataView, start: number, stride: number, channel: Channel, out: Float64Array): void {
  const size = wordBytes(channel, stride);
  const shift = channel.offset % (size * 8);
  const mask = largestUnsigned(channel.bits);
  const count = out.length;
  let at = start + ((channel.offset - shift) >> 3);
  if (size === 1) {
    for (let i = 0; i < count; i++, at += stride) out[i] = (data.getUint8(at) >>> shift) & mask;
  } else if (size === 2) {
    for (let i = 0; i < count; i++, at += stride) out[i] = (data.getUint16(at, true) >>> shift) & mask;
  } else {
    for (let i = 0; i < count; i++, at += stride) out[i] = ((data.getUint32(at, true) >>> shift) & mask) >>> 0;
  }
}

function writeBits(data: DataView, start: number, stride: number, channel: Channel, values: Float64Array): void {
  const size = wordBytes(channel, stride);
  const shift = channel.offset % (size * 8);
  const mask = largestUnsigned(channel.bits) << shift;
  const count = values.length;
  let at = start + ((channel.offset - shift) >> 3);
  if (size === 1) {
    for (let i = 0; i < count; i++, at += stride) {
      data.setUint8(at, (data.getUint8(at) & ~mask) | ((values[i] << shift) & mask));
    }
  } else if (size === 2) {
    for (let i = 0; i < count; i++, at += stride) {
      data.setUint16(at, (data.getUint16(at, true) & ~mask) | ((values[i] << shift) & mask), true);
    }
  } else {
    for (let i = 0; i < count; i++, at += stride) {
      data.setInt32(at, (data.getInt32(at, true) & ~mask) | ((values[i] << shift) & mask), true);
    }
  }
}

/** Limits each value to a range. NaN becomes 0, which every range here contains. */
export function clampRow(values: Float64Array, low: number, high: number): void {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    values[i] = value > high ? high : value >= low ? value : value < low ? low : 0;
  }
}

/** Fills `out` with the channel's value in each pixel from `start` on. */
export function readChannel(data: DataView, start: number, stride: number, channel: Channel, out: Float64Array): void {
  const { bits, encoding } = channel;
  const count = out.length;
  if (encoding === 'float' && bits === 32) {
    let at = start + (channel.offset >> 3);
    for (let i = 0; i < count; i++, at += stride) out[i] = data.getFloat32(at, true);
    return;
  }
  readBits(data, start, stride, channel, out);
  const largest = largestUnsigned(bits);
  const unused = 32 - bits;
  switch (encoding) {
    case 'unorm':
      for (let i = 0; i < count; i++) out[i] /= largest;
      break;
    case 'snorm':
      for (let i = 0; i < count; i++) out[i] = Math.max(-1, ((out[i] << unused) >> unused) / (largest >>> 1));
      break;
    case 'sint':
      for (let i = 0; i < count; i++) out[i] = (out[i] << unused) >> unused;
      break;
    case 'float':
      for (let i = 0; i < count; i++) out[i] = decodeHalf(out[i]);
      break;
    case 'ufloat':
      for (let i = 0; i < count; i++) out[i] = decodeUnsignedFloat(out[i], bits - 5);
      break;
  }
}

/** Stores `values`, clamped to what the channel can hold. It uses `values` as scratch space. */
export function writeChannel(
  data: DataView,
  start: number,
  stride: number,
  channel: Channel,
  values: Float64Array,
): void {
  const { bits, encoding } = channel;
  const count = values.length;
  if (encoding === 'float' && bits === 32) {
    let at = start + (channel.offset >> 3);
    for (let i = 0; i < count; i++, at += stride) data.setFloat32(at, values[i], true);
    return;
  }
  const largest = largestUnsigned(bits);
  const largestSigned = largest >>> 1;
  switch (encoding) {
    case 'unorm':
      clampRow(values, 0, 1);
      for (let i = 0; i < count; i++) values[i] = values[i] * largest + 0.5;
      break;
    case 'snorm':
      clampRow(values, -1, 1);
      for (let i = 0; i < count; i++) values[i] = values[i] * largestSigned + (values[i] < 0 ? -0.5 : 0.5);
      break;
    case 'uint':
      clampRow(values, 0, largest);
      break;
    case 'sint':
      clampRow(values, -largestSigned - 1, largestSigned);
      break;
    case 'float':
      for (let i = 0; i < count; i++) values[i] = encodeHalf(values[i]);
      break;
    case 'ufloat':
      for (let i = 0; i < count; i++) values[i] = encodeUnsignedFloat(values[i], bits - 5);
      break;
  }
  writeBits(data, start, stride, channel, values);
}

/** The red, green, blue and alpha of a run of pixels. */
export type ColorRow = readonly Float64Array[];

export function createColorRow(width: number): ColorRow {
  const all = new Float64Array(width * 4);
  return [0, 1, 2, 3].map((component) => all.subarray(component * width, (component + 1) * width));
}

/** Missing components read as (0, 0, 0, 1). */
export function readColorRow(data: DataView, start: number, layout: PixelLayout, row: ColorRow): void {
  for (let component = 0; component < 4; component++) {
    const channel = layout.color[component];
    const values = row[component];
    if (!channel) {
      values.fill(component === 3 ? 1 : 0);
    } else if (layout.sharedExponent) {
      readBits(data, start, 4, channel, values);
      for (let i = 0; i < values.length; i++) values[i] *= sharedExponentScale(data.getUint32(start + i * 4, true));
    } else {
      readChannel(data, start, layout.bytes, channel, values);
    }
  }
}

/** It uses `row` as scratch space. */
export function writeColorRow(data: DataView, start: number, layout: PixelLayout, row: ColorRow): void {
  if (layout.sharedExponent) {
    const [red, green, blue] = row;
    for (let i = 0; i < red.length; i++) {
      data.setUint32(start + i * 4, encodeSharedExponent(red[i], green[i], blue[i]), true);
    }
    return;
  }
  for (let component = 0; component < 4; component++) {
    const channel = layout.color[component];
    if (channel) writeChannel(data, start, layout.bytes, channel, row[component]);
  }
}
