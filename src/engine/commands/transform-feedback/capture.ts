// §13.3.2: starting and stopping the capture of vertices.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { failEnum } from '../../model/rules/common.js';
import { feedbackRules as rules } from '../../model/rules/transform-feedback.js';
import type { TransformFeedbackObject } from '../../model/transform-feedback.js';

function activeFeedback(context: Context): TransformFeedbackObject {
  const feedback = context.feedback.binding.object;
  return feedback.active ? feedback : fail(rules.inactive, { feedback });
}

export function beginTransformFeedback(context: Context, mode: number): void {
  const feedback = context.feedback.binding.object;
  if (mode !== GL.POINTS && mode !== GL.LINES && mode !== GL.TRIANGLES) {
    failEnum('primitiveMode (POINTS, LINES or TRIANGLES)', mode);
  }
  if (feedback.active) fail(rules.active, { feedback });
  const program = context.programs.lastVertexProgram;
  if (!program?.image?.linked.feedbackBuffers.length) fail(rules.nothingToRecord, { program });
  const { feedbackBuffers } = program.image.linked;
  const missing = feedbackBuffers.find(({ binding }) => feedback.buffers[binding].target === null);
  if (missing) fail(rules.missingBuffer, { feedback, program, index: missing.binding });
  feedback.setCapture({ mode, image: program.image, progress: feedbackBuffers.map(() => ({ vertices: 0 })) });
}

export function endTransformFeedback(context: Context): void {
  const feedback = activeFeedback(context);
  const { image, progress } = feedback.capture!;
  const recorded = new Array<number>(context.limits.MAX_VERTEX_STREAMS).fill(0);
  image.linked.feedbackBuffers.forEach(({ stream }, index) => (recorded[stream] = progress[index].vertices));
  feedback.recordedVertices = recorded;
  feedback.setCapture(null);
}

export function pauseTransformFeedback(context: Context): void {
  const feedback = activeFeedback(context);
  if (feedback.paused) fail(rules.alreadyPaused, { feedback });
  feedback.paused = true;
  feedback.changed();
}

export function resumeTransformFeedback(context: Context): void {
  const feedback = activeFeedback(context);
  if (!feedback.paused) fail(rules.recording, { feedback });
  if (context.programs.lastVertexProgram?.image !== feedback.capture!.image) fail(rules.otherProgram, { feedback });
  feedback.paused = false;
  feedback.changed();
}
