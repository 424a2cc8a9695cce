/** The program's side of a pixel transfer: an array or a pixel buffer, laid out by the storage modes (§8.4, §18.2.9). */
import * as GL from '../../../generated/constants.js';
import { clientFormat, clientLayout, clientType, type ClientLayout } from '../../formats/client.js';
import type { Conversion } from '../../formats/convert.js';
import { isIntegerColor, type Format } from '../../formats/format.js';
import type { ByteBox, Extent, PixelBox } from '../../formats/pixel-box.js';
import { copyRows, flipRows, scratchBox, swapBytes } from '../../formats/pixel-box.js';
import type { PixelLayout } from '../../formats/pixel-layout.js';
import { encodeHalf } from '../../formats/small-floats.js';
import type { BufferObject } from '../../model/buffer.js';
import type { Context } from '../../model/context.js';
import { ForeignPointer } from '../../model/foreign.js';
import type { Access } from '../../model/pixels/texels.js';
import type { PixelStore } from '../../model/pixels/transfer-settings.js';
import { fail, rejectType, requireByteLength } from '../../model/rule.js';
import { commonRules, failEnum, requireNonNegative } from '../../model/rules/common.js';
import { transferRules as rules } from '../../model/rules/transfer.js';
import { sanitizing } from '../../model/sanitizing.js';
import type { Pixels } from '../../model/values.js';
import { readBytes } from '../../model/values.js';
import type { NumberArray } from '../../registry/types.js';
import { explainSpread, placeBlocks, placePixels, type Placement } from './placement.js';

/** Client memory, a buffer offset or a null pointer; `undefined` asks for a new array. */
export type Destination = Uint8Array | ForeignPointer | number | null | undefined;

export const UNBOUNDED = Infinity;

/** A valid `format` and `type`, with the layout that they make. */
export interface Transfer {
  readonly format: number;
  readonly type: number;
  readonly layout: ClientLayout;
}

export function requireTransfer(context: Context, format: number, type: number): Transfer {
  const layout = clientLayout(format, type);
  const described = layout?.format ?? clientFormat(format);
  if (!layout && !clientType(type)) failEnum('pixel type', type);
  if (!described || (described.legacy && !context.behaviors.hasLuminancePixels)) failEnum('pixel format', format);
  if (layout) return { format, type, layout };
  if (format === GL.DEPTH_STENCIL) {
    failEnum('type for DEPTH_STENCIL', type, [GL.UNSIGNED_INT_24_8, GL.FLOAT_32_UNSIGNED_INT_24_8_REV]);
  }
  fail(rules.formatAndType, { format, type });
}

export function requireUpload(context: Context, format: number, type: number): Transfer {
  return context.profile.imageHook?.indexTransfer(context, format, type) ?? requireTransfer(context, format, type);
}

/** The pixels must be of the image's kind: the same aspect, unless `alsoFits`, and integers exactly if it is. */
export function requireConvertible(
  transfer: Transfer,
  image: { format: Format; internalFormat: number },
  alsoFits = false,
): void {
  const { aspect, integer } = transfer.layout.format;
  if ((alsoFits || aspect === image.format.aspect) && integer === isIntegerColor(image.format)) return;
  const { internalFormat } = image;
  fail(rules.formatMismatch, { format: transfer.format, internalFormat, suitable: image.format.clientFormat });
}

function arrayTypeOf(type: number): { new (source: number | ArrayBuffer): NumberArray; BYTES_PER_ELEMENT: number } {
  const { elementBytes, encoding, depthStencil } = clientType(type)!;
  if (encoding === 'float' && elementBytes === 4 && !depthStencil) return Float32Array;
  const types = encoding === 'snorm' ? [Int8Array, Int16Array, Int32Array] : [Uint8Array, Uint16Array, Uint32Array];
  return types[elementBytes >> 1];
}

/** Runs an allocation of JavaScript memory, which can fail like any other. */
function allocating<Result>(bytes: number, allocate: () => Result): Result {
  try {
    return allocate();
  } catch {
    fail(commonRules.outOfMemory, { bytes, reason: 'JavaScript has no array of that size to give' });
  }
}

export function requireScratch(layout: PixelLayout, extent: Extent): PixelBox {
  return allocating(layout.bytes * extent.width * extent.height * extent.depth, () => scratchBox(layout, extent));
}

/** A plain array holds elements of `type`; half floats are given as their values. */
function bytesOfElements(pixels: Uint8Array | readonly number[], type: number): Uint8Array {
  if (pixels instanceof Uint8Array) return pixels;
  const elements = new (arrayTypeOf(type))(pixels.length);
  elements.set(type === GL.HALF_FLOAT ? pixels.map(encodeHalf) : pixels);
  if (type === GL.FLOAT_32_UNSIGNED_INT_24_8_REV) {
    const floats = new Float32Array(elements.buffer);
    for (let index = 0; index < pixels.length; index += 2) floats[index] = pixels[index];
  }
  return new Uint8Array(elements.buffer);
}

/** The value that a clear command takes. */
export function onePixel(data: Exclude<Pixels, number | null>, type: number, pixelBytes: number): Uint8Array {
  if (data instanceof ForeignPointer) return readBytes(data, new Uint8Array(pixelBytes));
  const bytes = bytesOfElements(data, type);
  requireByteLength(bytes.length, pixelBytes, 'data');
  return bytes;
}

/** A tightly packed stand-in for pixels in another process. */
interface StagedBox extends ByteBox {
  readonly foreign?: { readonly pointer: ForeignPointer; readonly placement: Placement };
}

function stage(pointer: ForeignPointer, placement: Placement, access: Access): StagedBox {
  const { rowBytes, height, depth } = placement;
  const size = rowBytes * height * depth;
  const bytes = allocating(size, () => new Uint8Array(size));
  const box = {
    bytes,
    offset: 0,
    rowStride: rowBytes,
    sliceStride: rowBytes * height,
    foreign: { pointer, placement },
  };
  if (access === 'read' && size > 0) pointer.copyRows('read', placement, box, rowBytes, height, depth);
  return box;
}

/** Call once part of a packed box has been written. If the box stands in for the program's memory, that gets the part. */
export function deliver(box: StagedBox, rowBytes: number, height: number, depth: number): void {
  if (!box.foreign || rowBytes * height * depth === 0) return;
  const { pointer, placement } = box.foreign;
  const [x, y] = [box.offset % box.rowStride, Math.floor(box.offset / box.rowStride)];
  const there = { ...placement, offset: placement.offset + y * placement.rowStride + x };
  pointer.copyRows('write', there, box, rowBytes, height, depth);
}

function boxAt(bytes: Uint8Array, start: number, { offset, rowStride, sliceStride }: Placement): ByteBox {
  return { bytes, offset: start + offset, rowStride, sliceStride };
}

function locateInBuffer(
  buffer: BufferObject,
  pixels: Pixels,
  placement: Placement,
  type: number,
  access: Access,
): ByteBox {
  if (typeof pixels === 'object' && pixels !== null) {
    fail(rules.arrayWhileBufferBound, { buffer, binding: `PIXEL_${access === 'read' ? 'UN' : ''}PACK_BUFFER` });
  }
  const offset = pixels ?? 0;
  const multiple = clientType(type)!.elementBytes;
  if (buffer.blockedByMapping) fail(rules.bufferMapped, { buffer });
  if (offset % multiple !== 0) fail(rules.bufferOffset, { offset, multiple });
  if (placement.end > 0 && (offset < 0 || offset + placement.end > buffer.size)) {
    const advice = explainSpread(placement, access === 'read' ? 'UNPACK' : 'PACK');
    fail(rules.pastBuffer, { buffer, offset, bytes: placement.end, advice });
  }
  if (access === 'read') sanitizing.active?.readingBytes(buffer, offset, placement.end, 'pixels');
  return boxAt(buffer.store?.[access]() ?? new Uint8Array(0), offset, placement);
}

/** `null` for a null pointer, which only the commands that define an image can do without. */
function locateInArray(
  pixels: Pixels,
  placement: Placement,
  type: number,
  nullable: boolean,
  mode: 'PACK' | 'UNPACK',
): ByteBox | null {
  if (pixels === null || pixels === 0) {
    if (nullable || placement.end === 0) return null;
    rejectType('pixels', 'is null, and no pixel buffer is bound');
  }
  if (typeof pixels === 'number') rejectType('pixels', `is the offset ${pixels}, but no pixel buffer is bound`);
  if (pixels instanceof ForeignPointer) return stage(pixels, placement, mode === 'UNPACK' ? 'read' : 'write');
  const bytes = bytesOfElements(pixels, type);
  if (bytes.length < placement.end)
    requireByteLength(bytes.length, placement.end, 'pixels', explainSpread(placement, mode));
  return boxAt(bytes, 0, placement);
}

export function locateSource(
  context: Context,
  pixels: Pixels,
  placement: Placement,
  type: number,
  nullable: boolean,
): ByteBox | null {
  const buffer = context.buffers.pixelUnpack.target;
  return buffer
    ? locateInBuffer(buffer, pixels, placement, type, 'read')
    : locateInArray(pixels, placement, type, nullable, 'UNPACK');
}

/** The pixels as the program gave them, or `null` if there are none. It checks everything and changes nothing. */
export function fetchPixels(
  context: Context,
  { type, layout }: Transfer,
  extent: Extent,
  dimensions: number,
  pixels: Pixels,
  nullable: boolean,
): PixelBox | null {
  const { unpack, flipY } = context.transfer;
  const located = locateSource(context, pixels, placePixels(unpack, layout.bytes, extent, dimensions), type, nullable);
  if (located === null) return null;
  let box: PixelBox = { layout, ...located };
  if (unpack.swapBytes && layout.elementBytes > 1) {
    box = requireScratch(layout, extent);
    copyRows(located, box, extent.width * layout.bytes, extent.height, extent.depth);
    swapBytes(box, layout.elementBytes, extent);
  }
  return flipY ? flipRows(box, extent.height) : box;
}

/** As `fetchPixels`, and then through the profile's transfer operations. */
export function unpackPixels(
  context: Context,
  transfer: Transfer,
  extent: Extent,
  dimensions: number,
  pixels: Pixels,
  nullable: boolean,
): PixelBox | null {
  return (context.profile.imageHook?.unpack ?? fetchPixels)(context, transfer, extent, dimensions, pixels, nullable);
}

export function unpackConversion(context: Context, { layout }: Transfer): Conversion {
  return { alpha: layout.color[3] && !layout.format.integer ? context.transfer.alpha : undefined };
}

function placeWholeBlocks(store: PixelStore, blockBytes: number, blocks: Extent, dimensions: number): Placement {
  const skips = [
    store.skipPixels % store.blockWidth,
    store.skipRows % store.blockHeight,
    dimensions === 3 ? store.skipImages % store.blockDepth : 0,
  ];
  if (store.blockSize > 0 && skips.some((rest) => rest > 0)) fail(rules.unalignedSkip);
  return placeBlocks(store, blockBytes, blocks, dimensions);
}

export function unpackBlocks(
  context: Context,
  blockBytes: number,
  blocks: Extent,
  dimensions: number,
  data: Pixels,
  nullable: boolean,
): ByteBox | null {
  const placement = placeWholeBlocks(context.transfer.unpack, blockBytes, blocks, dimensions);
  return locateSource(context, data, placement, GL.UNSIGNED_BYTE, nullable);
}

/** Where a command puts its pixels, and what it then returns. */
export interface Packing<Box> {
  readonly box: Box;
  readonly result: NumberArray | undefined;
}

export function locateTarget(
  context: Context,
  placement: Placement,
  type: number,
  bufSize: number,
  to: Destination,
): Packing<ByteBox> {
  requireNonNegative('bufSize', bufSize);
  const buffer = context.buffers.pixelPack.target;
  if (buffer && to !== undefined)
    return { box: locateInBuffer(buffer, to, placement, type, 'write'), result: undefined };
  if (placement.end > bufSize) fail(rules.pastBufSize, { bytes: placement.end, bufSize });
  if (to !== undefined) {
    return {
      box: locateInArray(to, placement, type, false, 'PACK') ?? boxAt(new Uint8Array(0), 0, placement),
      result: undefined,
    };
  }
  const Elements = arrayTypeOf(type);
  return allocating(placement.end, () => {
    const bytes = new Uint8Array(Math.ceil(placement.end / Elements.BYTES_PER_ELEMENT) * Elements.BYTES_PER_ELEMENT);
    return { box: boxAt(bytes, 0, placement), result: new Elements(bytes.buffer) };
  });
}

/** Call `finishPacking` on the part of the box that was written. */
export function packPixels(
  context: Context,
  { type, layout }: Transfer,
  extent: Extent,
  dimensions: number,
  bufSize: number,
  to: Destination,
): Packing<PixelBox> {
  const placement = placePixels(context.transfer.pack, layout.bytes, extent, dimensions);
  const { box, result } = locateTarget(context, placement, type, bufSize, to);
  return { box: { layout, ...box }, result };
}

export function finishPacking(context: Context, { layout }: Transfer, box: PixelBox, extent: Extent): void {
  if (context.transfer.pack.swapBytes && layout.elementBytes > 1) swapBytes(box, layout.elementBytes, extent);
  deliver(box, extent.width * layout.bytes, extent.height, extent.depth);
}

export function packBlocks(
  context: Context,
  blockBytes: number,
  blocks: Extent,
  dimensions: number,
  bufSize: number,
  to: Destination,
): Packing<ByteBox> {
  const placement = placeWholeBlocks(context.transfer.pack, blockBytes, blocks, dimensions);
  return locateTarget(context, placement, GL.UNSIGNED_BYTE, bufSize, to);
}
