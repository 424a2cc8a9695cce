/** BPTC, also known as BC7 (normalized) and BC6H (float). */
import { FLOAT_MODES, interpolate, isAnchor, subsetOf, type FloatMode } from './bptc-tables.js';
import { BitCursor, clamp, expandToByte, fitLine, reverseFit, signExtend } from './codec.js';
import type { BlockCodec, BlockTexels, Fit } from './codec.js';

/** By mode: subsets, then the bits of partition, rotation, selector, color, alpha, own and shared parity, indices. */
const UNORM_MODES = [
  [3, 4, 0, 0, 4, 0, 1, 0, 3, 0],
  [2, 6, 0, 0, 6, 0, 0, 1, 3, 0],
  [3, 6, 0, 0, 5, 0, 0, 0, 2, 0],
  [2, 6, 0, 0, 7, 0, 1, 0, 2, 0],
  [1, 0, 2, 1, 5, 6, 0, 0, 2, 3],
  [1, 0, 2, 0, 7, 8, 0, 0, 2, 2],
  [1, 0, 0, 0, 7, 7, 1, 0, 4, 0],
  [2, 6, 0, 0, 5, 5, 1, 0, 2, 0],
];

/** Up to six endpoints of four components. */
const endpoints = new Int32Array(24);
const firstIndices = new Uint8Array(16);
const secondIndices = new Uint8Array(16);

function readIndices(cursor: BitCursor, bits: number, subsets: number, partition: number, indices: Uint8Array): void {
  for (let texel = 0; texel < 16; texel++) {
    indices[texel] = cursor.read(isAnchor(subsets, partition, texel) ? bits - 1 : bits);
  }
}

function readUnormEndpoints(cursor: BitCursor, mode: number[]): void {
  const [subsets, , , , colorBits, alphaBits, ownParity, sharedParity] = mode;
  const count = subsets * 2;
  for (let c = 0; c < 4; c++) {
    for (let end = 0; end < count; end++) endpoints[end * 4 + c] = cursor.read(c < 3 ? colorBits : alphaBits);
  }
  const parityBits = ownParity | sharedParity;
  let parity = 0;
  for (let end = 0; end < count; end++) {
    if (ownParity || (sharedParity && end % 2 === 0)) parity = cursor.read(1);
    for (let c = 0; c < 4; c++) {
      const bits = c < 3 ? colorBits : alphaBits;
      const value = (endpoints[end * 4 + c] << parityBits) | parity;
      endpoints[end * 4 + c] = bits === 0 ? 255 : expandToByte(value, bits + parityBits);
    }
  }
}

function decodeUnorm(bytes: Uint8Array, at: number, texels: BlockTexels): void {
  if (bytes[at] === 0) {
    texels.fill(0);
    return;
  }
  const modeNumber = 31 - Math.clz32(bytes[at] & -bytes[at]);
  const mode = UNORM_MODES[modeNumber];
  const [subsets, partitionBits, rotationBits, selectorBits, , , , , firstBits, secondBits] = mode;
  const cursor = new BitCursor(bytes, at, modeNumber + 1);
  const partition = cursor.read(partitionBits);
  const rotation = cursor.read(rotationBits);
  const selector = cursor.read(selectorBits);
  readUnormEndpoints(cursor, mode);
  readIndices(cursor, firstBits, subsets, partition, firstIndices);
  if (secondBits) readIndices(cursor, secondBits, 1, 0, secondIndices);
  for (let c = 0; c < 4; c++) {
    const useSecond = secondBits > 0 && (c === 3) !== (selector === 1);
    const indices = useSecond ? secondIndices : firstIndices;
    const bits = useSecond ? secondBits : firstBits;
    const rotated = rotation === 0 ? c : c === 3 ? rotation - 1 : c === rotation - 1 ? 3 : c;
    for (let texel = 0; texel < 16; texel++) {
      const start = subsetOf(subsets, partition, texel) * 8 + c;
      texels[texel * 4 + rotated] = interpolate(endpoints[start], endpoints[start + 4], indices[texel], bits);
    }
  }
}

/** A fit whose first texel lies in the lower half, as an anchor must. */
function anchoredFit(texels: BlockTexels, components: number): Fit {
  const fit = fitLine(texels, 0, components);
  return fit.positions[0] >= 0.5 ? reverseFit(fit) : fit;
}

function writeIndices(cursor: BitCursor, { positions }: Fit): void {
  cursor.write(3, Math.min(7, Math.round(positions[0] * 15)));
  for (const position of positions.slice(1)) cursor.write(4, Math.round(position * 15));
}

/** Always mode 6: one subset, full-precision endpoints and 4-bit indices. */
function encodeUnorm(texels: BlockTexels, bytes: Uint8Array, at: number): void {
  const fit = anchoredFit(texels, 4);
  const cursor = new BitCursor(bytes, at);
  cursor.write(7, 1 << 6);
  for (let c = 0; c < 4; c++) {
    cursor.write(7, fit.start[c] >> 1);
    cursor.write(7, fit.end[c] >> 1);
  }
  // Alpha decides the shared lowest bit, so that opaque stays opaque.
  cursor.write(1, fit.start[3]);
  cursor.write(1, fit.end[3]);
  writeIndices(cursor, fit);
}

export const bptcUnorm: BlockCodec = { family: 'BPTC', blockBytes: 16, decode: decodeUnorm, encode: encodeUnorm };

const bitOrders = new Map<FloatMode, number[]>();

/** For each endpoint bit of a mode in stream order: its place in `endpoints` times 16, plus its bit number. */
function bitOrder(mode: FloatMode): number[] {
  let order = bitOrders.get(mode);
  if (order) return order;
  order = [];
  for (const field of mode.fields.split(' ')) {
    const place = Number(field[1]) * 4 + 'rgb'.indexOf(field[0]);
    const [last, first = last] = field.slice(3).split('-').map(Number);
    const step = first <= last ? 1 : -1;
    for (let bit = first; bit !== last + step; bit += step) order.push(place * 16 + bit);
  }
  bitOrders.set(mode, order);
  return order;
}

function unquantize(value: number, bits: number, signed: boolean): number {
  if (bits >= (signed ? 16 : 15) || value === 0) return value;
  if (value < 0) return -unquantize(-value, bits, signed);
  if (value >= (1 << (signed ? bits - 1 : bits)) - 1) return signed ? 0x7fff : 0xffff;
  return ((value << 15) + 0x4000) >> (bits - 1);
}

function readFloatEndpoints(cursor: BitCursor, mode: FloatMode, signed: boolean): void {
  const { endpointBits, deltaBits } = mode;
  endpoints.fill(0);
  for (const bit of bitOrder(mode)) endpoints[bit >> 4] |= cursor.read(1) << (bit & 15);
  for (let c = 0; c < 3; c++) {
    const base = endpoints[c];
    for (let end = 0; end < mode.regions * 2; end++) {
      let value = endpoints[end * 4 + c];
      if (deltaBits && end > 0) value = (base + signExtend(value, deltaBits[c])) & ((1 << endpointBits) - 1);
      endpoints[end * 4 + c] = unquantize(signed ? signExtend(value, endpointBits) : value, endpointBits, signed);
    }
  }
}

function decodeFloat(bytes: Uint8Array, at: number, texels: BlockTexels, signed: boolean): void {
  const cursor = new BitCursor(bytes, at);
  const mode = FLOAT_MODES[cursor.read(bytes[at] & 2 ? 5 : 2)];
  if (!mode) {
    texels.fill(0);
    return;
  }
  readFloatEndpoints(cursor, mode, signed);
  const partition = mode.regions === 2 ? cursor.read(5) : 0;
  const indexBits = mode.regions === 2 ? 3 : 4;
  readIndices(cursor, indexBits, mode.regions, partition, firstIndices);
  for (let texel = 0; texel < 16; texel++) {
    const start = subsetOf(mode.regions, partition, texel) * 8;
    for (let c = 0; c < 3; c++) {
      const value = interpolate(endpoints[start + c], endpoints[start + 4 + c], firstIndices[texel], indexBits);
      texels[texel * 4 + c] = ((Math.abs(value) * 31) >> (signed ? 5 : 6)) | (value < 0 ? 0x8000 : 0);
    }
  }
}

/** Always mode 3: one region with 10-bit endpoints. */
function encodeFloat(texels: BlockTexels, bytes: Uint8Array, at: number, signed: boolean): void {
  const limit = signed ? 511 : 1023;
  const ordered = texels.map((half) => (half & 0x8000 ? (signed ? -(half & 0x7fff) : 0) : half));
  const fit = anchoredFit(ordered, 3);
  const cursor = new BitCursor(bytes, at);
  cursor.write(5, 3);
  for (const value of [...fit.start, ...fit.end]) {
    cursor.write(10, clamp(Math.trunc(value / (signed ? 62 : 31)), -limit, limit));
  }
  writeIndices(cursor, fit);
}

export function bptcFloat(signed: boolean): BlockCodec {
  return {
    family: 'BPTC',
    blockBytes: 16,
    decode: (bytes, at, texels) => decodeFloat(bytes, at, texels, signed),
    encode: (texels, bytes, at) => encodeFloat(texels, bytes, at, signed),
  };
}
