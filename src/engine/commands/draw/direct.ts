// §10.4 and §13.3.3: the draws whose ranges the program gives.
import type { Context } from '../../model/context.js';
import { fail, rejectType } from '../../model/rule.js';
import { requireBelow, requireNonNegative } from '../../model/rules/common.js';
import { drawRules as rules } from '../../model/rules/draw.js';
import { feedbackRules } from '../../model/rules/transform-feedback.js';
import type { Bytes } from '../../model/values.js';
import { stageIndices, type Indices } from './client-indices.js';
import { prepareArrays, prepareElements, submit } from './submit.js';

type List = ArrayLike<number>;

export function drawArraysInstancedBaseInstance(
  context: Context,
  mode: number,
  first: number,
  count: number,
  instances = 1,
  baseInstance = 0,
): void {
  requireNonNegative('first', first);
  requireNonNegative('count', count);
  requireNonNegative('instancecount', instances);
  submit(context, prepareArrays(context, mode), first, count, instances, 0, baseInstance, 0);
}

export function drawElementsInstancedBaseVertexBaseInstance(
  context: Context,
  mode: number,
  count: number,
  type: number,
  indices: Indices,
  instances = 1,
  baseVertex = 0,
  baseInstance = 0,
): void {
  requireNonNegative('count', count);
  requireNonNegative('instancecount', instances);
  const isOffset = typeof indices === 'number';
  if (isOffset) requireNonNegative('indices', indices);
  // With client arrays, an empty draw may have a null pointer.
  const cache = prepareElements(context, mode, type, isOffset && (count > 0 || !context.behaviors.hasClientArrays));
  const offset = isOffset ? indices : stageIndices(context, cache, indices, count);
  submit(context, cache, offset, count, instances, baseVertex, baseInstance, 0);
}

export {
  drawArraysInstancedBaseInstance as drawArrays,
  drawArraysInstancedBaseInstance as drawArraysInstanced,
  drawElementsInstancedBaseVertexBaseInstance as drawElements,
  drawElementsInstancedBaseVertexBaseInstance as drawElementsInstanced,
  drawElementsInstancedBaseVertexBaseInstance as drawElementsInstancedBaseVertex,
  drawRangeElementsBaseVertex as drawRangeElements,
  drawTransformFeedbackStreamInstanced as drawTransformFeedback,
  drawTransformFeedbackStreamInstanced as drawTransformFeedbackStream,
  multiDrawElementsBaseVertex as multiDrawElements,
};

export function drawElementsBaseVertex(
  context: Context,
  mode: number,
  count: number,
  type: number,
  indices: Indices,
  baseVertex: number,
): void {
  drawElementsInstancedBaseVertexBaseInstance(context, mode, count, type, indices, 1, baseVertex, 0);
}

export function drawElementsInstancedBaseInstance(
  context: Context,
  mode: number,
  count: number,
  type: number,
  indices: Indices,
  instances: number,
  baseInstance: number,
): void {
  drawElementsInstancedBaseVertexBaseInstance(context, mode, count, type, indices, instances, 0, baseInstance);
}

export function drawRangeElementsBaseVertex(
  context: Context,
  mode: number,
  start: number,
  end: number,
  count: number,
  type: number,
  indices: Indices,
  baseVertex = 0,
): void {
  if (end < start) fail(rules.reversedRange, { start, end });
  drawElementsBaseVertex(context, mode, count, type, indices, baseVertex);
}

/** The first `drawCount` entries of a multi-draw's array, as integers that are not negative. */
function entriesOf(parameter: string, values: List, drawCount: number): number[] {
  requireNonNegative('drawcount', drawCount);
  return Array.from({ length: drawCount }, (_, index) => {
    const value = parameter === 'indices' ? Math.trunc(values[index]) || 0 : values[index] | 0;
    requireNonNegative(parameter, value);
    return value;
  });
}

export function multiDrawArrays(context: Context, mode: number, first: List, count: List, drawCount: number): void {
  const firsts = entriesOf('first', first, drawCount);
  const counts = entriesOf('count', count, drawCount);
  const cache = prepareArrays(context, mode);
  for (let draw = 0; draw < drawCount; draw++) submit(context, cache, firsts[draw], counts[draw], 1, 0, 0, draw);
}

export function multiDrawElementsBaseVertex(
  context: Context,
  mode: number,
  count: List,
  type: number,
  indices: ArrayLike<Indices>,
  drawCount: number,
  baseVertex?: List | null,
): void {
  const counts = entriesOf('count', count, drawCount);
  const isOffsets = typeof (indices[0] ?? 0) === 'number';
  const offsets = isOffsets ? entriesOf('indices', indices as List, drawCount) : null;
  const cache = prepareElements(context, mode, type, isOffsets);
  if (baseVertex === null && drawCount > 0) rejectType('basevertex', 'must be an array, but is null');
  for (let draw = 0; draw < drawCount; draw++) {
    const offset = offsets?.[draw] ?? stageIndices(context, cache, indices[draw] as Bytes, counts[draw]);
    submit(context, cache, offset, counts[draw], 1, baseVertex ? baseVertex[draw] | 0 : 0, 0, draw);
  }
}

export function drawTransformFeedbackStreamInstanced(
  context: Context,
  mode: number,
  id: number,
  stream = 0,
  instances = 1,
): void {
  const { binding, names } = context.feedback;
  const feedback = id === 0 ? binding.fallback : names.requireValue(id);
  requireBelow('stream', stream, context.limits.MAX_VERTEX_STREAMS, 'MAX_VERTEX_STREAMS');
  requireNonNegative('instancecount', instances);
  const recorded = feedback.recordedVertices ?? fail(feedbackRules.neverEnded, { feedback });
  drawArraysInstancedBaseInstance(context, mode, 0, recorded[stream], instances, 0);
}

export function drawTransformFeedbackInstanced(context: Context, mode: number, id: number, instances: number): void {
  drawTransformFeedbackStreamInstanced(context, mode, id, 0, instances);
}
