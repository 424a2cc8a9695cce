// §13.3.1 and §22.4: transform feedback objects, their buffers and their queries.
import * as GL from '../../../generated/constants.js';
import type { IndexedBufferBinding } from '../../model/buffer.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { requireBelow, requireEnum } from '../../model/rules/common.js';
import { feedbackRules as rules } from '../../model/rules/transform-feedback.js';
import type { StateVariable } from '../../model/state-table.js';
import { TransformFeedbackObject } from '../../model/transform-feedback.js';
import { requireBindableRange } from '../buffers/targets.js';
import { requireNotCapturing } from '../programs/programs.js';

const makeFeedback = (context: Context, name: number): TransformFeedbackObject =>
  new TransformFeedbackObject(context, name);

function namedFeedback({ feedback }: Context, name: number): TransformFeedbackObject {
  return name === 0 ? feedback.binding.fallback : feedback.names.require(name);
}

function bindingOf(feedback: TransformFeedbackObject, index: number): IndexedBufferBinding {
  requireBelow('index', index, feedback.buffers.length, 'MAX_TRANSFORM_FEEDBACK_BUFFERS');
  return feedback.buffers[index];
}

export function genTransformFeedbacks(context: Context, n: number): number[] {
  return context.feedback.names.generate(n);
}

export function createTransformFeedbacks(context: Context, n: number): number[] {
  return context.feedback.names.create(context, n, makeFeedback);
}

export function deleteTransformFeedbacks(context: Context, n: number, ids: ArrayLike<number>): void {
  const { names } = context.feedback;
  for (let index = 0; index < n; index++) {
    const feedback = names.find(ids[index] >>> 0);
    if (feedback?.active) fail(rules.active, { feedback });
  }
  names.delete(context, n, ids);
}

export function isTransformFeedback(context: Context, id: number): boolean {
  return context.feedback.names.find(id) !== null;
}

export function bindTransformFeedback(context: Context, target: number, id: number): void {
  const { binding, names } = context.feedback;
  requireEnum('target', target, [GL.TRANSFORM_FEEDBACK]);
  requireNotCapturing(context);
  binding.set(id === 0 ? binding.fallback : names.obtain(context, id, makeFeedback));
}

export function transformFeedbackBufferRange(
  context: Context,
  xfb: number,
  index: number,
  name: number,
  offset = 0,
  size?: number,
): void {
  const feedback = namedFeedback(context, xfb);
  const buffer = name === 0 ? null : context.group.buffers.requireValue(name);
  if (feedback.active) fail(rules.active, { feedback });
  const binding = bindingOf(feedback, index);
  if (size !== undefined) requireBindableRange(context, GL.TRANSFORM_FEEDBACK_BUFFER, offset, size);
  binding.bind(buffer, buffer ? offset : 0, buffer ? (size ?? 0) : 0);
}

export function transformFeedbackBufferBase(context: Context, xfb: number, index: number, buffer: number): void {
  transformFeedbackBufferRange(context, xfb, index, buffer);
}

export function getTransformFeedbackiv(context: Context, xfb: number, pname: number): number[] {
  const feedback = namedFeedback(context, xfb);
  requireEnum('pname', pname, [GL.TRANSFORM_FEEDBACK_ACTIVE, GL.TRANSFORM_FEEDBACK_PAUSED]);
  return [Number(pname === GL.TRANSFORM_FEEDBACK_ACTIVE ? feedback.active : feedback.paused)];
}

export function getTransformFeedbacki_v(context: Context, xfb: number, pname: number, index: number): number[] {
  const binding = bindingOf(namedFeedback(context, xfb), index);
  requireEnum('pname', pname, [GL.TRANSFORM_FEEDBACK_BUFFER_BINDING]);
  return [binding.name];
}

export function getTransformFeedbacki64_v(context: Context, xfb: number, pname: number, index: number): number[] {
  const binding = bindingOf(namedFeedback(context, xfb), index);
  requireEnum('pname', pname, [GL.TRANSFORM_FEEDBACK_BUFFER_START, GL.TRANSFORM_FEEDBACK_BUFFER_SIZE]);
  return [pname === GL.TRANSFORM_FEEDBACK_BUFFER_START ? binding.offset : binding.size];
}

export function feedbackState(): Record<number, StateVariable> {
  return {
    [GL.TRANSFORM_FEEDBACK_BINDING]: { type: 'integer', get: ({ feedback }) => feedback.binding.name },
    [GL.TRANSFORM_FEEDBACK_ACTIVE]: { type: 'boolean', get: ({ feedback }) => feedback.binding.object.active },
    [GL.TRANSFORM_FEEDBACK_PAUSED]: { type: 'boolean', get: ({ feedback }) => feedback.binding.object.paused },
  };
}
