// §10.4: the draws whose ranges come from a buffer.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { requireNonNegative } from '../../model/rules/common.js';
import { drawRules as rules } from '../../model/rules/draw.js';
import { boundBuffer, requireUnmapped } from '../buffers/targets.js';
import { prepareArrays, prepareElements, submit } from './submit.js';

export function requireWordAligned(parameter: string, value: number): void {
  requireNonNegative(parameter, value);
  if (value % 4 !== 0) fail(rules.misalignedCommand, { parameter, value });
}

/** A copy of some words of the buffer bound to `target`; the work that they describe may overwrite them. */
export function readWords(context: Context, target: number, offset: number, bytes: number): Uint32Array {
  const buffer = boundBuffer(context, target);
  requireUnmapped(buffer);
  if (bytes === 0) return new Uint32Array(0);
  if (offset + bytes > buffer.size) fail(rules.commandOutside, { buffer, end: offset + bytes });
  context.sanitizer?.readingBytes(buffer, offset, bytes, 'command');
  return new Uint32Array(buffer.store!.read().slice(offset, offset + bytes).buffer);
}

/** `type` is `null` for a draw without indices. With `countOffset`, `drawCount` is only an upper bound. */
function drawIndirect(
  context: Context,
  mode: number,
  type: number | null,
  offset: number,
  drawCount: number,
  givenStride: number,
  countOffset?: number,
): void {
  requireWordAligned('indirect', offset);
  requireWordAligned('stride', givenStride);
  requireNonNegative('drawcount', drawCount);
  if (countOffset !== undefined) requireWordAligned('drawcount', countOffset);
  const cache = type === null ? prepareArrays(context, mode) : prepareElements(context, mode, type);
  const commandBytes = type === null ? 16 : 20;
  const stride = givenStride || commandBytes;
  const bytes = drawCount === 0 ? 0 : (drawCount - 1) * stride + commandBytes;
  const words = readWords(context, GL.DRAW_INDIRECT_BUFFER, offset, bytes);
  const storedCount =
    countOffset === undefined ? drawCount : readWords(context, GL.PARAMETER_BUFFER, countOffset, 4)[0] | 0;
  for (let draw = 0; draw < Math.min(drawCount, storedCount); draw++) {
    const [count, instances, first, fourth, fifth] = words.subarray(
      (draw * stride) / 4,
      (draw * stride + commandBytes) / 4,
    );
    if (type === null) submit(context, cache, first, count, instances, 0, fourth, draw);
    else submit(context, cache, first * cache.call.indexBytes, count, instances, fourth | 0, fifth, draw);
  }
}

export function multiDrawArraysIndirect(
  context: Context,
  mode: number,
  offset: number,
  drawCount = 1,
  stride = 0,
): void {
  drawIndirect(context, mode, null, offset, drawCount, stride);
}

export function multiDrawElementsIndirect(
  context: Context,
  mode: number,
  type: number,
  offset: number,
  drawCount = 1,
  stride = 0,
): void {
  drawIndirect(context, mode, type, offset, drawCount, stride);
}

export { multiDrawArraysIndirect as drawArraysIndirect, multiDrawElementsIndirect as drawElementsIndirect };

export function multiDrawArraysIndirectCount(
  context: Context,
  mode: number,
  offset: number,
  countOffset: number,
  maxDrawCount: number,
  stride: number,
): void {
  drawIndirect(context, mode, null, offset, maxDrawCount, stride, countOffset);
}

export function multiDrawElementsIndirectCount(
  context: Context,
  mode: number,
  type: number,
  offset: number,
  countOffset: number,
  maxDrawCount: number,
  stride: number,
): void {
  drawIndirect(context, mode, type, offset, maxDrawCount, stride, countOffset);
}
