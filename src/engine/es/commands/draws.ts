// §10.5: draws.
import * as GL from '../../../generated/constants.js';
import { prepareArrays } from '../../commands/draw/submit.js';
import { requireFeedbackMode, reserveFeedback } from '../../commands/embedded/feedback.js';
import { Vocabulary } from '../../commands/embedded/vocabulary.js';
import * as desktop from '../../commands/index.js';
import { boundVertexArray } from '../../commands/vertex-arrays/objects.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { guarded } from '../guarded.js';
import { esRules } from '../rules.js';

const indexTypes = new Vocabulary('index type', () => ({
  es2: [GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT],
  es3: [GL.UNSIGNED_INT],
}));

/** Without geometry shaders, what a draw records is known beforehand, and must fit. */
function isHeldToFeedback({ feedback, features }: Context): boolean {
  return feedback.binding.object.recording && !features.has('es32');
}

export function drawArraysInstanced(
  context: Context,
  mode: number,
  first: number,
  count: number,
  instances: number,
): void {
  if (isHeldToFeedback(context) && Math.min(first, count, instances) >= 0) {
    prepareArrays(context, mode);
    requireFeedbackMode(context, mode, false);
    reserveFeedback(context, [count], [instances]);
  }
  desktop.drawArraysInstanced(context, mode, first, count, instances);
}

export function drawArrays(context: Context, mode: number, first: number, count: number): void {
  drawArraysInstanced(context, mode, first, count, 1);
}

function requireIndexable(context: Context, mode: number, type: number): void {
  indexTypes.require(context, type);
  if (isHeldToFeedback(context)) requireFeedbackMode(context, mode, true);
}

export const drawElements = guarded(desktop.drawElements, (context, mode, _count, type) =>
  requireIndexable(context, mode, type),
);
export const drawElementsInstanced = drawElements;
export const drawRangeElements = guarded(desktop.drawRangeElements, (context, mode, _start, _end, _count, type) =>
  requireIndexable(context, mode, type),
);

function requireIndirect(context: Context): void {
  const { name, attributes, bindings } = boundVertexArray(context);
  if (name === 0) fail(esRules.defaultVertexArray);
  const index = attributes.findIndex(({ enabled, bindingIndex }) => enabled && !bindings[bindingIndex].target);
  if (index >= 0) fail(esRules.indirectFromClient, { index });
  if (isHeldToFeedback(context)) fail(esRules.indirectWhileRecording);
}

export const drawArraysIndirect = guarded(desktop.drawArraysIndirect, requireIndirect);
export const drawElementsIndirect = guarded(desktop.drawElementsIndirect, requireIndirect);
