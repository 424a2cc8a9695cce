import { prepareArrays, prepareElements, submit } from '../../../engine/commands/draw/submit.js';
import type { DrawCache } from '../../../engine/commands/draw/validation.js';
import { reserveFeedback } from '../../../engine/commands/embedded/feedback.js';
import { Vocabulary } from '../../../engine/commands/embedded/vocabulary.js';
import { fail } from '../../../engine/model/rule.js';
import { requireNonNegative } from '../../../engine/model/rules/common.js';
import { drawRules } from '../../../engine/model/rules/draw.js';
import * as GL from '../../../generated/constants.js';
import { int, int64, list, uint, uint64, type List } from '../idl.js';
import { command } from '../method.js';
import { rules } from '../rules.js';
import type { WebGLState } from '../state.js';
import { checkDrawState } from './draw-checks.js';

const indexTypes = new Vocabulary('index type', () => ({
  es2: [GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT],
  'es3 OES_element_index_uint': [GL.UNSIGNED_INT],
}));

function requireMode(mode: number): void {
  if (mode > GL.TRIANGLE_FAN) fail(drawRules.badMode, { mode });
}

function startArrays(state: WebGLState, mode: number): DrawCache {
  checkDrawState(state, mode, false);
  const cache = prepareArrays(state.context, mode);
  state.drawingBuffer.touch();
  return cache;
}

function startElements(state: WebGLState, mode: number, type: number): DrawCache {
  checkDrawState(state, mode, true);
  const cache = prepareElements(state.context, mode, type);
  state.drawingBuffer.touch();
  return cache;
}

function requireIndices(
  { context }: WebGLState,
  { call }: DrawCache,
  type: number,
  offset: number,
  count: number,
  instances: number,
): void {
  if (offset % call.indexBytes !== 0) fail(rules.misaligned, { parameter: 'offset', value: offset, type });
  const buffer = context.vertices.elementBuffer.target!;
  const end = offset + count * call.indexBytes;
  if (end > buffer.size && count > 0 && instances > 0) fail(rules.indicesOutside, { buffer, end });
}

function drawArrays(state: WebGLState, mode: number, first: number, count: number, instances = 1): void {
  const { context } = state;
  requireMode(mode);
  requireNonNegative('first', first);
  requireNonNegative('count', count);
  requireNonNegative('instanceCount', instances);
  const cache = startArrays(state, mode);
  if (cache.state!.feedback !== null) reserveFeedback(context, [count], [instances]);
  submit(context, cache, first, count, instances, 0, 0, 0);
}

function drawElements(
  state: WebGLState,
  mode: number,
  count: number,
  type: number,
  offset: number,
  instances = 1,
): void {
  requireMode(mode);
  indexTypes.require(state.context, type);
  requireNonNegative('count', count);
  requireNonNegative('offset', offset);
  requireNonNegative('instanceCount', instances);
  const cache = startElements(state, mode, type);
  requireIndices(state, cache, type, offset, count, instances);
  submit(state.context, cache, offset, count, instances, 0, 0, 0);
}

export const drawMethods = {
  drawArrays: command([uint, int, int], drawArrays),
  drawElements: command([uint, int, uint, int64], drawElements),
};

function requirePerVertexInput({ context }: WebGLState, mode: number): void {
  requireMode(mode);
  const { attributes, bindings } = context.vertices.binding.target!;
  const inputs = context.programs.current.target?.image?.linked.inputs;
  const advances = (index: number): boolean => attributes[index]?.enabled && bindings[index].divisor === 0;
  if (inputs && !inputs.some(({ location }) => advances(location))) fail(rules.onlyInstanced);
}

/** ANGLE_instanced_arrays, unlike WebGL 2, needs an attribute that advances with each vertex. */
export const instancedMethods1 = {
  drawArraysInstanced: command([uint, int, int, int], (state, mode, first, count, instances) => {
    if (count > 0 && instances > 0 && first >= 0) requirePerVertexInput(state, mode);
    drawArrays(state, mode, first, count, instances);
  }),
  drawElementsInstanced: command([uint, int, uint, int64, int], (state, mode, count, type, offset, instances) => {
    if (count > 0 && instances > 0 && offset >= 0) requirePerVertexInput(state, mode);
    drawElements(state, mode, count, type, offset, instances);
  }),
};

export const drawMethods2 = {
  drawArraysInstanced: command([uint, int, int, int], drawArrays),
  drawElementsInstanced: command([uint, int, uint, int64, int], drawElements),
  drawRangeElements: command([uint, uint, uint, int, uint, int64], (state, mode, start, end, count, type, offset) => {
    if (end < start) fail(drawRules.reversedRange, { start, end });
    drawElements(state, mode, count, type, offset);
  }),
};

/** One column of a multi-draw. */
function column(parameter: string, values: List, offset: number, drawCount: number): number[] {
  requireNonNegative('drawcount', drawCount);
  if (offset + drawCount > values.length)
    fail(rules.arrayTooShort, { problem: `${parameter} has no ${drawCount} entries from offset ${offset} on` });
  const entries = Array.from({ length: drawCount }, (_, draw) => values[offset + draw] | 0);
  for (const entry of entries) requireNonNegative(parameter, entry);
  return entries;
}

function multiDrawArrays(
  state: WebGLState,
  mode: number,
  firsts: number[],
  counts: number[],
  instances = counts.map(() => 1),
): void {
  requireMode(mode);
  const cache = startArrays(state, mode);
  if (cache.state!.feedback !== null) reserveFeedback(state.context, counts, instances);
  counts.forEach((count, draw) => submit(state.context, cache, firsts[draw], count, instances[draw], 0, 0, draw));
}

function multiDrawElements(
  state: WebGLState,
  mode: number,
  type: number,
  counts: number[],
  offsets: number[],
  instances = counts.map(() => 1),
): void {
  requireMode(mode);
  const cache = startElements(state, mode, indexTypes.require(state.context, type));
  counts.forEach((count, draw) => requireIndices(state, cache, type, offsets[draw], count, instances[draw]));
  counts.forEach((count, draw) => submit(state.context, cache, offsets[draw], count, instances[draw], 0, 0, draw));
}

export const multiDrawMethods = {
  multiDrawArrays: command(
    [uint, list, uint64, list, uint64, int],
    (state, mode, firsts, firstsAt, counts, countsAt, draws) =>
      multiDrawArrays(
        state,
        mode,
        column('firsts', firsts, firstsAt, draws),
        column('counts', counts, countsAt, draws),
      ),
  ),
  multiDrawArraysInstanced: command(
    [uint, list, uint64, list, uint64, list, uint64, int],
    (state, mode, firsts, firstsAt, counts, countsAt, instances, instancesAt, draws) =>
      multiDrawArrays(
        state,
        mode,
        column('firsts', firsts, firstsAt, draws),
        column('counts', counts, countsAt, draws),
        column('instanceCounts', instances, instancesAt, draws),
      ),
  ),
  multiDrawElements: command(
    [uint, list, uint64, uint, list, uint64, int],
    (state, mode, counts, countsAt, type, offsets, offsetsAt, draws) =>
      multiDrawElements(
        state,
        mode,
        type,
        column('counts', counts, countsAt, draws),
        column('offsets', offsets, offsetsAt, draws),
      ),
  ),
  multiDrawElementsInstanced: command(
    [uint, list, uint64, uint, list, uint64, list, uint64, int],
    (state, mode, counts, countsAt, type, offsets, offsetsAt, instances, instancesAt, draws) =>
      multiDrawElements(
        state,
        mode,
        type,
        column('counts', counts, countsAt, draws),
        column('offsets', offsets, offsetsAt, draws),
        column('instanceCounts', instances, instancesAt, draws),
      ),
  ),
};
