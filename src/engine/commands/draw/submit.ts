import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { failEnum } from '../../model/rules/common.js';
import { drawRules as rules } from '../../model/rules/draw.js';
import { requireUnmapped } from '../buffers/targets.js';
import { deviceOf } from '../device-of.js';
import type { DrawHook } from './hook.js';
import { keepDraw } from './kept-draws.js';
import { requireMode } from './primitives.js';
import { withSmoothing } from './smoothing.js';
import { validateDraw, type DrawCache } from './validation.js';
import { warnOfReadsPastBuffers } from './vertex-input.js';

export function prepareArrays(context: Context, mode: number): DrawCache {
  requireMode(context, mode);
  const cache = validateDraw(context, mode);
  const { call } = cache;
  call.mode = mode;
  call.indices = null;
  call.indexBytes = 0;
  call.restartIndex = -1;
  return cache;
}

function indexSize(type: number): 1 | 2 | 4 {
  if (type === GL.UNSIGNED_SHORT) return 2;
  if (type === GL.UNSIGNED_INT) return 4;
  return type === GL.UNSIGNED_BYTE
    ? 1
    : failEnum('index type', type, [GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT, GL.UNSIGNED_INT]);
}

export function prepareElements(context: Context, mode: number, type: number, needsBuffer = true): DrawCache {
  requireMode(context, mode);
  const indexBytes = indexSize(type);
  const cache = validateDraw(context, mode);
  const { vertices } = context;
  const array = vertices.binding.target!;
  const buffer = array.elementBuffer.target;
  if (buffer) requireUnmapped(buffer);
  else if (needsBuffer) fail(rules.noElementBuffer, { array });
  const { call } = cache;
  call.mode = mode;
  call.indices = buffer && buffer.store;
  call.indexBytes = indexBytes;
  if (vertices.primitiveRestartFixedIndex) call.restartIndex = -1 >>> (32 - 8 * indexBytes);
  else call.restartIndex = vertices.primitiveRestart ? vertices.primitiveRestartIndex : -1;
  return cache;
}

/** An instance costs about as much as this many vertices, however few it has. */
const LEAST_VERTICES_OF_AN_INSTANCE = 16;

/** The draws of a multi-draw share one budget. */
let verticesOfCommand = 0;

function fitsBudget({ deviceSettings, history }: Context, count: number, instances: number): boolean {
  const before = verticesOfCommand;
  verticesOfCommand += Math.max(count, LEAST_VERTICES_OF_AN_INSTANCE) * instances;
  if (verticesOfCommand <= deviceSettings.drawBudget) return true;
  history.sinceDraw.overBudget = true;
  if (before <= deviceSettings.drawBudget) {
    const request = `a draw of ${count} vertices in ${instances} instance${instances === 1 ? '' : 's'}`;
    deviceSettings.onOverBudget(before === 0 ? request : `the rest of the multi-draw, from ${request},`);
  }
  return false;
}

/** Draws one range of a prepared call. `first` is a vertex, or the byte offset of an index. */
export function submit(
  context: Context,
  cache: DrawCache,
  first: number,
  count: number,
  instances: number,
  baseVertex: number,
  baseInstance: number,
  drawId: number,
): void {
  const { state, call } = cache;
  call.first = first;
  call.count = count;
  call.instances = instances;
  call.baseVertex = baseVertex;
  call.baseInstance = baseInstance;
  call.drawId = drawId;
  context.history.aftermath = null;
  if (drawId === 0) verticesOfCommand = 0;
  call.continuesCommand = verticesOfCommand > 0;
  if (state === null || count === 0 || instances === 0 || !fitsBudget(context, count, instances)) return;
  if (context.queries.suppressed) {
    context.history.sinceDraw.suppressed = true;
    return;
  }
  cache.uniformVersion = state.executable.vertex.uniforms.version;
  if (context.warns) warnOfReadsPastBuffers(context, cache.extents, call);
  // A byte offset can be any 64-bit number; past the end, all of them read the same.
  if (call.indexBytes !== 0) call.first = Math.min(first, call.indices === null ? 0 : call.indices.byteLength);
  if (context.drawHook !== null) (context.drawHook as DrawHook).draw(state, call);
  else deviceOf(context).draw(withSmoothing(context.raster, state, call.mode), call);
  const { frame } = context.history;
  frame.drawCount++;
  if (frame.room > 0) keepDraw(context, cache);
}
