import type { PixelLayout } from './pixel-layout.js';

export interface Extent {
  readonly width: number;
  readonly height: number;
  readonly depth: number;
}

export interface Region extends Extent {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** Rows and slices somewhere in a byte array. A negative `rowStride` runs the rows downwards. */
export interface ByteBox {
  readonly bytes: Uint8Array;
  readonly offset: number;
  readonly rowStride: number;
  readonly sliceStride: number;
}

export interface PixelBox extends ByteBox {
  readonly layout: PixelLayout;
}

export function isEmpty(extent: Extent): boolean {
  return extent.width === 0 || extent.height === 0 || extent.depth === 0;
}

export function wholeRegion({ width, height, depth }: Extent): Region {
  return { x: 0, y: 0, z: 0, width, height, depth };
}

export function rowStart(box: ByteBox, y: number, z: number): number {
  return box.offset + y * box.rowStride + z * box.sliceStride;
}

/** The box whose first pixel is at (x, y, z) of `box`. */
export function shiftBox(box: PixelBox, x: number, y: number, z: number): PixelBox {
  return { ...box, offset: rowStart(box, y, z) + x * box.layout.bytes };
}

/** The first `height` rows of `box`, last row first. */
export function flipRows(box: PixelBox, height: number): PixelBox {
  return { ...box, offset: rowStart(box, height - 1, 0), rowStride: -box.rowStride };
}

/** Zeroed, tightly packed pixels outside device memory. */
export function scratchBox(layout: PixelLayout, { width, height, depth }: Extent): PixelBox {
  const rowStride = width * layout.bytes;
  const sliceStride = rowStride * height;
  return { bytes: new Uint8Array(sliceStride * depth), offset: 0, rowStride, sliceStride, layout };
}

export function dataViewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function copyRows(from: ByteBox, to: ByteBox, rowBytes: number, height: number, depth: number): void {
  const adjacent = from.rowStride === rowBytes && to.rowStride === rowBytes;
  const runBytes = adjacent ? rowBytes * height : rowBytes;
  const runs = adjacent ? 1 : height;
  for (let z = 0; z < depth; z++) {
    for (let y = 0; y < runs; y++) {
      const start = rowStart(from, y, z);
      to.bytes.set(from.bytes.subarray(start, start + runBytes), rowStart(to, y, z));
    }
  }
}

/** Repeats one pixel over a box. */
export function fillBox(box: ByteBox, pixel: Uint8Array, { width, height, depth }: Extent): void {
  if (width === 0 || height === 0 || depth === 0) return;
  const { bytes, offset } = box;
  const rowBytes = width * pixel.length;
  bytes.set(pixel, offset);
  for (let filled = pixel.length; filled < rowBytes; filled *= 2) {
    bytes.copyWithin(offset + filled, offset, offset + Math.min(filled, rowBytes - filled));
  }
  for (let z = 0; z < depth; z++) {
    for (let y = 0; y < height; y++) bytes.copyWithin(rowStart(box, y, z), offset, offset + rowBytes);
  }
}

/** Reverses the bytes of each element, in place (OpenGL 4.6 table 8.4). */
export function swapBytes(box: PixelBox, elementBytes: number, { width, height, depth }: Extent): void {
  const data = dataViewOf(box.bytes);
  for (let z = 0; z < depth; z++) {
    for (let y = 0; y < height; y++) {
      const start = rowStart(box, y, z);
      const end = start + width * box.layout.bytes;
      for (let at = start; at < end; at += elementBytes) {
        if (elementBytes === 2) data.setUint16(at, data.getUint16(at), true);
        else if (elementBytes === 4) data.setUint32(at, data.getUint32(at), true);
      }
    }
  }
}
