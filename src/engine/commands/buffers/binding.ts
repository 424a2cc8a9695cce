// §6.1: buffer names and binding points.
import * as GL from '../../../generated/constants.js';
import { BufferObject, type IndexedBufferBinding } from '../../model/buffer.js';
import type { Context } from '../../model/context.js';
import { fail, forEachIndependently, rejectType } from '../../model/rule.js';
import { requireBelow, requireNonNegative } from '../../model/rules/common.js';
import { feedbackRules } from '../../model/rules/transform-feedback.js';
import { vertexRules } from '../../model/rules/vertex-arrays.js';
import {
  bindingLimitName,
  bindingPoint,
  indexedBindingPoints,
  requireAlignedOffset,
  requireBindableRange,
  requireBindingsExist,
} from './targets.js';

const makeBuffer = (context: Context, name: number): BufferObject => new BufferObject(context, name);

/** The buffer that a bind names, made now if this is its first use. */
export function bufferToBind(context: Context, name: number): BufferObject | null {
  if (context.behaviors.bindsUnusedNames) context.group.buffers.claim(name);
  return name === 0 ? null : context.group.buffers.obtain(context, name, makeBuffer);
}

export function genBuffers(context: Context, n: number): number[] {
  return context.group.buffers.generate(n);
}

export function createBuffers(context: Context, n: number): number[] {
  return context.group.buffers.create(context, n, makeBuffer);
}

export function deleteBuffers(context: Context, n: number, buffers: ArrayLike<number>): void {
  context.group.buffers.delete(context, n, buffers, (buffer) => buffer.unmap());
}

export function isBuffer(context: Context, buffer: number): boolean {
  return context.group.buffers.find(buffer) !== null;
}

export function bindBuffer(context: Context, target: number, name: number): void {
  const point = bindingPoint(context, target);
  const buffer = bufferToBind(context, name);
  point.set(buffer);
  if (buffer !== null && point === context.vertices.strayElementBuffer) {
    context.warn(vertexRules.strayElementBuffer, { buffer });
  }
}

function changeableBindings(context: Context, target: number): IndexedBufferBinding[] {
  const bindings = indexedBindingPoints(context, target);
  const feedback = context.feedback.binding.object;
  if (target === GL.TRANSFORM_FEEDBACK_BUFFER && feedback.active) fail(feedbackRules.active, { feedback });
  return bindings;
}

export function bindIndexed(
  context: Context,
  target: number,
  index: number,
  name: number,
  offset = 0,
  size?: number,
): void {
  const bindings = changeableBindings(context, target);
  requireBelow('index', index, bindings.length, bindingLimitName(context, target));
  requireNonNegative('offset', offset);
  if (name !== 0 && size !== undefined) requireBindableRange(context, target, offset, size);
  // ARB_shader_storage_buffer_object makes no exception for buffer 0.
  if (target === GL.SHADER_STORAGE_BUFFER) requireAlignedOffset(context, target, offset);
  const buffer = bufferToBind(context, name);
  bindings[index].bind(buffer, buffer ? offset : 0, buffer ? (size ?? 0) : 0);
  bindingPoint(context, target).set(buffer);
}

export function bindBufferBase(context: Context, target: number, index: number, buffer: number): void {
  bindIndexed(context, target, index, buffer);
}

export const bindBufferRange: (
  context: Context,
  target: number,
  index: number,
  buffer: number,
  offset: number,
  size: number,
) => void = bindIndexed;

type List = ArrayLike<number> | null;

function bindMany(
  context: Context,
  target: number,
  first: number,
  count: number,
  names: List,
  offsets: List,
  sizes: List,
): void {
  const bindings = changeableBindings(context, target);
  requireBindingsExist(first, count, bindings.length, bindingLimitName(context, target));
  forEachIndependently(count, (index) => {
    if (!names) return bindings[first + index].bind(null, 0, 0);
    const name = names[index] >>> 0;
    const offset = offsets ? Math.trunc(offsets[index]) || 0 : 0;
    const size = sizes ? Math.trunc(sizes[index]) || 0 : 0;
    if (sizes) requireBindableRange(context, target, offset, size);
    if (name === 0) bindings[first + index].bind(null, 0, 0);
    else bindings[first + index].bind(context.group.buffers.require(name), offset, size);
  });
}

/** The other arrays of a multi-bind may be null only if its array of names is. */
export function requireCompanion(count: number, names: List, companion: List, parameter: string): void {
  if (count > 0 && names && !companion) rejectType(parameter, 'can be null only when buffers is null');
}

export function bindBuffersBase(context: Context, target: number, first: number, count: number, buffers: List): void {
  bindMany(context, target, first, count, buffers, null, null);
}

export function bindBuffersRange(
  context: Context,
  target: number,
  first: number,
  count: number,
  buffers: List,
  offsets: List,
  sizes: List,
): void {
  requireCompanion(count, buffers, offsets, 'offsets');
  requireCompanion(count, buffers, sizes, 'sizes');
  bindMany(context, target, first, count, buffers, offsets, sizes);
}
