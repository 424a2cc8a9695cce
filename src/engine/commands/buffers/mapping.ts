// §6.3: mapping and unmapping.
import * as GL from '../../../generated/constants.js';
import type { BufferObject } from '../../model/buffer.js';
import { fail } from '../../model/rule.js';
import { bufferRules as rules } from '../../model/rules/buffers.js';
import { requireEnum, requireKnownBits, requireNonNegative } from '../../model/rules/common.js';
import { sanitizing } from '../../model/sanitizing.js';
import { onBound, onNamed } from './forms.js';
import { requireRangeInside } from './targets.js';

/** By the two lowest access bits, less one. */
export const ACCESS_ENUMS = [GL.READ_ONLY, GL.WRITE_ONLY, GL.READ_WRITE];
export const READ_OR_WRITE = GL.MAP_READ_BIT | GL.MAP_WRITE_BIT;
const DISCARDING = GL.MAP_INVALIDATE_RANGE_BIT | GL.MAP_INVALIDATE_BUFFER_BIT;
const NEEDING_STORAGE_FLAG = READ_OR_WRITE | GL.MAP_PERSISTENT_BIT | GL.MAP_COHERENT_BIT;
const ACCESS_BITS = NEEDING_STORAGE_FLAG | DISCARDING | GL.MAP_FLUSH_EXPLICIT_BIT | GL.MAP_UNSYNCHRONIZED_BIT;

function accessProblem(access: number): string | null {
  if (!(access & READ_OR_WRITE)) return 'has neither MAP_READ_BIT nor MAP_WRITE_BIT';
  if (access & GL.MAP_READ_BIT && access & (DISCARDING | GL.MAP_UNSYNCHRONIZED_BIT)) {
    return 'combines MAP_READ_BIT with an invalidate bit or MAP_UNSYNCHRONIZED_BIT';
  }
  if (access & GL.MAP_FLUSH_EXPLICIT_BIT && !(access & GL.MAP_WRITE_BIT)) {
    return 'has MAP_FLUSH_EXPLICIT_BIT without MAP_WRITE_BIT';
  }
  return null;
}

function mapRange(buffer: BufferObject, offset: number, length: number, access: number): Uint8Array {
  requireKnownBits('access', access, ACCESS_BITS);
  requireRangeInside(buffer, offset, length);
  if (length === 0) fail(rules.emptyMapping, { buffer });
  if (buffer.mapping) fail(rules.alreadyMapped, { buffer });
  const problem = accessProblem(access);
  if (problem) fail(rules.contradictoryAccess, { buffer, problem });
  const bits = access & NEEDING_STORAGE_FLAG & ~buffer.storageFlags;
  if (bits) fail(rules.accessNotInStorage, { buffer, bits });

  const store = buffer.store!;
  const persistent = (access & GL.MAP_PERSISTENT_BIT) !== 0;
  const range = (persistent ? store.write() : store.read()).subarray(offset, offset + length);
  const view = persistent ? range : range.slice();
  store.exposed = persistent;
  buffer.mapping = { offset, length, access, view };
  buffer.group.foreignProgram?.mapped(buffer);
  sanitizing.active?.mapped(buffer);
  buffer.changed();
  return view;
}

function mapAll(buffer: BufferObject, access: number): Uint8Array {
  requireEnum('access', access, ACCESS_ENUMS);
  return mapRange(buffer, 0, buffer.size, ACCESS_ENUMS.indexOf(access) + 1);
}

function flushRange(buffer: BufferObject, offset: number, size: number): void {
  requireNonNegative('offset', offset);
  requireNonNegative('length', size);
  const mapping = buffer.mapping ?? fail(rules.notMapped, { buffer });
  if (!(mapping.access & GL.MAP_FLUSH_EXPLICIT_BIT)) fail(rules.flushNotExplicit, { buffer });
  if (offset + size > mapping.length) fail(rules.flushOutside, { buffer, offset, size });
  // The view is empty if the program has transferred its memory away.
  if (buffer.blockedByMapping && mapping.view.length > 0) {
    mapping.fetch?.(offset, size);
    sanitizing.active?.writingBytes(buffer, mapping.offset + offset, size);
    buffer
      .store!.writeRange(mapping.offset + offset, size)
      .set(mapping.view.subarray(offset, offset + size), mapping.offset + offset);
  }
}

function unmap(buffer: BufferObject): boolean {
  if (!buffer.mapping) fail(rules.notMapped, { buffer });
  buffer.unmap();
  return true;
}

export const mapBufferRange = onBound(mapRange);
export const mapNamedBufferRange = onNamed(mapRange);
export const mapBuffer = onBound(mapAll);
export const mapNamedBuffer = onNamed(mapAll);
export const flushMappedBufferRange = onBound(flushRange);
export const flushMappedNamedBufferRange = onNamed(flushRange);
export const unmapBuffer = onBound(unmap);
export const unmapNamedBuffer = onNamed(unmap);
