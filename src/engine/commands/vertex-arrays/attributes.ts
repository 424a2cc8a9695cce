// §10.3.2 to §10.3.6: formats, buffer bindings, divisors and primitive restart.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { DIRTY_ASSEMBLY } from '../../model/dirty.js';
import { fail, forEachIndependently, requireLength } from '../../model/rule.js';
import { requireAtMost, requireBelow, requireEnum, requireNonNegative } from '../../model/rules/common.js';
import { vertexRules as rules } from '../../model/rules/vertex-arrays.js';
import type { Bytes } from '../../model/values.js';
import type {
  AttributeKind,
  VertexArrayObject,
  VertexAttribute,
  VertexBufferBinding,
} from '../../model/vertex-array.js';
import { bufferToBind, requireCompanion } from '../buffers/binding.js';
import { requireBindingsExist } from '../buffers/targets.js';
import { forms } from '../forms.js';
import { elementBytes, requireFormat } from './formats.js';
import { boundOrStrayArray, boundVertexArray, namedVertexArray } from './objects.js';

type List = ArrayLike<number> | null;

const onNamed = forms(namedVertexArray);

function onBound<Rest extends unknown[]>(
  body: (array: VertexArrayObject, ...rest: Rest) => void,
  find = boundVertexArray,
): (context: Context, ...rest: Rest) => void {
  return (context, ...rest) => body(find(context), ...rest);
}

export function attributeAt(array: VertexArrayObject, index: number): VertexAttribute {
  requireBelow('attribute index', index, array.attributes.length, 'MAX_VERTEX_ATTRIBS');
  return array.attributes[index];
}

export function bindingAt(array: VertexArrayObject, index: number): VertexBufferBinding {
  requireBelow('binding index', index, array.bindings.length, 'MAX_VERTEX_ATTRIB_BINDINGS');
  return array.bindings[index];
}

function requireOffsetAndStride({ limits }: VertexArrayObject, offset: number, stride: number): void {
  requireNonNegative('offset', offset);
  requireNonNegative('stride', stride);
  requireAtMost('stride', stride, limits.MAX_VERTEX_ATTRIB_STRIDE, 'MAX_VERTEX_ATTRIB_STRIDE');
}

function setFormat(
  array: VertexArrayObject,
  index: number,
  size: number,
  type: number,
  normalized: boolean,
  relativeOffset: number,
  kind: AttributeKind = 'float',
): void {
  const attribute = attributeAt(array, index);
  requireFormat(kind, size, type, normalized);
  requireAtMost(
    'relativeoffset',
    relativeOffset,
    array.limits.MAX_VERTEX_ATTRIB_RELATIVE_OFFSET,
    'MAX_VERTEX_ATTRIB_RELATIVE_OFFSET',
  );
  const sameType = attribute.kind === kind && attribute.type === type && attribute.normalized === normalized;
  if (sameType && attribute.size === size && attribute.relativeOffset === relativeOffset) return;
  attribute.kind = kind;
  attribute.size = size;
  attribute.type = type;
  attribute.normalized = normalized;
  attribute.relativeOffset = relativeOffset;
  array.changed();
}

function setIntegerFormat(array: VertexArrayObject, index: number, size: number, type: number, offset: number): void {
  setFormat(array, index, size, type, false, offset, 'integer');
}

function setDoubleFormat(array: VertexArrayObject, index: number, size: number, type: number, offset: number): void {
  setFormat(array, index, size, type, false, offset, 'double');
}

function setBindingIndex(array: VertexArrayObject, index: number, bindingIndex: number): void {
  const attribute = attributeAt(array, index);
  bindingAt(array, bindingIndex);
  if (attribute.bindingIndex === bindingIndex) return;
  attribute.bindingIndex = bindingIndex;
  array.changed();
}

function setBuffer(array: VertexArrayObject, index: number, buffer: number, offset: number, stride: number): void {
  const binding = bindingAt(array, index);
  requireOffsetAndStride(array, offset, stride);
  binding.bind(bufferToBind(array.owner!, buffer), offset, stride);
}

function setBuffers(
  array: VertexArrayObject,
  first: number,
  count: number,
  buffers: List,
  offsets: List,
  strides: List,
): void {
  requireCompanion(count, buffers, offsets, 'offsets');
  requireCompanion(count, buffers, strides, 'strides');
  requireBindingsExist(first, count, array.bindings.length, 'MAX_VERTEX_ATTRIB_BINDINGS');
  forEachIndependently(count, (index) => {
    const binding = array.bindings[first + index];
    if (!buffers) return binding.detach();
    const name = buffers[index] >>> 0;
    const offset = Math.trunc(offsets![index]) || 0;
    const stride = strides![index] | 0;
    requireOffsetAndStride(array, offset, stride);
    binding.bind(name === 0 ? null : array.group.buffers.require(name), offset, stride);
  });
}

function setDivisor(array: VertexArrayObject, index: number, divisor: number): void {
  const binding = bindingAt(array, index);
  if (binding.divisor === divisor) return;
  binding.divisor = divisor;
  array.changed();
}

function setEnabled(array: VertexArrayObject, index: number, enabled: boolean): void {
  const attribute = attributeAt(array, index);
  if (attribute.enabled === enabled) return;
  attribute.enabled = enabled;
  array.changed();
}

const enableArray = (array: VertexArrayObject, index: number): void => setEnabled(array, index, true);
const disableArray = (array: VertexArrayObject, index: number): void => setEnabled(array, index, false);

export const vertexAttribFormat = onBound(setFormat);
export const vertexArrayAttribFormat = onNamed(setFormat);
export const vertexAttribIFormat = onBound(setIntegerFormat);
export const vertexArrayAttribIFormat = onNamed(setIntegerFormat);
export const vertexAttribLFormat = onBound(setDoubleFormat);
export const vertexArrayAttribLFormat = onNamed(setDoubleFormat);
export const vertexAttribBinding = onBound(setBindingIndex);
export const vertexArrayAttribBinding = onNamed(setBindingIndex);
export const bindVertexBuffer = onBound(setBuffer);
export const vertexArrayVertexBuffer = onNamed(setBuffer);
export const bindVertexBuffers = onBound(setBuffers);
export const vertexArrayVertexBuffers = onNamed(setBuffers);
export const vertexBindingDivisor = onBound(setDivisor);
export const vertexArrayBindingDivisor = onNamed(setDivisor);
export const enableVertexAttribArray = onBound(enableArray, boundOrStrayArray);
export const enableVertexArrayAttrib = onNamed(enableArray);
export const disableVertexAttribArray = onBound(disableArray, boundOrStrayArray);
export const disableVertexArrayAttrib = onNamed(disableArray);

export function requirePointer(context: Context, stride: number, pointer: number | Bytes): void {
  const array = boundVertexArray(context);
  const isOffset = typeof pointer === 'number';
  requireOffsetAndStride(array, isOffset ? pointer : 0, stride);
  // Only the default vertex array can lead to client memory.
  if (context.buffers.array.target === null && (isOffset ? pointer !== 0 : array.name !== 0))
    fail(rules.noArrayBuffer, { pointer: isOffset ? pointer : 'an address' });
}

/** The array starts `skipped` bytes after the pointer. */
export function pointAt(
  context: Context,
  attribute: VertexAttribute,
  binding: VertexBufferBinding,
  stride: number,
  pointer: number | Bytes,
  skipped = 0,
): void {
  const memory = typeof pointer === 'number' ? null : pointer;
  attribute.stride = stride;
  attribute.pointer = (memory ? 0 : (pointer as number)) + skipped;
  binding.bind(
    context.buffers.array.target,
    attribute.pointer,
    stride || elementBytes(attribute.size, attribute.type),
    memory,
  );
  if (memory) context.vertices.hasClientArrays = true;
}

export function vertexAttribPointer(
  context: Context,
  index: number,
  size: number,
  type: number,
  normalized: boolean,
  stride: number,
  pointer: number | Bytes,
  kind: AttributeKind = 'float',
): void {
  requireBelow('attribute index', index, context.limits.MAX_VERTEX_ATTRIBS, 'MAX_VERTEX_ATTRIBS');
  const array = boundVertexArray(context);
  requirePointer(context, stride, pointer);
  setFormat(array, index, size, type, normalized, 0, kind);
  setBindingIndex(array, index, index);
  pointAt(context, array.attributes[index], array.bindings[index], stride, pointer);
}

export function vertexAttribIPointer(
  context: Context,
  index: number,
  size: number,
  type: number,
  stride: number,
  pointer: number,
): void {
  vertexAttribPointer(context, index, size, type, false, stride, pointer, 'integer');
}

export function vertexAttribLPointer(
  context: Context,
  index: number,
  size: number,
  type: number,
  stride: number,
  pointer: number,
): void {
  vertexAttribPointer(context, index, size, type, false, stride, pointer, 'double');
}

export function vertexAttribDivisor(context: Context, index: number, divisor: number): void {
  const array = boundOrStrayArray(context);
  setBindingIndex(array, index, index);
  setDivisor(array, index, divisor);
}

export function primitiveRestartIndex(context: Context, index: number): void {
  context.vertices.primitiveRestartIndex = index;
}

export function patchParameteri(context: Context, pname: number, value: number): void {
  requireEnum('pname', pname, [GL.PATCH_VERTICES]);
  if (value < 1 || value > context.limits.MAX_PATCH_VERTICES)
    fail(rules.patchSize, { value, limit: context.limits.MAX_PATCH_VERTICES });
  context.vertices.patch = { ...context.vertices.patch, vertices: value };
  context.changed(DIRTY_ASSEMBLY);
}

export function patchParameterfv(context: Context, pname: number, values: ArrayLike<number>): void {
  requireEnum('pname', pname, [GL.PATCH_DEFAULT_OUTER_LEVEL, GL.PATCH_DEFAULT_INNER_LEVEL]);
  const isOuter = pname === GL.PATCH_DEFAULT_OUTER_LEVEL;
  requireLength(values, isOuter ? 4 : 2, 'values');
  const [a, b, c, d] = [0, 1, 2, 3].map((index) => Math.fround(values[index]));
  const { patch } = context.vertices;
  context.vertices.patch = isOuter ? { ...patch, outer: [a, b, c, d] } : { ...patch, inner: [a, b] };
  context.changed(DIRTY_ASSEMBLY);
}
