// §6.2, §6.5 and §6.6: creating, writing, clearing, copying and reading data stores.
import * as GL from '../../../generated/constants.js';
import { clientLayout } from '../../formats/client.js';
import { convertPixel } from '../../formats/convert.js';
import { sizedFormat } from '../../formats/table.js';
import type { BufferObject } from '../../model/buffer.js';
import type { Context } from '../../model/context.js';
import { fail, rejectType } from '../../model/rule.js';
import { bufferRules as rules } from '../../model/rules/buffers.js';
import { failEnum, requireEnum, requireKnownBits, requireNonNegative } from '../../model/rules/common.js';
import { sanitizing } from '../../model/sanitizing.js';
import type { Pixels } from '../../model/values.js';
import { readBytes, requireBytes, writeBytes, type Bytes } from '../../model/values.js';
import { forms } from '../forms.js';
import { onePixel } from '../transfer/client-memory.js';
import { onBound, onNamed } from './forms.js';
import { bindingPoint, boundBuffer, requireRangeInside, requireRangeUnmapped, requireUnmapped } from './targets.js';

const USAGES = [
  GL.STATIC_DRAW,
  GL.DYNAMIC_DRAW,
  GL.STREAM_DRAW,
  GL.STATIC_READ,
  GL.DYNAMIC_READ,
  GL.STREAM_READ,
  GL.STATIC_COPY,
  GL.DYNAMIC_COPY,
  GL.STREAM_COPY,
];
const MAP_ACCESS = GL.MAP_READ_BIT | GL.MAP_WRITE_BIT;
const MUTABLE_FLAGS = MAP_ACCESS | GL.DYNAMIC_STORAGE_BIT;
const STORAGE_FLAGS = MUTABLE_FLAGS | GL.MAP_PERSISTENT_BIT | GL.MAP_COHERENT_BIT | GL.CLIENT_STORAGE_BIT;

/** Table 6.3. Queued draws keep the old store, so redefining a buffer never waits for them. */
function replaceStore(buffer: BufferObject, size: number, data: Bytes | null, usage: number, flags: number): void {
  if (buffer.immutable) fail(rules.redefinedStorage, { buffer });
  if (data !== null) requireBytes(data, size, 'data');
  const { memory, foreignProgram } = buffer.group;
  const isShared = foreignProgram !== null && (flags & GL.MAP_PERSISTENT_BIT) !== 0;
  const store = size === 0 ? null : memory.allocate(size, buffer.size, { wholePages: isShared });
  if (store !== null && data !== null) readBytes(data, store.write());
  buffer.unmap();
  memory.free(buffer.store);
  buffer.store = store;
  buffer.size = size;
  buffer.usage = usage;
  buffer.storageFlags = flags;
  buffer.changed();
}

function defineMutable(buffer: BufferObject, size: number, data: Bytes | null, usage: number): void {
  requireNonNegative('size', size);
  requireEnum('usage', usage, USAGES);
  replaceStore(buffer, size, data, usage, MUTABLE_FLAGS);
}

function defineImmutable(buffer: BufferObject, size: number, data: Bytes | null, flags: number): void {
  if (size <= 0) fail(rules.emptyStorage, { buffer, size });
  requireKnownBits('flags', flags, STORAGE_FLAGS);
  if (flags & GL.MAP_PERSISTENT_BIT && !(flags & MAP_ACCESS)) fail(rules.persistentWithoutAccess, { buffer });
  if (flags & GL.MAP_COHERENT_BIT && !(flags & GL.MAP_PERSISTENT_BIT))
    fail(rules.coherentWithoutPersistent, { buffer });
  replaceStore(buffer, size, data, GL.DYNAMIC_DRAW, flags);
  buffer.immutable = true;
}

function writeRange(buffer: BufferObject, offset: number, size: number, data: Bytes | null): void {
  requireRangeInside(buffer, offset, size);
  requireRangeUnmapped(buffer, offset, size);
  if (buffer.immutable && !(buffer.storageFlags & GL.DYNAMIC_STORAGE_BIT)) fail(rules.immutableStore, { buffer });
  if (size === 0) return;
  if (data === null) rejectType('data', `is null, but ${size} bytes are needed`);
  requireBytes(data, size, 'data');
  sanitizing.active?.writingBytes(buffer, offset, size);
  const bytes = buffer.store!.writeRange(offset, size);
  if (data instanceof Uint8Array && data.length === size) bytes.set(data, offset);
  else readBytes(data, bytes.subarray(offset, offset + size));
}

function readRange(buffer: BufferObject, offset: number, size: number, data?: Bytes): Uint8Array | undefined {
  requireRangeInside(buffer, offset, size);
  requireUnmapped(buffer);
  const destination = data ?? new Uint8Array(size);
  requireBytes(destination, size, 'data');
  sanitizing.active?.readingBytes(buffer, offset, size, 'program');
  if (size > 0) writeBytes(destination, buffer.store!.read().subarray(offset, offset + size));
  return data ? undefined : (destination as Uint8Array);
}

function clearRange(
  buffer: BufferObject,
  internalFormat: number,
  offset: number,
  size: number,
  format: number,
  type: number,
  data: Pixels,
): void {
  requireRangeInside(buffer, offset, size);
  requireRangeUnmapped(buffer, offset, size);
  const stored = sizedFormat(internalFormat);
  if (!stored?.bufferTexture) failEnum('internalformat for a buffer', internalFormat);
  const source = clientLayout(format, type);
  if (source?.format.aspect !== 'color' || source.format.legacy) fail(rules.clearSource, { format, type });
  const { bytes } = stored.pixel;
  if (offset % bytes !== 0 || size % bytes !== 0) fail(rules.clearMisaligned, { buffer, offset, size, bytes });
  if (typeof data === 'number' && data !== 0) rejectType('data', 'must be an array or null, not an offset');
  const value = data ? onePixel(data as Exclude<Pixels, number | null>, type, source.bytes) : null;
  if (size === 0) return;
  sanitizing.active?.writingBytes(buffer, offset, size);
  const range = buffer.store!.write().subarray(offset, offset + size);
  range.set(value ? convertPixel(value, source, stored.pixel) : new Uint8Array(bytes));
  for (let filled = bytes; filled < size; filled *= 2) range.copyWithin(filled, 0, filled);
}

function clearAll(buffer: BufferObject, internalFormat: number, format: number, type: number, data: Pixels): void {
  clearRange(buffer, internalFormat, 0, buffer.size, format, type, data);
}

function copyRange(source: BufferObject, destination: BufferObject, from: number, to: number, size: number): void {
  requireUnmapped(source);
  requireUnmapped(destination);
  requireRangeInside(source, from, size);
  requireRangeInside(destination, to, size);
  if (source === destination && Math.abs(from - to) < size) {
    fail(rules.overlappingCopy, { buffer: source, offset: from, to, size });
  }
  sanitizing.active?.copyingBytes(source, from, destination, to, size);
  if (size > 0) destination.store!.write().set(source.store!.read().subarray(from, from + size), to);
}

const onBoundToClear = forms(
  (context: Context, target: number) =>
    bindingPoint(context, target).target ?? fail(rules.noneBoundToClear, { target }),
);

export const bufferData = onBound(defineMutable);
export const namedBufferData = onNamed(defineMutable);
export const bufferStorage = onBound(defineImmutable);
export const namedBufferStorage = onNamed(defineImmutable);
export const bufferSubData = onBound(writeRange);
export const namedBufferSubData = onNamed(writeRange);
export const getBufferSubData = onBound(readRange);
export const getNamedBufferSubData = onNamed(readRange);
export const clearBufferSubData = onBoundToClear(clearRange);
export const clearNamedBufferSubData = onNamed(clearRange);
export const clearBufferData = onBoundToClear(clearAll);
export const clearNamedBufferData = onNamed(clearAll);

export function copyBufferSubData(
  context: Context,
  readTarget: number,
  writeTarget: number,
  from: number,
  to: number,
  size: number,
): void {
  copyRange(boundBuffer(context, readTarget), boundBuffer(context, writeTarget), from, to, size);
}

export function copyNamedBufferSubData(
  context: Context,
  readBuffer: number,
  writeBuffer: number,
  from: number,
  to: number,
  size: number,
): void {
  copyRange(context.group.buffers.require(readBuffer), context.group.buffers.require(writeBuffer), from, to, size);
}

/** Undefined bytes read as zero, so a program that relies on invalidated data fails here as it may on a GPU. */
export function invalidateBufferSubData(context: Context, name: number, offset: number, length: number): void {
  const buffer = context.group.buffers.requireValue(name);
  requireRangeInside(buffer, offset, length);
  requireRangeUnmapped(buffer, offset, length);
  context.sanitizer?.writingBytes(buffer, offset, length, 'invalidation');
  buffer.store?.writeRange(offset, length).fill(0, offset, offset + length);
}

export function invalidateBufferData(context: Context, name: number): void {
  invalidateBufferSubData(context, name, 0, context.group.buffers.requireValue(name).size);
}
