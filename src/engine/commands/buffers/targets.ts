import * as GL from '../../../generated/constants.js';
import type { BufferObject, IndexedBufferBinding } from '../../model/buffer.js';
import type { Context } from '../../model/context.js';
import type { Limits } from '../../model/limits.js';
import type { Reference } from '../../model/reference.js';
import { fail } from '../../model/rule.js';
import { bufferRules as rules } from '../../model/rules/buffers.js';
import { failEnum, requireNonNegative } from '../../model/rules/common.js';

/** Table 6.1. */
export function bindingPoint(context: Context, target: number): Reference<BufferObject> {
  const { buffers } = context;
  // prettier-ignore
  switch (target) {
    case GL.ARRAY_BUFFER: return buffers.array;
    case GL.ELEMENT_ARRAY_BUFFER: return context.vertices.elementBuffer;
    case GL.UNIFORM_BUFFER: return buffers.uniform;
    case GL.ATOMIC_COUNTER_BUFFER: return buffers.atomicCounter;
    case GL.COPY_READ_BUFFER: return buffers.copyRead;
    case GL.COPY_WRITE_BUFFER: return buffers.copyWrite;
    case GL.DISPATCH_INDIRECT_BUFFER: return buffers.dispatchIndirect;
    case GL.DRAW_INDIRECT_BUFFER: return buffers.drawIndirect;
    case GL.PARAMETER_BUFFER: return buffers.parameter;
    case GL.PIXEL_PACK_BUFFER: return buffers.pixelPack;
    case GL.PIXEL_UNPACK_BUFFER: return buffers.pixelUnpack;
    case GL.QUERY_BUFFER: return buffers.query;
    case GL.SHADER_STORAGE_BUFFER: return buffers.shaderStorage;
    case GL.TEXTURE_BUFFER: return buffers.texture;
    case GL.TRANSFORM_FEEDBACK_BUFFER: return buffers.transformFeedback;
    default: return failEnum('buffer target', target);
  }
}

export function boundBuffer(context: Context, target: number): BufferObject {
  return bindingPoint(context, target).target ?? fail(rules.noneBound, { target });
}

const INDEXED_TARGETS = [
  GL.UNIFORM_BUFFER,
  GL.SHADER_STORAGE_BUFFER,
  GL.ATOMIC_COUNTER_BUFFER,
  GL.TRANSFORM_FEEDBACK_BUFFER,
];

/** Table 6.5. */
export function indexedBindingPoints(context: Context, target: number): IndexedBufferBinding[] {
  if (target === GL.UNIFORM_BUFFER) return context.buffers.indexedUniform;
  if (target === GL.SHADER_STORAGE_BUFFER) return context.buffers.indexedShaderStorage;
  if (target === GL.ATOMIC_COUNTER_BUFFER) return context.buffers.indexedAtomicCounter;
  if (target === GL.TRANSFORM_FEEDBACK_BUFFER) return context.feedback.binding.object.buffers;
  return failEnum('indexed buffer target', target, INDEXED_TARGETS);
}

export function bindingLimitName({ features }: Context, target: number): string {
  if (target === GL.UNIFORM_BUFFER) return 'MAX_UNIFORM_BUFFER_BINDINGS';
  if (target === GL.SHADER_STORAGE_BUFFER) return 'MAX_SHADER_STORAGE_BUFFER_BINDINGS';
  if (target === GL.ATOMIC_COUNTER_BUFFER) return 'MAX_ATOMIC_COUNTER_BUFFER_BINDINGS';
  return features.has('es3') ? 'MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS' : 'MAX_TRANSFORM_FEEDBACK_BUFFERS';
}

function offsetAlignment(limits: Limits, target: number): number {
  if (target === GL.UNIFORM_BUFFER) return limits.UNIFORM_BUFFER_OFFSET_ALIGNMENT;
  return target === GL.SHADER_STORAGE_BUFFER ? limits.SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT : 4;
}

export function requireAlignedOffset({ limits }: Context, target: number, offset: number): void {
  const alignment = offsetAlignment(limits, target);
  if (offset % alignment !== 0) fail(rules.misalignedRange, { target, parameter: 'offset', value: offset, alignment });
}

/** §6.7.1. A range may reach past the end of its buffer, whose size can still change. */
export function requireBindableRange(context: Context, target: number, offset: number, size: number): void {
  requireNonNegative('offset', offset);
  if (size <= 0) fail(rules.emptyRange, { size });
  requireAlignedOffset(context, target, offset);
  if (target === GL.TRANSFORM_FEEDBACK_BUFFER && size % 4 !== 0) {
    fail(rules.misalignedRange, { target, parameter: 'size', value: size, alignment: 4 });
  }
}

export function requireBindingsExist(first: number, count: number, limit: number, name: string): void {
  requireNonNegative('count', count);
  if (first + count > limit) fail(rules.bindingsPastLimit, { first, count, limit, name });
}

export function requireRangeInside(buffer: BufferObject, offset: number, size: number): void {
  requireNonNegative('offset', offset);
  requireNonNegative('size', size);
  if (offset + size > buffer.size) fail(rules.rangeOutside, { buffer, offset, size });
}

export function requireUnmapped(buffer: BufferObject): void {
  if (buffer.blockedByMapping) fail(rules.mapped, { buffer });
}

export function requireRangeUnmapped(buffer: BufferObject, offset: number, size: number): void {
  const { mapping } = buffer;
  if (mapping && size > 0 && offset < mapping.offset + mapping.length && mapping.offset < offset + size) {
    requireUnmapped(buffer);
  }
}
