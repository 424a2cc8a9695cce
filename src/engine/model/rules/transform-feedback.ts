import * as GL from '../../../generated/constants.js';
import { primitiveName } from '../../registry/enum-names.js';
import type { GLObject } from '../object.js';
import { defineRules, rule } from '../rule.js';

type OfFeedback = { feedback: GLObject };

export const feedbackRules = defineRules('transform-feedback', {
  active: rule(
    GL.INVALID_OPERATION,
    '13.3.2',
    ({ feedback }: OfFeedback) => `${feedback} is active. Call endTransformFeedback first.`,
  ),
  recording: rule(
    GL.INVALID_OPERATION,
    '13.3.2',
    ({ feedback }: OfFeedback) =>
      `${feedback} is active and not paused. Call pauseTransformFeedback or endTransformFeedback first.`,
  ),
  inactive: rule(
    GL.INVALID_OPERATION,
    '13.3.2',
    ({ feedback }: OfFeedback) => `${feedback} is not active. Call beginTransformFeedback first.`,
  ),
  alreadyPaused: rule(GL.INVALID_OPERATION, '13.3.2', ({ feedback }: OfFeedback) => `${feedback} is already paused.`),
  nothingToRecord: rule(GL.INVALID_OPERATION, '13.3.2', ({ program }: { program: GLObject | null }) =>
    program
      ? `${program} names no outputs to record. Call transformFeedbackVaryings before linking, or use xfb_offset.`
      : 'no program is in use.',
  ),
  missingBuffer: rule(
    GL.INVALID_OPERATION,
    '13.3.2',
    ({ feedback, program, index }: OfFeedback & { program: GLObject; index: number }) =>
      `${program} records into binding ${index} of ${feedback}, which has no buffer. Call bindBufferBase.`,
  ),
  otherProgram: rule(
    GL.INVALID_OPERATION,
    '13.3.2',
    ({ feedback }: OfFeedback) => `the program with which ${feedback} began is not the one in use.`,
  ),
  programInUse: rule(
    GL.INVALID_OPERATION,
    '13.3.2',
    ({ program }: { program: GLObject }) =>
      `${program} cannot be linked while a transform feedback object, even a paused one, records from it.`,
  ),
  wrongPrimitive: rule(
    GL.INVALID_OPERATION,
    '13.3.2',
    ({ feedback, mode, drawn }: OfFeedback & { mode: number; drawn: number }) =>
      `${feedback} records ${primitiveName(mode)}, but this draw makes ${primitiveName(drawn)}.`,
  ),
  neverEnded: rule(
    GL.INVALID_OPERATION,
    '13.3.3',
    ({ feedback }: OfFeedback) =>
      `${feedback} has no vertex count, because endTransformFeedback was never called on it.`,
  ),
  markerInSeparateMode: rule(
    GL.INVALID_OPERATION,
    '11.1.2.1',
    ({ marker }: { marker: string }) => `${marker} can be used only with INTERLEAVED_ATTRIBS.`,
  ),
  tooManyBuffers: rule(
    GL.INVALID_OPERATION,
    '11.1.2.1',
    ({ buffers, limit }: { buffers: number; limit: number }) =>
      `the uses of gl_NextBuffer need ${buffers} buffers; there are ${limit}.`,
  ),
});
