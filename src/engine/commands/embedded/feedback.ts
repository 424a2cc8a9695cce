// What OpenGL ES asks of a draw under transform feedback.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import type { Capture } from '../../model/transform-feedback.js';
import { embeddedRules as rules } from './rules.js';

/** While transform feedback records, only a draw without indices and in the same mode is allowed. */
export function requireFeedbackMode(context: Context, mode: number, indexed: boolean): void {
  const { capture, paused } = context.feedback.binding.object;
  if (capture !== null && !paused && (indexed || mode !== capture.mode))
    fail(rules.feedbackDraw, { mode: capture.mode });
}

const recordedVertices = new WeakMap<Capture, number>();

/** Desktop GL drops what transform feedback has no room for. OpenGL ES refuses the draw. */
export function reserveFeedback(context: Context, counts: readonly number[], instances: readonly number[]): void {
  const { capture, buffers } = context.feedback.binding.object;
  const perPrimitive = capture!.mode === GL.TRIANGLES ? 3 : capture!.mode === GL.LINES ? 2 : 1;
  const total = counts.reduce(
    (sum, count, draw) => sum + (count - (count % perPrimitive)) * instances[draw],
    recordedVertices.get(capture!) ?? 0,
  );
  for (const { binding, stride } of capture!.image.linked.feedbackBuffers) {
    const { description: slot, availableBytes: available } = buffers[binding];
    if (total * stride > available) fail(rules.feedbackOverflow, { slot, needed: total * stride, available });
  }
  recordedVertices.set(capture!, total);
}
